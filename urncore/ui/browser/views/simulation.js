// The recipe's sliders, and what Python made of it. One wish is on its way at a time, and only the latest is kept.

import { acceptPrintedNumbers, nearest } from "../shared/controls.js";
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

class Simulation {
  constructor(root, paint) {
    Object.assign(this, { root, paint, sliders: {}, repeating: false, dragging: false });
    for (const slider of root.querySelectorAll(".slider")) this.wire(slider.dataset.name, slider);
    this.button("draw").onclick = () => this.change({ seed: (this.recipe.seed + 1) % 2 ** 32 });
    this.button("repeat").onclick = () => {
      this.repeating = !this.repeating;
      if (this.repeating) this.ask();
      this.render();
    };
  }

  button(action) {
    return this.root.querySelector(`[data-action=${action}]`);
  }

  wire(name, slider) {
    const [range, box] = ["[type=range]", "[type=number], output"].map((query) => slider.querySelector(query));
    this.sliders[name] = { range, box };
    const value = () => this.data.stops[name]?.[range.valueAsNumber] ?? range.valueAsNumber;
    range.oninput = () => this.change({ [name]: value() }, true);
    // No change event comes when a drag ends where it began.
    range.onchange = range.onpointerup = () => this.dragging && this.change({});
    if (box.type !== "number") return;
    acceptPrintedNumbers(box);
    box.oninput = () => (box.typing = true);
    box.onblur = () => (box.typing = false);
    box.onchange = () => {
      const { low, high, whole } = this.data.ranges[name];
      const typed = Math.min(Math.max(box.valueAsNumber, low), high);
      box.typing = false;
      this.change(Number.isNaN(typed) ? {} : { [name]: Number(typed.toFixed(whole ? 0 : 6)) });
    };
  }

  change(changes, dragging = false) {
    Object.assign(this, { recipe: { ...this.recipe, ...changes }, dragging, repeating: false });
    this.ask();
    this.render();
  }

  // A release goes at once, so that a click which follows it finds the address up to date.
  ask() {
    this.unsent = this.dragging && this.awaited && performance.now() - this.sentAt < PATIENCE_MS;
    if (this.unsent) return;
    Object.assign(this, { awaited: `${Date.now()} ${Math.random()}`, sentAt: performance.now() });
    this.send({ id: this.awaited, recipe: this.recipe, dragging: this.dragging, more: this.repeating });
  }

  update({ data, setStateValue }) {
    if (!this.data) this.addPresets(data.presets);
    Object.assign(this, { data, send: (wish) => setStateValue("wish", wish) });
    if (this.awaited === data.acknowledged || performance.now() - this.sentAt > PATIENCE_MS) this.awaited = null;
    if (!this.awaited) this.carryOn();
    this.render();
  }

  // Python has answered: send what has piled up since, or take its recipe, which may come from Back.
  carryOn() {
    if (this.unsent) return this.ask();
    if (this.dragging) return;
    const { recipe, repeats } = this.data;
    this.repeating &&= this.shows(recipe) && repeats.done < repeats.of;
    this.recipe = recipe;
    if (this.repeating) this.ask();
  }

  shows(recipe, ignored) {
    return Object.entries(recipe).every(([name, value]) => name === ignored || this.recipe[name] === value);
  }

  addPresets(presets) {
    for (const [textContent, recipe] of Object.entries(presets)) {
      const onclick = () => this.change({ ...recipe, seed: this.recipe.seed });
      this.root.querySelector(".presets").append(Object.assign(document.createElement("button"), { textContent, onclick, recipe }));
    }
  }

  render() {
    const { run, repeats } = this.data;
    const current = this.shows(this.data.recipe);
    this.showControls();
    this.root.classList.toggle("waiting", !current && !this.dragging);
    for (const [name, html] of Object.entries(run.texts)) {
      const place = this.root.querySelector(`[data-text=${name}]`);
      if (place.html !== html) place.innerHTML = place.html = html; // the product's own words, with their terms marked
    }
    this.root.querySelector("[data-text=repeats]").textContent = (current && repeats.text) || INVITATION;
    const begun = current && repeats.done > 0;
    this.root.querySelector(".repeats").classList.toggle("empty", !begun);
    this.button("repeat").textContent = this.repeating ? "Stop" : begun && repeats.done < repeats.of ? "Go on" : `Repeat ${repeats.of} times`;
    this.button("repeat").disabled = begun && repeats.done === repeats.of;
    if (this.drawn === this.data) return;
    this.drawn = this.data;
    for (const [name, figure] of Object.entries({ ...run.figures, repeats: repeats.figure })) {
      this.paint(this.root.querySelector(`[data-chart=${name}]`), figure);
    }
  }

  showControls() {
    for (const [name, { range, box }] of Object.entries(this.sliders)) {
      const [value, stops, { low, high }] = [this.recipe[name], this.data.stops[name], this.data.ranges[name]];
      Object.assign(range, stops ? { min: 0, max: stops.length - 1 } : { min: low, max: high });
      range.value = stops ? nearest(stops, value) : value;
      const places = [Math.max(range.min, 0), range.valueAsNumber].map((at) => (at - range.min) / (range.max - range.min));
      range.style.setProperty("--low", Math.min(...places));
      range.style.setProperty("--high", Math.max(...places));
      const reading = READINGS[name]?.(value);
      range.ariaValueText = READINGS[name] ? reading || "off" : String(value);
      if (!box.typing) box.value = range.ariaValueText;
      if (box.type === "number") Object.assign(box, { min: low, max: high });
      range.parentElement.classList.toggle("off", name in READINGS && !reading);
    }
    for (const preset of this.root.querySelectorAll(".presets button")) preset.ariaPressed = String(this.shows(preset.recipe, "seed"));
  }

  stop() {}
}

export default (component) => mount(component, Simulation);
