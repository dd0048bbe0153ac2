// Charts side by side, each with its title and its caption. A drag across a chart of hours offers to test them.

import { mount } from "../shared/mount.js";
import { Picker } from "../shared/picker.js";

const HOURS = `<div class="picking"><div role="img"></div><div class="picked" hidden></div></div>
  <div class="offer" hidden><button></button><button>Test the other hours</button></div>`;

class Row {
  constructor(root, paint) {
    Object.assign(this, { root, paint });
  }

  update({ data: { charts, hours }, setTriggerValue }) {
    this.send = (picked) => setTriggerValue("answer", picked);
    const sections = charts.map(({ key }) => this.root.querySelector(`[data-chart=${key}]`)?.closest("section") ?? this.section(key, key === hours));
    if (sections.length !== this.root.children.length || sections.some((section) => !section.isConnected)) {
      this.root.replaceChildren(...sections);
    }
    charts.forEach(({ heading, caption, figure, margin }, index) => {
      const section = sections[index];
      const element = section.querySelector("[data-chart]");
      const shown = JSON.stringify([heading, figure.data]);
      if (shown !== section.shown) {
        section.querySelector("h3").innerHTML = heading; // the product's own words, with their terms marked
        section.picker?.clear();
      }
      section.shown = shown;
      section.querySelector("p").textContent = element.ariaLabel = section.picker ? `${caption} Drag across some to test them alone.` : caption;
      element.dataset.margin = JSON.stringify(margin);
      this.paint(element, figure);
    });
  }

  section(key, ofHours) {
    const section = document.createElement("section");
    section.innerHTML = `<h3></h3>${ofHours ? HOURS : '<div role="img"></div>'}<p></p>`;
    section.querySelector("[role=img]").dataset.chart = key;
    if (ofHours) section.picker = this.hourPicker(section);
    return section;
  }

  hourPicker(section) {
    const [chart, offer] = ["[data-chart]", ".offer"].map((query) => section.querySelector(query));
    const [these, others] = offer.children;
    const hourAt = (share) => chart.layout.xaxis.range[0] * (1 - share) + chart.layout.xaxis.range[1] * share;
    const shareAt = (hour) => (hour - hourAt(0)) / (hourAt(1) - hourAt(0));
    const wholeHours = ([start, end]) => [Math.floor(hourAt(start)), Math.ceil(hourAt(end))].map(shareAt);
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
    return new Picker(section.querySelector(".picking"), picked, wholeHours);
  }

  stop() {}
}

export default (component) => mount(component, Row);
