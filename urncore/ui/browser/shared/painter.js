// Draws Plotly figures, and moves their lines during a drag.

import { pictureButton, savePicture } from "./picture.js";
import { sketch } from "./sketch.js";

const SETTLE_MS = 250;
const MARGIN = { l: 62, r: 14, t: 30, b: 46 };

// Draws figures in the page's theme, at the size that the style sheet gives their elements. A patch holds the keys of
// each trace, and of the layout, that differ. Until `Plotly` is set, the figures are sketched.
export class Painter {
  constructor(root) {
    Object.assign(this, { root, latest: new Map() });
    this.sizes = new ResizeObserver((changes) => changes.forEach(({ target }) => this.repaint(target)));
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

  paint(element, figure, patch = { data: [] }) {
    if (!this.latest.has(element)) this.sizes.observe(element);
    element.saveButton ??= pictureButton(element, () => this.save(element));
    this.latest.set(element, [figure, patch]);
    element.waiting = !element.clientWidth;
    if (element.waiting) return;
    const layout = this.themed(element, { ...figure.layout, ...patch.layout });
    const data = figure.data.map((trace, index) => ({ ...trace, ...patch.data[index], uid: `_${index}` }));
    if (!this.Plotly) return sketch(element, data, layout);
    const outline = JSON.stringify([layout, data.map(({ x, y, ...look }) => look)]);
    // Streamlit sends every chart again on each run, changed or not.
    if (outline === element.outline && data.every((trace, index) => samePoints(trace, element.data?.[index]))) return;
    const redraw = () => element.isConnected && this.Plotly.react(element, data, layout, { displayModeBar: false });
    element.querySelector(".sketch")?.remove();
    clearTimeout(element.settling);
    if (outline === element.outline && slide(element, data)) element.settling = setTimeout(redraw, SETTLE_MS);
    else redraw();
    element.outline = outline;
  }

  save(element) {
    const [{ data, layout }, patch] = this.latest.get(element);
    const figure = { data: data.map((trace, index) => ({ ...trace, ...patch.data[index] })), layout: { ...layout, ...patch.layout } };
    if (this.Plotly) savePicture(this.Plotly, element, figure, this.pictures);
  }

  repaint(element) {
    element.saveButton.place();
    const { clientWidth, clientHeight, layout } = element;
    if (element.waiting || clientWidth !== layout?.width || clientHeight !== layout?.height) this.paint(element, ...this.latest.get(element));
  }

  themed(element, given) {
    const { color, fontFamily } = getComputedStyle(this.root);
    const zoom = parseFloat(getComputedStyle(document.documentElement).fontSize) / 16;
    const layout = JSON.parse(JSON.stringify(given), (key, value) => (key === "size" ? value * zoom : value));
    const margin = Object.entries({ ...MARGIN, ...JSON.parse(element.dataset.margin ?? "{}") });
    // Fixed margins and axes keep the charts still, and let a finger scroll the page from one.
    for (const [key, axis] of Object.entries(layout)) {
      if (/^[xy]axis/.test(key)) Object.assign(axis, { automargin: false, fixedrange: true });
    }
    if ("keyless" in element.dataset) layout.showlegend = false;
    if ("bare" in element.dataset) layout.xaxis.title.text = "";
    return Object.assign(layout, {
      font: { ...layout.font, color, family: fontFamily },
      margin: Object.fromEntries(margin.map(([side, pixels]) => [side, Math.round(pixels * zoom)])),
      dragmode: false,
      legend: { ...layout.legend, itemclick: false, itemdoubleclick: false },
      width: element.clientWidth,
      height: element.clientHeight,
    });
  }

  // One chart at a time, and not during a drag: Plotly's first drawing would stall the slider.
  async start(Plotly) {
    const pause = (ms) => new Promise((resolve) => setTimeout(resolve, ms));
    while (document.querySelector(".live input[type=range]:active")) await pause(100);
    this.Plotly = Plotly;
    for (const element of this.latest.keys()) {
      this.repaint(element);
      await pause(0);
    }
  }

  close() {
    this.sizes.disconnect();
    this.place.disconnect();
    for (const element of this.latest.keys()) {
      clearTimeout(element.settling);
      this.Plotly?.purge(element);
      element.outline = null;
    }
    this.latest.clear();
  }
}

function samePoints(one, other) {
  const same = (a, b) => a === b || (a.length === b?.length && a.every((value, at) => value === b[at]));
  return same(one.x, other?.x) && same(one.y, other?.y);
}

// Plotly takes some 25 ms to redraw a chart, too long for three in a drag. While the axes hold still, this moves the
// lines and markers that it has drawn; Plotly redraws once the movement pauses. False if that cannot be done.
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
