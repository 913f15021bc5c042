// The frame round every page: the menu, messages, and going from one address to another.

import { Connection, Refusal } from "./connection.js";
import { button, fill, html } from "./dom.js";
import { HomePage } from "./home-page.js";
import { ModelPage } from "./model-page.js";

const PAGES = { home: HomePage, model: ModelPage };

class App {
  constructor(model) {
    this.ownsWindow = model.get("owns_window");
    this.menu = html("nav", { "aria-label": "Pages" });
    this.working = html("div.wr-working", { role: "status" });
    this.alert = html("div.wr-alert", { role: "alert" });
    this.body = html("div.wr-body");
    this.element = html(
      this.ownsWindow ? "div.wildrange.wr-window" : "div.wildrange",
      { onclick: (event) => this.follow(event), "data-lm-suppress-shortcuts": "true" },
      html("header.wr-header", {}, html("a.wr-brand", { href: "/" }, "wildrange"), this.menu),
      this.body,
      html("div.wr-messages", {}, this.alert, this.working),
    );
    this.connection = new Connection(model, (waiting) => {
      fill(this.working, waiting && "Working… A model’s first step after installing can take half a minute.");
    });
    this.onHistory = () => this.open(location.pathname + location.search);
    if (this.ownsWindow) {
      addEventListener("popstate", this.onHistory);
      this.onHistory();
    } else this.open(model.get("address"));
  }

  /** Python's answer; or null, with the reason shown by `tell`. */
  async attempt(action, details = {}, { buffers = [], tell = (text) => this.tell([text]) } = {}) {
    const page = this.page;
    try {
      const result = await this.connection.ask(action, details, buffers);
      return action === "open" || page === this.page ? (result ?? {}) : null;
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      if (page === this.page) tell(error.message);
      return null;
    }
  }

  tell(problems) {
    fill(this.alert, problems.length > 0 && [
      html("div", {}, problems.map((text) => html("p", {}, text))),
      button("×", () => this.tell([]), { "aria-label": "Dismiss" }),
    ]);
  }

  async open(address, isNew = false) {
    this.page?.close();
    const content = await this.attempt("open", { address });
    if (!content) return;
    if (this.ownsWindow) {
      if (isNew) history.pushState(null, "", address);
      document.title = `${content.title} · wildrange`;
      scrollTo(0, 0);
    }
    this.page?.close();
    this.page = new PAGES[content.kind](this, content);
    fill(this.body, this.page.element);
    const here = address.split("?")[0];
    const link = ({ name, title }) => html("a", { href: `/${name}`, "aria-current": here === `/${name}` && "page" }, title);
    fill(this.menu, content.menu.map(link));
    this.tell(content.problems);
  }

  follow(event) {
    const address = event.target.closest("a[href^='/']")?.getAttribute("href");
    if (!address || (this.ownsWindow && (event.ctrlKey || event.metaKey || event.shiftKey))) return;
    event.preventDefault();
    event.stopPropagation();
    this.open(address, true);
  }

  close() {
    removeEventListener("popstate", this.onHistory);
    this.page?.close();
    this.connection.close();
  }
}

export default {
  render({ model, el }) {
    const app = new App(model);
    el.append(app.element);
    return () => app.close();
  },
};
