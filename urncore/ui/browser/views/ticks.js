// A few blocks of ticks under their prices. Python sends them for many places in the file; the slider picks one.

import { find, findChart, findInput } from "../shared/dom.js";
import { mount } from "../shared/mount.js";

/** @typedef {{figure: Figure, frames: (Patch & {from: string})[], split: boolean, sizes: Chart}} Data From `tick_sweep`. */

class TicksView {
  /** @type {Data} */
  data;
  frameRequest = 0;

  /**
   * @param {HTMLElement} root
   * @param {Paint} paint
   */
  constructor(root, paint) {
    this.root = root;
    this.paint = paint;
    this.range = findInput(root, "[type=range]");
    this.range.oninput = () => (this.frameRequest ||= requestAnimationFrame(() => this.render()));
  }

  /** @param {Component<Data>} component */
  update({ data }) {
    // Other settings give other frames; the slider keeps its share of the way.
    const share = this.data ? this.range.valueAsNumber / Math.max(Number(this.range.max), 1) : 0;
    this.data = data;
    Object.assign(this.range, { max: data.frames.length - 1, disabled: data.frames.length < 2 });
    this.range.valueAsNumber = Math.round(share * (data.frames.length - 1));
    find(this.root, ".key").hidden = !data.split;
    find(this.root, "[data-text=sizes]").textContent = data.sizes.title;
    this.render();
    this.paint(findChart(this.root, "move_sizes"), data.sizes.figure);
  }

  render() {
    this.stop();
    const frame = this.data.frames[this.range.valueAsNumber];
    find(this.root, "output").textContent = this.range.ariaValueText = `from ${frame.from}`;
    this.paint(findChart(this.root, "tickified"), this.data.figure, frame);
  }

  stop() {
    cancelAnimationFrame(this.frameRequest);
    this.frameRequest = 0;
  }
}

export default (component) => mount(component, TicksView);
