// The prices, with a stretch to drag. Its ends go to Python as shares of the plot's width.

import { find, findButton } from "../shared/dom.js";
import { mount } from "../shared/mount.js";
import { Picker } from "../shared/picker.js";

/** @typedef {{figure: Figure, caption: string, left: number, pickable: boolean, cut: boolean}} Data From `ui/steps/prices.py`. */

class Stretch {
  /** @type {Data} */
  data;
  /** @type {number[] | null} */
  ends = null;

  /**
   * @param {HTMLElement} root
   * @param {Paint} paint
   */
  constructor(root, paint) {
    this.root = root;
    this.paint = paint;
    this.chart = find(root, "[data-chart]");
    this.test = findButton(root, "test");
    this.whole = findButton(root, "whole");
    this.picker = new Picker(find(root, ".picking"), (ends) => this.offer(ends));
    this.test.onclick = () => this.setTriggerValue("answer", this.ends);
    this.whole.onclick = () => this.setTriggerValue("answer", []);
  }

  /** @param {Component<Data>} component */
  update({ data, setTriggerValue }) {
    const changed = data.caption !== this.data?.caption;
    this.data = data;
    this.setTriggerValue = setTriggerValue;
    find(this.root, "[data-text=caption]").textContent = this.chart.ariaLabel = data.caption;
    this.chart.dataset.margin = JSON.stringify({ l: data.left, t: 8 });
    this.whole.hidden = !data.cut;
    this.picker.enabled = data.pickable;
    this.paint(this.chart, data.figure);
    if (changed) this.picker.clear();
  }

  offer(ends) {
    this.ends = ends;
    this.test.hidden = !ends;
    find(this.root, "[data-text=hint]").hidden = Boolean(ends) || !this.data.pickable;
  }
}

export default (component) => mount(component, Stretch);
