// A few blocks of ticks under their prices. Python sends them for many places in the file; the slider picks one.

import { mount } from "../shared/mount.js";

class TicksView {
  constructor(root, paint) {
    Object.assign(this, { root, paint, range: root.querySelector("input") });
    this.range.oninput = () => (this.request ??= requestAnimationFrame(() => this.render()));
  }

  update({ data }) {
    // Other settings give other frames; the slider keeps its share of the way.
    const share = this.data ? this.range.valueAsNumber / Math.max(this.range.max, 1) : 0;
    this.data = data;
    Object.assign(this.range, { max: data.frames.length - 1, disabled: data.frames.length < 2 });
    this.range.value = Math.round(share * this.range.max);
    this.root.querySelector(".key").hidden = !data.split;
    this.root.querySelector("[data-text=sizes]").textContent = data.sizes.title;
    this.render();
    this.paint(this.root.querySelector("[data-chart=move_sizes]"), data.sizes.figure);
  }

  render() {
    this.stop();
    const frame = this.data.frames[this.range.valueAsNumber];
    this.root.querySelector("output").textContent = this.range.ariaValueText = `from ${frame.from}`;
    this.paint(this.root.querySelector("[data-chart=tickified]"), this.data.figure, frame);
  }

  stop() {
    this.request = cancelAnimationFrame(this.request);
  }
}

export default (component) => mount(component, TicksView);
