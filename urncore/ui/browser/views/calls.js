// The cost of a round trip, dragged or typed. The words come from Python; this picks them, and moves the cost's lines.

import { acceptPrintedNumbers, nearest } from "../shared/controls.js";
import { mount } from "../shared/mount.js";

const LONGEST_WAIT_MS = 20000;

class CallsView {
  constructor(root, paint) {
    const [range, box] = root.querySelectorAll("input");
    Object.assign(this, { root, paint, range, box, reset: root.querySelector("button") });
    range.oninput = () => this.show(this.dragged());
    range.onchange = () => this.send(this.dragged().cost);
    box.onchange = () => this.typed();
    acceptPrintedNumbers(box);
    this.reset.onclick = () => this.send(null);
    this.hold = (event) => this.holdDownload(event);
  }

  update({ data, setTriggerValue }) {
    this.data = data;
    this.send = (cost) => {
      this.sent = { cost };
      setTriggerValue("change", { cost });
    };
    document.addEventListener("click", this.hold, { capture: true });
    this.range.max = data.frames.at(-1).cost;
    Object.assign(this.reset, { textContent: data.reset, disabled: !data.given });
    this.write("unit", data.unit);
    this.write("caveat", data.caveat);
    if (this.range.matches(":active")) return this.show(this.dragged());
    this.range.value = data.current.cost ?? 0;
    this.show(data.current);
  }

  // Whether Python has yet to answer the last cost that was sent. Until it has, the downloads are of the one before.
  waiting() {
    if (this.sent && this.sent.cost !== (this.data.given ? this.data.current.cost : null)) return true;
    if (document.querySelector("[data-test-script-state=notRunning]")) this.sent = null;
    return Boolean(this.sent);
  }

  // A click on a download is also what ends the typing of a cost. It is given again once that cost has arrived.
  async holdDownload(event) {
    const key = event.target.closest?.('[class*="st-key-download_"]')?.className.match(/st-key-download_\S+/)[0];
    if (!key || !event.isTrusted || !this.waiting()) return;
    event.stopPropagation();
    const until = performance.now() + LONGEST_WAIT_MS;
    while (this.waiting() && performance.now() < until) await new Promise((resolve) => setTimeout(resolve, 100));
    document.getElementsByClassName(key)[0]?.querySelector("button").click();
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
    this.root.querySelector(`[data-text=${name}]`).textContent = text;
  }

  show({ cost, moves, source, headline, summary, figures, layouts }) {
    this.write("headline", headline);
    this.root.querySelector("[data-text=summary]").innerHTML = summary; // the product's own words, with their terms marked
    this.write("source", `Per round trip (${source}).`);
    this.box.value = cost === null ? "" : Number(cost.toPrecision(this.data.given ? 6 : 3));
    this.root.querySelectorAll(".figures > div").forEach(({ children: [label, value, detail] }, index) => {
      const figure = figures[index];
      [label.textContent, value.textContent, detail.textContent] = [figure.label, figure.value, figure.detail];
    });
    for (const chart of this.data.charts[moves]) this.draw(chart, cost, layouts[chart.key]);
  }

  draw({ key, title, caption, figure }, cost, layout) {
    const element = this.root.querySelector(`[data-chart=${key}]`);
    element.previousElementSibling.textContent = title;
    element.nextElementSibling.textContent = element.ariaLabel = caption;
    const roundTrips = figure.data.at(-1).customdata;
    const line = roundTrips && { y: roundTrips.map((count) => count * cost), visible: cost !== null };
    this.paint(element, figure, { data: { [figure.data.length - 1]: line }, layout });
  }

  stop() {
    document.removeEventListener("click", this.hold, { capture: true });
  }
}

export default (component) => mount(component, CallsView);
