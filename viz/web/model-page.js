// The page of a model.

import { ChartGrid } from "./charts.js";
import { html, refill } from "./dom.js";
import { MapCard } from "./map.js";
import { Player } from "./player.js";

export class ModelPage {
  constructor(app, content) {
    this.app = app;
    this.player = new Player(content.steps_per_year, (step) => this.fetchFrame(step));
    this.map = new MapCard();
    this.charts = new ChartGrid();
    this.notes = html("div.wr-notes");
    this.element = html(
      "main.wr-model",
      {},
      html("div.wr-panel", {}, html("div.wr-intro", {}, html("h1", {}, content.title), html("p", {}, content.summary))),
      html("div.wr-stage", {}, this.player.element, this.notes, this.map.element, this.charts.element),
    );
    this.showFrame(content.frame);
  }

  async fetchFrame(step) {
    const frame = await this.app.attempt("go_to", { step, ground: this.map.groundKey });
    if (frame) await this.showFrame(frame);
    return Boolean(frame);
  }

  async showFrame(frame) {
    await this.map.show(frame.map);
    this.player.show(frame);
    this.charts.show(frame.charts, this.player.playing && frame.step < frame.last_step);
    refill(this.notes, frame.notes, (notes) => notes.map((note) => html("p", {}, note)));
  }

  close() {
    this.player.stop();
    this.map.close();
    this.charts.close();
  }
}
