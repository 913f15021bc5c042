// Many runs under way, and the results that are kept side by side.

import { button, html, refill, table } from "./dom.js";
import { pause } from "./player.js";

const POLL_MS = 300;

export class RunsStrip {
  constructor(app) {
    this.app = app;
    this.turn = 0;
    this.bar = html("progress", { "aria-label": "Runs done" });
    this.text = html("span", { role: "status" });
    this.element = html(
      "div.wr-card.wr-runs",
      { hidden: true },
      this.text,
      this.bar,
      button("Cancel", () => this.cancel()),
    );
  }

  get isBusy() {
    return !this.element.hidden;
  }

  /** Do the replicates, or one run for a report. Gives whether they were finished. */
  async run(many) {
    const turn = ++this.turn;
    this.show({ state: "running" });
    this.element.hidden = false;
    let progress = await this.app.attempt("start_runs", { many });
    while (progress && turn === this.turn) {
      progress = await this.app.attempt("progress");
      if (!["waiting", "running"].includes(progress?.state)) break;
      if (turn === this.turn) this.show(progress);
      await pause(POLL_MS);
    }
    if (turn !== this.turn) return false;
    this.element.hidden = true;
    return progress?.state === "done";
  }

  show({ state, done, total }) {
    if (done) Object.assign(this.bar, { max: total, value: done });
    else this.bar.removeAttribute("value");
    const running = !done
      ? "Starting the runs…"
      : done < total
        ? `${done} of ${total} runs done`
        : "Writing the report…";
    refill(
      this.text,
      state === "waiting" ? "Waiting for other tabs’ runs to end…" : running,
      (text) => text,
    );
  }

  stop() {
    this.turn++;
    this.element.hidden = true;
  }

  cancel() {
    this.stop();
    return this.app.attempt("cancel_runs");
  }
}

function estimateCell(heading, text) {
  const [value, interval] = text.replaceAll("-", "−").split(" (");
  return (
    text && [
      html("span.wr-cell-heading", {}, heading),
      value,
      interval && html("small", {}, ` (${interval}`),
    ]
  );
}

export class ResultsCard {
  constructor(remove) {
    this.remove = remove;
    this.element = html("section.wr-card.wr-figures", {
      hidden: true,
      "aria-label": "Results",
      tabindex: 0,
    });
  }

  show(comparison) {
    this.element.hidden = !comparison;
    if (!comparison) return;
    refill(this.element, [comparison.columns, comparison.rows], ([columns, rows]) => [
      columns
        .filter((column) => column.sentence)
        .slice(-1)
        .map(({ letter, sentence }) =>
          html("p.wr-sentence", {}, columns.length > 1 && `${letter}: `, sentence),
        ),
      table(
        ["Result", ...rows.map(([label]) => label)],
        columns.map((column, index) => [
          this.heading(column),
          ...rows.map((row) => estimateCell(row[0], row[index + 1])),
        ]),
      ),
      columns.some(({ runs }) => runs > 1) &&
        html("p.wr-quiet", {}, "Figures of many runs are means, with 95% intervals in brackets."),
    ]);
  }

  heading({ letter, colour, label, runs, is_pinned }) {
    const state = [!letter && "this run", runs > 1 && `${runs} runs`, is_pinned && "pinned"]
      .filter(Boolean)
      .join(", ");
    return html(
      "div.wr-result",
      {},
      html("span.wr-letter", { style: `border-color: ${colour}` }, letter || "•"),
      html("span", {}, label, html("span.wr-quiet", {}, ` (${state})`)),
      letter &&
        button("×", () => this.remove(letter), {
          class: "wr-undo",
          "aria-label": `Remove result ${letter}`,
        }),
    );
  }
}
