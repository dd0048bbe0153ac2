// The recipe's sliders, and what Python made of it. One wish is on its way at a time, and only the latest is kept.

import { holdingDownloads, nearest, showValue, wireNumberBox } from "../shared/controls.js";
import { element, find, findAll, findButton, findChart, findInput } from "../shared/dom.js";
import { mount } from "../shared/mount.js";

const signedShare = (value) => `${value > 0 ? "+" : "−"}${Math.round(Math.abs(value) * 100)}%`;
const READINGS = {
  jump_size: (value) => value !== 1 && `${value} ticks`,
  spread: (value) => value && `${value} tick${value > 1 ? "s" : ""}`,
  drift: (value) => value && signedShare(value),
  persistence: (value) => value && signedShare(value),
  clustering: (value) => value && `${Math.round(value * 100)}%`,
};
const INVITATION = "How much data does a κ need? Run this recipe again with new random numbers.";
const PATIENCE_MS = 3000; // after this, an unanswered wish no longer holds up the next

/**
 * @typedef {Record<string, number>} Recipe The arguments of `simulate_prices`.
 * @typedef {object} Data From `ui/parts/simulation.py`.
 * @property {Recipe} recipe
 * @property {string | null} acknowledged The id of the last wish that Python has seen.
 * @property {Record<string, {low: number, high: number, whole: boolean}>} ranges
 * @property {Record<string, number[]>} stops Of the sliders that are not even.
 * @property {Record<string, Recipe>} presets
 * @property {{texts: Record<string, string>, figures: Record<string, Figure>}} run
 * @property {{done: number, of: number, linked: boolean, text: string, figure: Figure}} repeats `linked`: the address has them all.
 */

class Simulation {
  /** @type {Data} */
  data;
  /** @type {Data} That which the charts show. */
  drawn;
  /** @type {Recipe} What the controls show, which may be ahead of `data.recipe`. */
  recipe;
  /** @type {Record<string, {range: HTMLInputElement, box: HTMLInputElement}>} */
  sliders = {};
  /** @type {Map<HTMLElement, Recipe>} */
  presets = new Map();
  /** @type {Record<string, string>} The HTML in each place. */
  texts = {};
  /** @type {string | null} The id of the wish that is on its way. */
  awaited = null;
  sentAt = 0;
  unsent = false;
  dragging = false;
  repeating = false;
  stopped = false; // by the visitor, so that a link's repeats do not start again
  holdDownload = holdingDownloads(() => this.awaited !== null && !this.shows(this.data.recipe));

  /**
   * @param {HTMLElement} root
   * @param {Paint} paint
   */
  constructor(root, paint) {
    this.root = root;
    this.paint = paint;
    for (const slider of findAll(root, ".slider")) this.wire(slider.dataset.name, slider);
    this.button("draw").onclick = () => this.change({ seed: (this.recipe.seed + 1) % 2 ** 32 });
    this.button("repeat").onclick = () => {
      if (this.button("repeat").ariaDisabled === "true") return;
      this.stopped = this.repeating;
      this.repeating = !this.repeating;
      if (this.repeating) this.ask();
      this.render();
    };
  }

  button(action) {
    return findButton(this.root, action);
  }

  wire(name, slider) {
    const [range, box] = ["[type=range]", "[type=number], output"].map((query) => findInput(slider, query));
    this.sliders[name] = { range, box };
    const value = () => this.data.stops[name]?.[range.valueAsNumber] ?? range.valueAsNumber;
    range.oninput = () => this.change({ [name]: value() }, true);
    // No change event comes when a drag ends where it began.
    range.onchange = range.onpointerup = () => this.dragging && this.change({});
    if (box.type !== "number") return;
    wireNumberBox(box);
    box.onchange = () => {
      const { low, high, whole } = this.data.ranges[name];
      const typed = Math.min(Math.max(box.valueAsNumber, low), high);
      this.change(Number.isNaN(typed) ? {} : { [name]: Number(typed.toFixed(whole ? 0 : 6)) });
    };
  }

  change(changes, dragging = false) {
    Object.assign(this, { recipe: { ...this.recipe, ...changes }, dragging, repeating: false, stopped: false });
    this.ask();
    this.render();
  }

  // A release goes at once, so that a click which follows it finds the address up to date.
  ask() {
    this.unsent = this.dragging && this.awaited && performance.now() - this.sentAt < PATIENCE_MS;
    if (this.unsent) return;
    Object.assign(this, { awaited: `${Date.now()} ${Math.random()}`, sentAt: performance.now() });
    this.setStateValue("wish", { id: this.awaited, recipe: this.recipe, dragging: this.dragging, more: this.repeating });
  }

  /** @param {Component<Data>} component */
  update({ data, setStateValue }) {
    if (!this.data) this.addPresets(data.presets);
    this.data = data;
    this.setStateValue = setStateValue;
    document.addEventListener("click", this.holdDownload, { capture: true });
    if (this.awaited === data.acknowledged || performance.now() - this.sentAt > PATIENCE_MS) this.awaited = null;
    if (!this.awaited) this.carryOn();
    this.render();
  }

  // Python has answered: send what has piled up since, or take its recipe, which may come from Back.
  carryOn() {
    if (this.unsent) return this.ask();
    if (this.dragging) return;
    const { recipe, repeats } = this.data;
    const wanted = (this.repeating && this.shows(recipe)) || (repeats.linked && !this.stopped);
    this.repeating = wanted && repeats.done < repeats.of;
    this.recipe = recipe;
    if (this.repeating) this.ask();
  }

  shows(recipe, ignored) {
    return Object.entries(recipe).every(([name, value]) => name === ignored || this.recipe[name] === value);
  }

  addPresets(presets) {
    for (const [name, recipe] of Object.entries(presets)) {
      this.presets.set(element("button", { onclick: () => this.change({ ...recipe, seed: this.recipe.seed }) }, name), recipe);
    }
    find(this.root, ".presets").append(...this.presets.keys());
  }

  render() {
    const { run, repeats } = this.data;
    const current = this.shows(this.data.recipe);
    this.showControls();
    this.root.classList.toggle("waiting", !current && !this.dragging);
    for (const [name, html] of Object.entries(run.texts)) {
      if (this.texts[name] !== html) find(this.root, `[data-text=${name}]`).innerHTML = html; // the product's own words, with their terms marked
    }
    this.texts = run.texts;
    find(this.root, "[data-text=repeats]").textContent = (current && repeats.text) || INVITATION;
    const begun = current && repeats.done > 0;
    find(this.root, ".repeats").classList.toggle("empty", !begun);
    this.button("repeat").textContent = this.repeating ? "Stop" : begun && repeats.done < repeats.of ? "Go on" : `Repeat ${repeats.of} times`;
    this.button("repeat").ariaDisabled = String(begun && repeats.done === repeats.of); // `disabled` would drop the focus
    if (this.drawn === this.data) return;
    this.drawn = this.data;
    for (const [name, figure] of Object.entries({ ...run.figures, repeats: repeats.figure })) {
      this.paint(findChart(this.root, name), figure);
    }
  }

  showControls() {
    for (const [name, { range, box }] of Object.entries(this.sliders)) {
      const [value, stops, { low, high }] = [this.recipe[name], this.data.stops[name], this.data.ranges[name]];
      const [min, max] = stops ? [0, stops.length - 1] : [low, high];
      Object.assign(range, { min, max, value: stops ? nearest(stops, value) : value });
      const places = [Math.max(min, 0), range.valueAsNumber].map((at) => (at - min) / (max - min));
      range.style.setProperty("--low", String(Math.min(...places)));
      range.style.setProperty("--high", String(Math.max(...places)));
      const reading = READINGS[name]?.(value);
      range.ariaValueText = READINGS[name] ? reading || "off" : String(value);
      showValue(box, range.ariaValueText);
      if (box.type === "number") Object.assign(box, { min: low, max: high });
      range.parentElement.classList.toggle("off", name in READINGS && !reading);
    }
    for (const [button, recipe] of this.presets) button.ariaPressed = String(this.shows(recipe, "seed"));
  }

  stop() {
    document.removeEventListener("click", this.holdDownload, { capture: true });
  }
}

export default (component) => mount(component, Simulation);
