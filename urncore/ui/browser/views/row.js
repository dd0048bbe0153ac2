// Charts side by side, each with its title and its caption. A drag across a chart of hours offers to test them.

import { element, find, findAll, findChart } from "../shared/dom.js";
import { mount } from "../shared/mount.js";
import { Picker } from "../shared/picker.js";

const HOURS = `<div class="picking"><div role="img"></div><div class="picked" hidden></div></div>
  <div class="offer" hidden><button></button><button>Test the other hours</button></div>`;

/** @typedef {{charts: (Chart & {heading: string})[], hours?: string}} Data `hours` is the key of the chart by hour. */

class Row {
  /** @type {Map<string, {section: HTMLElement, picker: Picker | null, shown?: string}>} By the chart's key. */
  places = new Map();

  /**
   * @param {HTMLElement} root
   * @param {Paint} paint
   */
  constructor(root, paint) {
    this.root = root;
    this.paint = paint;
  }

  /** @param {Component<Data>} component */
  update({ data: { charts, hours }, setTriggerValue }) {
    this.send = (picked) => setTriggerValue("answer", picked);
    for (const { key } of charts) if (!this.places.has(key)) this.places.set(key, this.place(key, key === hours));
    const sections = charts.map(({ key }) => this.places.get(key).section);
    if (sections.length !== this.root.children.length || sections.some((section) => !section.isConnected)) {
      this.root.replaceChildren(...sections);
    }
    for (const { key, heading, caption, figure, margin } of charts) {
      const place = this.places.get(key);
      const chart = findChart(place.section, key);
      const shown = JSON.stringify([heading, figure.data]);
      if (shown !== place.shown) {
        find(place.section, "h3").innerHTML = heading; // the product's own words, with their terms marked
        place.picker?.clear();
      }
      place.shown = shown;
      find(place.section, "p").textContent = chart.ariaLabel = place.picker ? `${caption} Drag across some to test them alone.` : caption;
      chart.dataset.margin = JSON.stringify(margin);
      this.paint(chart, figure);
    }
  }

  /** @param {string} key */
  place(key, ofHours) {
    const section = element("section", { innerHTML: `<h3></h3>${ofHours ? HOURS : '<div role="img"></div>'}<p></p>` });
    find(section, "[role=img]").dataset.chart = key;
    return { section, picker: ofHours ? this.hourPicker(section, findChart(section, key)) : null };
  }

  /** @type {(section: HTMLElement, chart: ChartElement) => Picker} */
  hourPicker(section, chart) {
    const offer = find(section, ".offer");
    const [these, others] = findAll(offer, "button");
    const hourAt = (share) => chart.layout.xaxis.range[0] * (1 - share) + chart.layout.xaxis.range[1] * share;
    const shareAt = (hour) => (hour - hourAt(0)) / (hourAt(1) - hourAt(0));
    const wholeHours = (ends) => [Math.floor(hourAt(ends[0])), Math.ceil(hourAt(ends[1]))].map(shareAt);
    const clock = (hour) => `${String(hour).padStart(2, "0")}:00`;
    const picked = (ends) => {
      const [start, end] = (ends ?? []).map((share) => Math.round(hourAt(share)));
      offer.hidden = !ends || end - start === 24;
      if (offer.hidden) return;
      these.textContent = `Test ${clock(start)}–${clock(end)}`;
      const span = `${clock(start)}-${clock(end)}`;
      these.onclick = () => this.send({ span, others: false });
      others.onclick = () => this.send({ span, others: true });
    };
    return new Picker(find(section, ".picking"), picked, wholeHours);
  }
}

export default (component) => mount(component, Row);
