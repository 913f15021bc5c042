// The map in its card, with legend, scale bar and zoom.

import { Camera, distance } from "./camera.js";
import { button, html, icon, refill, svg } from "./dom.js";
import { LAYER_DRAWERS, SYMBOLS, cellsOf, drawPatches, gridOf, pixelOf } from "./layers.js";
import { roundUp, shortNumber } from "./scales.js";

function layerSwatch({ kind, colour, symbol, closed }) {
  const corners = (points) => points.map((point) => point.join(",")).join(" ");
  const outline = { fill: "none", stroke: colour, "stroke-width": 0.3 };
  const shapes = {
    patches: () => svg("polygon", { ...outline, points: corners(SYMBOLS.square), fill: colour, "fill-opacity": 0.4 }),
    outlines: () => svg("path", { ...outline, d: closed ? "M-1.1 .9L-.8-.8L.7-1.1L1.1.7z" : "M-1.2 1L1.1-1M0-.9L1.1-1L.9.1" }),
    markers: () => svg(symbol === "circle" ? "circle" : "polygon", { r: 0.8, points: corners(SYMBOLS[symbol] ?? []), fill: colour }),
  };
  return svg("svg", { viewBox: "-1.4 -1.4 2.8 2.8", class: "wr-icon", "aria-hidden": "true" }, shapes[kind]());
}

export class MapCard {
  /** `onChoose` hears the id of the animal that was clicked, or null. */
  constructor(onChoose = () => {}) {
    this.onChoose = onChoose;
    this.chosen = null;
    this.switched = new Map();
    this.canvas = html("canvas", { tabindex: 0, role: "img" });
    this.camera = new Camera(this.canvas, () => this.draw(), (pixel) => onChoose(this.idAt(pixel)));
    this.title = html("h2");
    this.scaleBar = html("div.wr-scale-bar");
    this.legend = html("div.wr-layers", { role: "group", "aria-label": "Map layers" });
    const zoom = html(
      "div.wr-zoom",
      {},
      button("+", () => this.camera.zoomBy(1.6), { "aria-label": "Zoom in" }),
      button("−", () => this.camera.zoomBy(1 / 1.6), { "aria-label": "Zoom out" }),
      button(icon("fit"), () => this.camera.zoomBy(0), { "aria-label": "Show the whole map" }),
    );
    this.area = html("div.wr-map-area", {}, this.canvas, this.scaleBar, zoom);
    this.side = html("div.wr-map-side", {}, this.title, this.legend);
    this.element = html("section.wr-card.wr-map", { hidden: true }, this.area, this.side);
    this.observer = new ResizeObserver(([{ contentRect }]) => {
      this.canvas.width = Math.round(contentRect.width * devicePixelRatio);
      this.canvas.height = Math.round(contentRect.height * devicePixelRatio);
      this.draw();
    });
    this.observer.observe(this.area);
  }

  async show(map) {
    this.element.hidden = !map;
    if (!map) return;
    if (map.ground.image) {
      const image = Object.assign(new Image(), { src: map.ground.image });
      await new Promise((resolve) => (image.onload = resolve));
      [this.ground, this.groundKey] = [image, map.ground.key];
    }
    this.map = map;
    refill(this.title, [map.title, map.rows, map.columns], () => {
      this.canvas.setAttribute("aria-label", `Map of ${map.title}. Plus and minus zoom, and the arrow keys move it.`);
      this.area.style.setProperty("--shape", map.columns / map.rows);
      return map.title;
    });
    const { label, high, colours } = map.ground;
    refill(this.legend, [label, high, map.layers.map((layer) => layer.label)], () => [
      map.layers.map((layer) => this.layerSwitch(layer, layerSwatch(layer))),
      this.layerSwitch(map.ground),
      html("div.wr-ramp", {}, "0", html("span", { style: `background: linear-gradient(90deg, ${colours})` }), shortNumber(high, 3)),
    ]);
    this.draw();
  }

  isShown(layer) {
    return this.switched.get(layer.label) ?? layer.shown ?? true;
  }

  layerSwitch(layer, swatch = null) {
    const onchange = ({ target }) => {
      this.switched.set(layer.label, target.checked);
      this.draw();
    };
    return html("label", {}, html("input", { type: "checkbox", checked: this.isShown(layer), onchange }), swatch, layer.label);
  }

  draw() {
    const { map, canvas } = this;
    if (!map || !canvas.width) return;
    const view = (this.view = this.camera.viewOf(map));
    const pen = canvas.getContext("2d", { alpha: false });
    pen.fillStyle = "white";
    pen.fillRect(0, 0, canvas.width, canvas.height);
    const side = view.scale * map.stride;
    pen.imageSmoothingEnabled = side < 1;
    if (this.isShown(map.ground)) pen.drawImage(this.ground, view.left, view.top, ...gridOf(map).map((cells) => cells * side));
    for (const layer of map.layers.filter((each) => this.isShown(each))) {
      LAYER_DRAWERS[layer.kind](pen, layer, view, map);
      if (this.chosen != null) this.markChosen(pen, layer);
    }
    const pixelsPerKm = view.scale / view.ratio / map.cell_km;
    const km = roundUp(45 / pixelsPerKm);
    refill(this.scaleBar, `${shortNumber(km)} km`, (text) => text);
    this.scaleBar.style.width = `${km * pixelsPerKm}px`;
  }

  markChosen(pen, layer) {
    if (layer.kind === "patches" && layer.by_id) drawPatches(pen, layer, this.view, this.map, this.chosen);
    const place = layer.places?.[layer.ids?.indexOf(this.chosen)];
    if (!place) return;
    pen.beginPath();
    pen.arc(...pixelOf(place, this.view), this.view.markerRadius * 2.4, 0, 2 * Math.PI);
    pen.strokeStyle = "#222";
    pen.lineWidth = 2.5 * this.view.ratio;
    pen.stroke();
  }

  /** The animal nearest to a pixel, or else the owner of the patch there. */
  idAt(pixel) {
    const { map, view } = this;
    const layers = map.layers.filter((layer) => this.isShown(layer));
    const [nearest] = layers
      .flatMap((layer) => (layer.ids ?? []).map((id, index) => [id, distance(pixelOf(layer.places[index], view), pixel)]))
      .sort((a, b) => a[1] - b[1]);
    if (nearest?.[1] < 12 * view.ratio) return nearest[0];
    const [column, row] = [pixel[0] - view.left, pixel[1] - view.top].map((at) => Math.floor(at / view.scale / map.stride));
    const [columns] = gridOf(map);
    const patches = layers.find((layer) => layer.by_id);
    const owner = patches && column >= 0 && column < columns && cellsOf(patches, map)[row * columns + column];
    return owner > 0 ? owner : null;
  }

  close() {
    this.observer.disconnect();
  }
}
