// One chart that takes its height from the window, and shares the live charts' copy of plotly.js.

import { mount } from "../shared/mount.js";

class Still {
  constructor(root, paint) {
    Object.assign(this, { element: root.querySelector("[data-chart]"), paint });
  }

  update({ data }) {
    this.element.ariaLabel = data.caption;
    Object.assign(this.element.dataset, { margin: JSON.stringify(data.margin), title: data.title, name: data.key });
    this.paint(this.element, data.figure);
  }

  stop() {}
}

export default (component) => mount(component, Still);
