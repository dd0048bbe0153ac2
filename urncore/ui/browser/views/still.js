// One chart that takes its height from the window.

import { find } from "../shared/dom.js";
import { mount } from "../shared/mount.js";

class Still {
  /**
   * @param {HTMLElement} root
   * @param {Paint} paint
   */
  constructor(root, paint) {
    this.chart = find(root, "[data-chart]");
    this.paint = paint;
  }

  /** @param {Component<Chart>} component */
  update({ data }) {
    this.chart.ariaLabel = data.caption;
    Object.assign(this.chart.dataset, { margin: JSON.stringify(data.margin), title: data.title, name: data.key });
    this.paint(this.chart, data.figure);
  }
}

export default (component) => mount(component, Still);
