// Draws Plotly figures, and moves their lines during a drag.

import { find, findAll, pause } from "./dom.js";
import { PictureButton, savePicture } from "./picture.js";
import { sketch } from "./sketch.js";

const SETTLE_MS = 250;
const INK = 0.35; // the share of the text's colour in a coloured label
const MARGIN = { l: 62, r: 14, t: 30, b: 46 };

// On paper a chart's box has another size, and there is no time to draw it again. With a viewBox it scales to fit.
addEventListener("beforeprint", () => {
  for (const svg of findAll(document, ".live .main-svg")) svg.setAttribute("viewBox", `0 0 ${svg.getAttribute("width")} ${svg.getAttribute("height")}`);
});
addEventListener("afterprint", () => {
  for (const svg of findAll(document, ".live .main-svg")) svg.removeAttribute("viewBox");
});

/**
 * @typedef {object} Drawing What was last asked of one element.
 * @property {PictureButton} button
 * @property {Figure} [figure]
 * @property {Patch} [patch]
 * @property {boolean} [hidden] It had no size, and so has yet to be drawn.
 * @property {string} [outline] All that was drawn but the points, as JSON.
 * @property {number} [settling] The timer of the redrawing that follows a drag.
 */

/** Draws figures in the page's theme, at the size that the style sheet gives. Until Plotly has come, it sketches them. */
export class Painter {
  /** @type {Map<ChartElement, Drawing>} */
  drawings = new Map();
  /** @type {WeakMap<ChartElement, PictureButton>} They outlast `close`, as their elements do. */
  buttons = new WeakMap();
  /** @type {() => PictureName} */
  pictureName;
  Plotly;

  /** @param {HTMLElement} root */
  constructor(root) {
    this.root = root;
    this.sizes = new ResizeObserver((changes) => changes.forEach(({ target }) => this.repaint(/** @type {ChartElement} */ (target))));
    // The style sheet fills the rest of the window, whatever the text above has taken.
    const page = root.closest("[data-testid=stMainBlockContainer]");
    this.place = new ResizeObserver(() =>
      requestAnimationFrame(() => {
        if (!root.offsetParent) return; // a step that is hidden
        root.style.setProperty("--top", `${Math.round(root.getBoundingClientRect().top - page.getBoundingClientRect().top)}px`);
      }),
    );
    if (page) for (const part of [page, root]) this.place.observe(part);
  }

  /** @type {Paint} */
  paint(element, figure, patch = { data: [] }) {
    const drawing = Object.assign(this.drawingOf(element), { figure, patch, hidden: !element.clientWidth });
    if (drawing.hidden) return;
    const layout = this.themed(element, { ...figure.layout, ...patch.layout });
    const data = figure.data.map((trace, index) => /** @type {Figure["data"][0]} */ ({ ...trace, ...patch.data[index], uid: `_${index}` }));
    if (!this.Plotly) return sketch(element, { data, layout });
    const outline = JSON.stringify([layout, data.map((trace) => ({ ...trace, x: undefined, y: undefined }))]);
    const onlyPointsDiffer = outline === drawing.outline;
    // Streamlit sends every chart again on each run, changed or not.
    if (onlyPointsDiffer && data.every((trace, index) => samePoints(trace, element.data?.[index]))) return;
    const redraw = () => element.isConnected && this.Plotly.react(element, data, layout, { displayModeBar: false });
    find(element, ".sketch")?.remove();
    clearTimeout(drawing.settling);
    if (onlyPointsDiffer && slide(element, data)) drawing.settling = setTimeout(redraw, SETTLE_MS);
    else redraw();
    drawing.outline = outline;
  }

  /** @param {ChartElement} element */
  drawingOf(element) {
    if (!this.buttons.has(element)) this.buttons.set(element, new PictureButton(element, () => this.save(element)));
    if (!this.drawings.has(element)) {
      this.drawings.set(element, { button: this.buttons.get(element) });
      this.sizes.observe(element);
    }
    return this.drawings.get(element);
  }

  /** @param {ChartElement} element */
  save(element) {
    const { figure, patch } = this.drawings.get(element);
    const data = figure.data.map((trace, index) => ({ ...trace, ...patch.data[index] }));
    if (this.Plotly) savePicture(this.Plotly, element, { data, layout: { ...figure.layout, ...patch.layout } }, this.pictureName());
  }

  /** @param {ChartElement} element */
  repaint(element) {
    const { button, hidden, figure, patch } = this.drawings.get(element);
    const { clientWidth, clientHeight, layout } = element;
    button.place();
    if (hidden || clientWidth !== layout?.width || clientHeight !== layout?.height) this.paint(element, figure, patch);
  }

  /** @type {(element: ChartElement, given: Figure["layout"]) => Figure["layout"]} */
  themed(element, given) {
    const { color, fontFamily } = getComputedStyle(this.root);
    const zoom = parseFloat(getComputedStyle(document.documentElement).fontSize) / 16;
    const layout = JSON.parse(JSON.stringify(given), (key, value) => (key === "size" ? value * zoom : value));
    const margin = Object.entries({ ...MARGIN, ...JSON.parse(element.dataset.margin ?? "{}") });
    // Fixed margins and axes keep the charts still, and let a finger scroll the page from one.
    for (const [key, axis] of Object.entries(layout)) {
      if (/^[xy]axis/.test(key)) Object.assign(axis, { automargin: false, fixedrange: true });
    }
    for (const { font } of layout.annotations ?? []) if (font?.color) font.color = readable(font.color, color);
    if ("keyless" in element.dataset) layout.showlegend = false;
    if ("bare" in element.dataset) layout.xaxis.title.text = "";
    return Object.assign(layout, {
      font: { ...layout.font, color, family: fontFamily },
      margin: Object.fromEntries(margin.map(([side, pixels]) => [side, Math.round(Number(pixels) * zoom)])),
      dragmode: false,
      legend: { ...layout.legend, itemclick: false, itemdoubleclick: false },
      width: element.clientWidth,
      height: element.clientHeight,
    });
  }

  /** One chart at a time, and not during a drag: Plotly's first drawing would stall the slider. */
  async start(Plotly) {
    while (find(document, ".live input[type=range]:active")) await pause(100);
    this.Plotly = Plotly;
    for (const element of this.drawings.keys()) {
      this.repaint(element);
      await pause(0);
    }
  }

  close() {
    this.sizes.disconnect();
    this.place.disconnect();
    for (const [element, { settling }] of this.drawings) {
      clearTimeout(settling);
      this.Plotly?.purge(element);
    }
    this.drawings.clear();
  }
}

/**
 * A curve's colour is too faint for its label, which needs a contrast of 4.5 to 1. This moves it towards the text's.
 * @type {(hex: string, textRgb: string) => string}
 */
function readable(hex, textRgb) {
  if (!hex.startsWith("#")) return hex;
  const ink = textRgb.match(/\d+/g).map(Number);
  return `rgb(${hex.match(/\w\w/g).map((part, at) => Math.round((1 - INK) * parseInt(part, 16) + INK * ink[at]))})`;
}

function samePoints(one, other) {
  const same = (a, b) => a === b || (a.length === b?.length && a.every((value, at) => value === b[at]));
  return same(one.x, other?.x) && same(one.y, other?.y);
}

/**
 * Plotly takes some 25 ms to redraw a chart, too long for three in a drag. While the axes hold still, this moves the
 * lines and markers that it has drawn; Plotly redraws once the movement pauses. False if that cannot be done.
 * @type {(element: ChartElement, data: Figure["data"]) => boolean}
 */
function slide(element, data) {
  return data.every((trace, index) => {
    const drawn = element.data?.[index];
    if (drawn?.x === trace.x && drawn?.y === trace.y) return true;
    const group = element.querySelector(`.scatterlayer .trace${trace.uid}`);
    const [xAxis, yAxis] = ["xaxis", (trace.yaxis ?? "y").replace("y", "yaxis")].map((name) => element._fullLayout?.[name]);
    const [line, fill, marker] = [".js-line", ".js-fill", ".point"].map((query) => group?.querySelector(query));
    if (!xAxis?.c2p || !yAxis?.c2p || !(line || marker) || !trace.y.length || (trace.mode.includes("markers") && !marker)) return false;
    if (trace.y.includes(null) || trace.error_y || trace.fill === "tonexty" || xAxis.type === "date") return false;
    const points = trace.y.map((y, at) => `${xAxis.c2p(trace.x[at])},${yAxis.c2p(y, true)}`);
    line?.setAttribute("d", `M${points.join("L")}`);
    fill?.setAttribute("d", `M${points.join("L")}V${yAxis.c2p(0, true)}H${xAxis.c2p(trace.x[0])}Z`);
    if (marker) {
      const markers = marker.parentNode;
      while (markers.children.length < points.length) markers.append(marker.cloneNode());
      while (markers.children.length > points.length) markers.lastChild.remove();
      points.forEach((point, at) => markers.children[at].setAttribute("transform", `translate(${point})`));
    }
    return Object.assign(drawn, { x: trace.x, y: trace.y });
  });
}
