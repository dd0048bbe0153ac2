// Explore: the sliders and the three main charts. Python sends every frame; this only picks one and draws it.

import { animate, nearest, showValue, wireNumberBox } from "../shared/controls.js";
import { element, find, findAll, findInput, findInputs } from "../shared/dom.js";
import { mount } from "../shared/mount.js";
import { Mechanism } from "./mechanism.js";

const SWEEP_SECONDS = { kappa: 5, n_steps: 7, time: 4 };
const COMMIT_DELAY_MS = 120;
const OPTIONS = ["log", "scaled", "steps", "n"];

/**
 * @typedef {Model & {log: boolean, scaled: boolean, steps: boolean, n: number | null}} Settings Python's `View`.
 * @typedef {{at?: number, charts: Record<string, Patch>, numbers?: Record<string, string>}} Frame
 * @typedef {object} Data From `sweeps` in `charts/sweeps.py`, and `live_curves`.
 * @property {Settings} view
 * @property {Record<string, Figure>} base
 * @property {Record<string, string>} numbers
 * @property {Frame[]} kappa
 * @property {Frame[]} n_steps
 * @property {Frame[]} time
 * @property {Record<string, Model>} presets
 * @property {string | null} acknowledged The id of the last change that Python has seen.
 * @property {import("./mechanism.js").Data} mechanism
 */

class Curves {
  /** @type {Data} */
  data;
  /** @type {Settings} What the controls show, which may be ahead of `data.view`. */
  view;
  /** @type {number | null} Null is the walk's end. */
  time = null;
  /** @type {{name: string, player: {stop: () => void}} | null} */
  playing = null;
  /** @type {Record<string, {range: HTMLInputElement, box: HTMLInputElement, play: HTMLElement}>} */
  sliders = {};
  /** By chart: the patch, or else the data, that it was last drawn from. */
  drawn = {};
  unsent = false;
  sentId = "";
  commitTimer = 0;
  frameRequest = 0;

  /**
   * @param {HTMLElement} root
   * @param {Paint} paint
   */
  constructor(root, paint) {
    this.root = root;
    this.paint = paint;
    this.mechanism = new Mechanism(find(root, ".mechanism"), paint);
    for (const slider of findAll(root, ".slider")) this.wireSlider(slider.dataset.name, slider);
    for (const input of findInputs(root, ".charts .options input")) {
      input.onchange = () => this.commit({ [input.name]: this.optionValue(input) });
    }
    findInputs(root, "[type=number]").forEach(wireNumberBox);
    addEventListener("urncore-stop", () => root.isConnected && this.reset());
  }

  /** @type {(name: string, slider: HTMLElement) => void} */
  wireSlider(name, slider) {
    const [range, box, play] = ["[type=range]", "[type=number], output", ".play"].map((query) => findInput(slider, query));
    this.sliders[name] = { range, box, play };
    range.oninput = () => {
      const value = name === "kappa" ? range.valueAsNumber : this.data[name][range.valueAsNumber].at;
      this.stopSweep();
      if (name === "time" && this.unsent) this.send();
      this.move(name, value);
    };
    play.onclick = () => (this.playing?.name === name ? this.pause() : this.play(name));
    if (name === "time") return;
    range.onchange = () => this.commit();
    // No change event comes when a drag ends where it began.
    range.onpointerup = () => this.unsent && this.commit();
    box.onchange = () => {
      const value = Math.min(Math.max(box.valueAsNumber, Number(box.min)), Number(box.max));
      const exact = name === "kappa" ? Number(value.toFixed(6)) : Math.round(value);
      box.value = Number.isNaN(value) ? this.view[name] : exact;
      this.commit({ [name]: box.valueAsNumber });
    };
  }

  /** @param {HTMLInputElement} input */
  optionValue(input) {
    if (input.type === "checkbox") return input.checked;
    if (input.type === "radio") return input.value === "true";
    input.value = input.valueAsNumber >= 1 ? String(Math.min(Math.round(input.valueAsNumber), this.view.n_steps - 1)) : "";
    return input.value ? input.valueAsNumber : null;
  }

  /** @param {Component<Data>} component */
  update({ data, setStateValue }) {
    if (!this.data) this.addPresets(data.presets);
    this.data = data;
    this.setStateValue = setStateValue;
    this.drawn = {};
    // An answer to an earlier change must not pull back a slider that has moved on since.
    if (!this.view || (!this.unsent && (!this.sentId || this.sentId === data.acknowledged))) this.adopt(data.view);
    // A time that was picked while these frames were on their way may not be among them.
    if (this.time !== null) this.time = data.time[this.nearest("time")].at;
    this.render();
    this.mechanism.update(data.mechanism, this.view);
  }

  /**
   * A view that comes from elsewhere, as after Back, is shown at its end.
   * @param {Settings} view
   */
  adopt(view) {
    if (JSON.stringify(view) !== JSON.stringify(this.view)) {
      this.stopSweep();
      this.time = null;
    }
    this.view = { ...view };
  }

  /** Forgets a sweep, and whatever else Python has not been told. */
  reset() {
    this.stop();
    Object.assign(this, { view: { ...this.data.view }, time: null, unsent: false, sentId: "" });
    this.render();
  }

  /** @param {Data["presets"]} presets */
  addPresets(presets) {
    for (const [name, { kappa, n_steps }] of Object.entries(presets)) {
      find(this.root, ".presets").append(element("button", { onclick: () => this.commit({ kappa, n_steps }) }, name));
    }
  }

  /** @type {(name: string, value: number | null) => void} */
  move(name, value) {
    this.time = name === "time" ? value : null;
    if (name !== "time") {
      this.view[name] = value;
      this.unsent = true;
      clearTimeout(this.commitTimer);
    }
    this.frameRequest ||= requestAnimationFrame(() => this.render());
  }

  /** @param {Partial<Settings>} changes */
  commit(changes = {}) {
    this.stopSweep();
    Object.assign(this.view, changes);
    Object.assign(this, { time: null, unsent: true });
    this.render();
    this.commitTimer = setTimeout(() => this.send(), COMMIT_DELAY_MS);
  }

  send() {
    Object.assign(this, { unsent: false, sentId: `${Date.now()} ${Math.random()}` });
    this.setStateValue("change", { ...this.view, id: this.sentId });
  }

  /** @param {string} name */
  play(name) {
    this.stopSweep();
    if (this.unsent) this.send();
    const count = this.data[name].length;
    const from = name === "time" && this.time === null ? 0 : this.nearest(name) % (count - 1);
    const player = animate((seconds) => {
      const frames = this.data[name];
      const last = frames.length - 1;
      const travelled = from + Math.floor((seconds / SWEEP_SECONDS[name]) * last);
      if (name === "time" && travelled >= last) {
        this.pause();
        this.move(name, null);
        return false;
      }
      // κ and N run to and fro.
      const { at } = frames[last - Math.abs(last - (travelled % (2 * last)))];
      if (at !== this.value(name)) this.move(name, at);
    });
    this.playing = { name, player };
    this.sliders[name].play.ariaPressed = "true";
  }

  pause() {
    if (this.playing.name === "time") this.stopSweep();
    else this.commit();
  }

  stopSweep() {
    clearTimeout(this.commitTimer);
    this.cancelFrame();
    if (!this.playing) return;
    this.playing.player.stop();
    this.sliders[this.playing.name].play.ariaPressed = "false";
    this.playing = null;
  }

  cancelFrame() {
    cancelAnimationFrame(this.frameRequest);
    this.frameRequest = 0;
  }

  stop() {
    this.stopSweep();
    this.mechanism.stop();
  }

  pictureName() {
    return { subject: `κ = ${this.view.kappa}, N = ${this.view.n_steps}`, stem: "urn" };
  }

  /** @type {(name: string) => number} */
  value(name) {
    return name === "time" ? (this.time ?? this.view.n_steps) : this.view[name];
  }

  /** @type {(name: string) => number} */
  nearest(name) {
    return nearest(this.data[name].map(({ at }) => at), this.value(name));
  }

  /** @returns {Frame | undefined} Undefined while the view is off every sweep that Python has sent so far. */
  frame() {
    const { data, view } = this;
    const moved = ["kappa", "n_steps"].filter((name) => view[name] !== data.view[name]);
    if (moved.length > 1 || OPTIONS.some((name) => view[name] !== data.view[name])) return undefined;
    const name = moved[0] ?? (this.time === null ? null : "time");
    return name ? data[name].find(({ at }) => at === this.value(name)) : { charts: {} };
  }

  render() {
    this.cancelFrame();
    const frame = this.frame();
    this.showControls();
    this.mechanism.follow(this.view);
    this.root.classList.toggle("waiting", !frame);
    if (!frame) return;
    const numbers = frame.numbers ?? this.data.numbers;
    for (const cell of findAll(this.root, "[data-number]")) cell.textContent = numbers[cell.dataset.number];
    findInput(this.root, "[name=n]").placeholder = numbers.earlier;
    const early = this.time !== null && this.time < this.view.n_steps;
    find(this.root, "[data-label=when]").textContent = early ? ` at time ${this.time}` : "";
    find(this.root, "[data-label=steps]").textContent = early ? String(this.time) : "N";
    find(this.root, "[data-moment]").textContent = early ? `is at time ${this.time}` : "ends";
    for (const chart of findAll(this.root, ".charts [data-chart]")) {
      const name = chart.dataset.chart;
      const shown = frame.charts[name] ?? this.data;
      if (this.drawn[name] !== shown) this.paint(chart, this.data.base[name], frame.charts[name]);
      this.drawn[name] = shown;
    }
  }

  showControls() {
    for (const [name, { range, box }] of Object.entries(this.sliders)) {
      if (name !== "kappa") range.max = String(this.data[name].length - 1);
      range.valueAsNumber = name === "kappa" ? this.view.kappa : this.nearest(name);
      range.ariaValueText = String(this.value(name));
      showValue(box, this.value(name));
    }
    for (const input of findInputs(this.root, ".charts .options input")) {
      if (input.type === "number") showValue(input, this.view.n === null ? "" : Math.min(this.view.n, this.view.n_steps - 1));
      else input.checked = input.type === "radio" ? input.value === String(this.view.steps) : this.view[input.name];
    }
  }
}

export default (component) => mount(component, Curves);
