// The prices, with a stretch to drag. Its ends go to Python as shares of the plot's width.

import { mount } from "../shared/mount.js";
import { Picker } from "../shared/picker.js";

class Stretch {
  constructor(root, paint) {
    const [test, whole] = root.querySelectorAll("button");
    Object.assign(this, { root, paint, test, whole, chart: root.querySelector("[data-chart]") });
    this.picker = new Picker(root.querySelector(".picking"), (ends) => this.offer(ends));
    test.onclick = () => this.send(this.ends);
    whole.onclick = () => this.send([]);
  }

  update({ data, setTriggerValue }) {
    const changed = data.caption !== this.data?.caption;
    Object.assign(this, { data, send: (ends) => setTriggerValue("answer", ends) });
    this.root.querySelector("[data-text=caption]").textContent = this.chart.ariaLabel = data.caption;
    this.chart.dataset.margin = JSON.stringify({ l: data.left, t: 8 });
    this.whole.hidden = !data.cut;
    this.picker.enabled = data.pickable;
    this.paint(this.chart, data.figure);
    if (changed) this.picker.clear();
  }

  offer(ends) {
    this.ends = ends;
    this.test.hidden = !ends;
    this.root.querySelector("[data-text=hint]").hidden = Boolean(ends) || !this.data.pickable;
  }

  stop() {}
}

export default (component) => mount(component, Stretch);
