// The home page.

import { html } from "./dom.js";

export class HomePage {
  constructor(app, content) {
    const card = ({ name, title, summary }) => html("a.wr-card", { href: `/${name}` }, html("h3", {}, title), html("p", {}, summary));
    this.element = html("main.wr-home", {}, html("h1", {}, content.title), html("div.wr-tiles", {}, content.menu.map(card)));
  }

  close() {}
}
