// The sliders and the three main charts. Python sends every frame; this only picks one and draws it.

import { acceptPrintedNumbers, animate, nearest } from "../shared/controls.js";
import { mount } from "../shared/mount.js";

const SWEEP_SECONDS = { kappa: 5, n_steps: 7, time: 4 };
const COMMIT_DELAY_MS = 120;
const OPTIONS = ["log", "scaled", "steps", "n"];

class Curves {
  constructor(root, paint) {
    Object.assign(this, { root, paint, time: null, playing: null, unsent: false, drawn: {} });
    this.sliders = {};
    for (const slider of root.querySelectorAll(".slider")) this.wireSlider(slider.dataset.name, slider);
    for (const input of root.querySelectorAll(".options input")) {
      input.onchange = () => this.commit({ [input.name]: this.optionValue(input) });
    }
    for (const box of root.querySelectorAll("[type=number]")) this.wireBox(box);
  }

  // A box is left alone only while it holds typing that has not been entered.
  wireBox(box) {
    acceptPrintedNumbers(box);
    box.addEventListener("input", () => (box.typing = true));
    for (const event of ["change", "blur"]) box.addEventListener(event, () => (box.typing = false), true);
  }

  wireSlider(name, slider) {
    const [range, box, play] = ["[type=range]", "[type=number], output", ".play"].map((query) => slider.querySelector(query));
    this.sliders[name] = { range, box, play };
    range.oninput = () => {
      const value = name === "kappa" ? range.valueAsNumber : this.data[name][range.valueAsNumber].at;
      this.stop();
      if (name === "time" && this.unsent) this.send();
      this.move(name, value);
    };
    play.onclick = () => (this.playing?.name === name ? this.pause() : this.play(name));
    if (name === "time") return;
    range.onchange = () => this.commit();
    // No change event comes when a drag ends where it began.
    range.onpointerup = () => this.unsent && this.commit();
    box.onchange = () => {
      const value = Math.min(Math.max(box.valueAsNumber, box.min), box.max);
      const exact = name === "kappa" ? Number(value.toFixed(6)) : Math.round(value);
      box.value = Number.isNaN(value) ? this.view[name] : exact;
      this.commit({ [name]: box.valueAsNumber });
    };
  }

  optionValue(input) {
    if (input.type === "checkbox") return input.checked;
    if (input.type === "radio") return input.value === "true";
    input.value = input.valueAsNumber >= 1 ? Math.min(Math.round(input.valueAsNumber), this.view.n_steps - 1) : "";
    return input.value ? input.valueAsNumber : null;
  }

  update({ data, setStateValue }) {
    if (!this.data) this.addPresets(data.presets);
    Object.assign(this, { data, setStateValue, drawn: {} });
    // An answer to an earlier change must not pull back a slider that has moved on since.
    if (!this.view || (!this.unsent && (!this.sentId || this.sentId === data.acknowledged))) this.adopt(data.view);
    // A time that was picked while these frames were on their way may not be among them.
    if (this.time !== null) this.time = data.time[this.nearest("time")].at;
    this.render();
  }

  // A view that comes from elsewhere, as after Back, is shown at its end.
  adopt(view) {
    if (JSON.stringify(view) !== JSON.stringify(this.view)) {
      this.stop();
      this.time = null;
    }
    this.view = { ...view };
  }

  addPresets(presets) {
    for (const [textContent, { kappa, n_steps }] of Object.entries(presets)) {
      const onclick = () => this.commit({ kappa, n_steps });
      this.root.querySelector(".presets").append(Object.assign(document.createElement("button"), { textContent, onclick }));
    }
  }

  move(name, value) {
    this.time = name === "time" ? value : null;
    if (name !== "time") {
      this.view[name] = value;
      this.unsent = true;
      clearTimeout(this.timer);
    }
    this.request ??= requestAnimationFrame(() => this.render());
  }

  commit(changes = {}) {
    this.stop();
    Object.assign(this.view, changes);
    Object.assign(this, { time: null, unsent: true });
    this.render();
    this.timer = setTimeout(() => this.send(), COMMIT_DELAY_MS);
  }

  send() {
    Object.assign(this, { unsent: false, sentId: `${Date.now()} ${Math.random()}` });
    this.setStateValue("change", { ...this.view, id: this.sentId });
  }

  play(name) {
    this.stop();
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
    if (this.playing.name === "time") this.stop();
    else this.commit();
  }

  stop() {
    clearTimeout(this.timer);
    this.request = cancelAnimationFrame(this.request);
    if (!this.playing) return;
    this.playing.player.stop();
    this.sliders[this.playing.name].play.ariaPressed = "false";
    this.playing = null;
  }

  value(name) {
    return name === "time" ? (this.time ?? this.view.n_steps) : this.view[name];
  }

  nearest(name) {
    return nearest(this.data[name].map(({ at }) => at), this.value(name));
  }

  // Undefined while the view is off every sweep that Python has sent so far.
  frame() {
    const { data, view } = this;
    const moved = ["kappa", "n_steps"].filter((name) => view[name] !== data.view[name]);
    if (moved.length > 1 || OPTIONS.some((name) => view[name] !== data.view[name])) return undefined;
    const name = moved[0] ?? (this.time === null ? null : "time");
    return name ? data[name].find(({ at }) => at === this.value(name)) : { charts: {} };
  }

  render() {
    this.request = cancelAnimationFrame(this.request);
    const frame = this.frame();
    this.showControls();
    window.urncoreModel = this.view; // for the urn below
    dispatchEvent(new Event("urncore-model"));
    this.root.classList.toggle("waiting", !frame);
    if (!frame) return;
    const numbers = frame.numbers ?? this.data.numbers;
    for (const cell of this.root.querySelectorAll("[data-number]")) cell.textContent = numbers[cell.dataset.number];
    this.root.querySelector("[name=n]").placeholder = numbers.earlier;
    const early = this.time !== null && this.time < this.view.n_steps;
    this.root.querySelector("[data-label=when]").textContent = early ? ` at time ${this.time}` : "";
    this.root.querySelector("[data-label=steps]").textContent = early ? this.time : "N";
    this.root.querySelector("[data-moment]").textContent = early ? `is at time ${this.time}` : "ends";
    for (const element of this.root.querySelectorAll("[data-chart]")) {
      const name = element.dataset.chart;
      const shown = frame.charts[name] ?? this.data;
      if (this.drawn[name] !== shown) this.paint(element, this.data.base[name], frame.charts[name]);
      this.drawn[name] = shown;
    }
  }

  showControls() {
    const show = (input, value) => {
      if (!input.typing) input.value = value;
    };
    for (const [name, { range, box }] of Object.entries(this.sliders)) {
      if (name !== "kappa") range.max = this.data[name].length - 1;
      range.value = name === "kappa" ? this.view.kappa : this.nearest(name);
      range.ariaValueText = String(this.value(name));
      show(box, this.value(name));
    }
    for (const input of this.root.querySelectorAll(".options input")) {
      if (input.type === "number") show(input, this.view.n === null ? "" : Math.min(this.view.n, this.view.n_steps - 1));
      else input.checked = input.type === "radio" ? input.value === String(this.view.steps) : this.view[input.name];
    }
  }
}

export default (component) => mount(component, Curves);
