// A band that is dragged across a chart. `picked` is told its ends, as shares of the plot's width, or null for none.

import { find } from "./dom.js";

const NARROWEST_BAND = 0.01;

export class Picker {
  /** @type {number | null} Where the drag began. */
  from = null;
  enabled = true;

  /**
   * @param {HTMLElement} area
   * @param {(ends: number[] | null) => void} picked
   * @param {(ends: number[]) => number[]} snap It may move the two ends outwards, as to whole hours.
   */
  constructor(area, picked, snap = (ends) => ends) {
    this.area = area;
    this.picked = picked;
    this.snap = snap;
    /** @type {ChartElement} */
    this.chart = find(area, "[data-chart]");
    this.band = find(area, ".picked");
    // Plotly covers the page while it handles a press, so the press is kept from it.
    for (const type of ["mousedown", "touchstart"]) area.addEventListener(type, (event) => event.stopPropagation(), { capture: true, passive: true });
    area.onpointerdown = (event) => this.begin(event);
    area.onpointermove = (event) => this.from !== null && this.show(this.from, this.shareAt(event));
    area.onpointerup = area.onpointercancel = () => (this.from = null);
  }

  plot() {
    const { width, margin } = this.chart.layout;
    return { left: margin.l, width: width - margin.l - margin.r, top: margin.t, bottom: margin.b };
  }

  shareAt({ clientX }) {
    const { left, width } = this.plot();
    return Math.min(Math.max((clientX - this.chart.getBoundingClientRect().left - left) / width, 0), 1);
  }

  begin(event) {
    if (!this.enabled || !this.chart.layout) return;
    this.area.setPointerCapture(event.pointerId);
    this.from = this.shareAt(event);
    this.clear();
  }

  clear() {
    this.band.hidden = true;
    this.picked(null);
  }

  show(one, other) {
    if (Math.abs(one - other) < NARROWEST_BAND) return this.clear();
    const [start, end] = this.snap([Math.min(one, other), Math.max(one, other)]);
    const { left, width, top, bottom } = this.plot();
    this.band.hidden = false;
    Object.assign(this.band.style, { left: `${left + start * width}px`, width: `${(end - start) * width}px`, top: `${top}px`, bottom: `${bottom}px` });
    this.picked([start, end]);
  }
}
