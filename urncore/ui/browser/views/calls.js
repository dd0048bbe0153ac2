// The cost of a round trip, dragged or typed. The words come from Python; this picks them, and moves the cost's lines.

import { holdingDownloads, nearest, wireNumberBox } from "../shared/controls.js";
import { find, findAll, findButton, findChart, findInput } from "../shared/dom.js";
import { mount } from "../shared/mount.js";

/**
 * @typedef {object} Frame The words at one cost.
 * @property {number | null} cost
 * @property {number} moves The horizon that is reported.
 * @property {string} source
 * @property {string} headline
 * @property {string} summary
 * @property {{label: string, value: string, detail: string}[]} figures
 * @property {Record<string, Figure["layout"]>} layouts
 * @typedef {object} Data From `ui/parts/calls.py`.
 * @property {Frame[]} frames
 * @property {Frame} current
 * @property {Record<number, Chart[]>} charts By horizon.
 * @property {boolean} given Whether the cost is the visitor's own.
 * @property {number} largest
 * @property {string} reset
 * @property {string} unit
 * @property {string} caveat
 */

class CallsView {
  /** @type {Data} */
  data;
  /** @type {{cost: number | null} | null} The last cost that was sent, until Python has answered. */
  sent = null;
  holdDownload = holdingDownloads(() => this.sent !== null);

  /**
   * @param {HTMLElement} root
   * @param {Paint} paint
   */
  constructor(root, paint) {
    this.root = root;
    this.paint = paint;
    this.range = findInput(root, "[type=range]");
    this.box = findInput(root, "[type=number]");
    this.reset = findButton(root, "reset");
    this.range.oninput = () => this.show(this.dragged());
    this.range.onchange = () => this.send(this.dragged().cost);
    this.box.onchange = () => this.typed();
    wireNumberBox(this.box);
    this.reset.onclick = () => this.send(null);
  }

  /** @param {Component<Data>} component */
  update({ data, setTriggerValue }) {
    this.data = data;
    this.setTriggerValue = setTriggerValue;
    if (this.sent?.cost === this.givenCost()) this.sent = null;
    document.addEventListener("click", this.holdDownload, { capture: true });
    this.range.max = String(data.frames.at(-1).cost);
    Object.assign(this.reset, { textContent: data.reset, disabled: !data.given });
    this.write("unit", data.unit);
    this.write("caveat", data.caveat);
    if (this.range.matches(":active")) return this.show(this.dragged());
    this.range.valueAsNumber = data.current.cost ?? 0;
    this.show(data.current);
  }

  givenCost() {
    return this.data.given ? this.data.current.cost : null;
  }

  /** @param {number | null} cost */
  send(cost) {
    this.sent = cost === this.givenCost() ? null : { cost };
    this.setTriggerValue("change", { cost });
  }

  dragged() {
    const { frames } = this.data;
    return frames[nearest(frames.map(({ cost }) => cost), this.range.valueAsNumber)];
  }

  typed() {
    const cost = this.box.valueAsNumber;
    if (this.box.value === "" && !this.box.validity.badInput) this.send(null);
    else if (cost >= 0 && cost <= this.data.largest) this.send(cost);
    else this.write("source", cost > 0 ? "That cost is too large." : "A cost must be a number, zero or more.");
  }

  write(name, text) {
    find(this.root, `[data-text=${name}]`).textContent = text;
  }

  /** @param {Frame} frame */
  show({ cost, moves, source, headline, summary, figures, layouts }) {
    this.write("headline", headline);
    find(this.root, "[data-text=summary]").innerHTML = summary; // the product's own words, with their terms marked
    this.write("source", `Per round trip (${source}).`);
    this.box.value = cost === null ? "" : String(Number(cost.toPrecision(this.data.given ? 6 : 3)));
    findAll(this.root, ".figures > div").forEach(({ children: [label, value, detail] }, index) => {
      const figure = figures[index];
      [label.textContent, value.textContent, detail.textContent] = [figure.label, figure.value, figure.detail];
    });
    for (const chart of this.data.charts[moves]) this.draw(chart, cost, layouts[chart.key]);
  }

  draw({ key, title, caption, figure }, cost, layout) {
    const chart = findChart(this.root, key);
    chart.previousElementSibling.textContent = title;
    chart.nextElementSibling.textContent = chart.ariaLabel = caption;
    const roundTrips = figure.data.at(-1).customdata;
    const line = roundTrips && { y: roundTrips.map((count) => count * cost), visible: cost !== null };
    this.paint(chart, figure, { data: { [figure.data.length - 1]: line }, layout });
  }

  stop() {
    document.removeEventListener("click", this.holdDownload, { capture: true });
  }
}

export default (component) => mount(component, CallsView);
