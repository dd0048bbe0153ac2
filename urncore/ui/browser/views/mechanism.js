// One walk beside its urn, and many walks piling up. They follow the sliders, so the browser draws the walks itself.

import { animate } from "../shared/controls.js";
import { find, findButton, findChart } from "../shared/dom.js";

const BALLS = 100;
const PILE_SECONDS = 7;
const WALKS = 2000;
const UNSEEN_DELAY_MS = 200;

/** @type {(model: Model, x: number) => number} */
const chanceOfUp = ({ kappa, n_steps }, x) => 0.5 + (kappa * x) / n_steps;

// The positions of one walk. Its random numbers are its own whatever κ is, so it bends as κ is dragged.
function walkOf(model, number) {
  const positions = [0];
  for (let step = 0, x = 0; step < model.n_steps; step++) {
    x += uniform(number, step) < chanceOfUp(model, x) ? 1 : -1;
    positions.push(x);
  }
  return positions;
}

// From 0 to 1, by hashing the two numbers with MurmurHash3's finaliser.
function uniform(number, step) {
  let bits = Math.imul(1 + (number << 16) + step, 0x9e3779b1);
  bits = Math.imul(bits ^ (bits >>> 16), 0x85ebca6b);
  bits = Math.imul(bits ^ (bits >>> 13), 0xc2b2ae35);
  return ((bits ^ (bits >>> 16)) >>> 0) / 2 ** 32;
}

// How many of the walks should end after 0, 1, 2, … steps up.
function exactCounts(model) {
  let counts = [WALKS];
  for (let step = 0; step < model.n_steps; step++) {
    const next = Array(step + 2).fill(0);
    counts.forEach((count, ups) => {
      const rising = count * chanceOfUp(model, 2 * ups - step);
      next[ups + 1] += rising;
      next[ups] += count - rising;
    });
    counts = next;
  }
  return counts;
}

/**
 * @typedef {object} Data From `mechanism` in `charts/sweeps.py`.
 * @property {string[]} rules In words, for κ below, at and above zero.
 * @property {number} reach Of the pile's axis, in units of √N.
 * @property {Figure} walk
 * @property {Figure} pile
 */

export class Mechanism {
  /** @type {Data} */
  data;
  /** @type {Model} */
  model;
  /** @type {Record<string, {stop: () => void}>} By the action of their buttons. */
  players = {};
  /** @type {number[]} How many steps up each walk takes. */
  ups = [];
  /** @type {number[][]} The exact counts, of the urn and of coin flips. */
  curves = [];
  walk = 0; // the number of the one that is shown
  step = 0;
  length = 0;
  piled = 0;
  timer = 0;

  /**
   * @param {HTMLElement} root
   * @param {Paint} paint
   */
  constructor(root, paint) {
    this.root = root;
    this.paint = paint;
    this.balls = this.addBalls(find(root, "svg"));
    this.button("walk").onclick = () => this.playWalk();
    this.button("pile").onclick = () => this.playPile();
    this.button("step").onclick = () => {
      this.halt("walk");
      this.showWalk((this.step + 1) % (this.length + 1));
    };
    this.button("another").onclick = () => {
      this.halt("walk");
      this.walk = (this.walk + 1) % WALKS;
      this.showWalk(0);
      this.playWalk();
    };
  }

  button(action) {
    return findButton(this.root, action);
  }

  // A sunflower spiral packs the balls evenly; they are filled from the bottom up.
  addBalls(svg) {
    const spots = Array.from({ length: BALLS }, (_, index) => {
      const [radius, angle] = [8.2 * Math.sqrt(index + 0.5), index * 2.39996];
      return { cx: 100 + radius * Math.cos(angle), cy: 124 + radius * Math.sin(angle), r: 5.8 };
    });
    return spots.sort((a, b) => b.cy - a.cy).map((spot) => {
      const ball = document.createElementNS(svg.namespaceURI, "circle");
      for (const [name, value] of Object.entries(spot)) ball.setAttribute(name, String(value));
      return svg.appendChild(ball);
    });
  }

  /** @type {(data: Data, model: Model) => void} */
  update(data, model) {
    this.data = data;
    this.show(model);
  }

  /**
   * Out of sight it waits for a pause, so that the charts above keep their pace.
   * @param {Model} model
   */
  follow({ kappa, n_steps }) {
    clearTimeout(this.timer);
    const seen = this.root.getBoundingClientRect().top < innerHeight - 60;
    this.timer = setTimeout(() => this.show({ kappa, n_steps }), seen ? 0 : UNSEEN_DELAY_MS);
  }

  // The same model again, as in Python's answer to a drag, leaves a play running.
  show({ kappa, n_steps }) {
    if (kappa !== this.model?.kappa || n_steps !== this.model.n_steps) {
      this.halt();
      const model = { kappa, n_steps };
      const ups = Array.from({ length: WALKS }, (_, number) => (walkOf(model, number).at(-1) + n_steps) / 2);
      Object.assign(this, { model, ups, length: n_steps, step: n_steps, piled: WALKS });
      this.curves = [exactCounts(model), exactCounts({ kappa: 0, n_steps })];
    }
    find(this.root, "[data-rule]").textContent = this.data.rules[1 + Math.sign(kappa)];
    this.showWalk(this.step);
    this.showPile(this.piled);
  }

  showWalk(step) {
    this.step = step;
    const positions = walkOf(this.model, this.walk);
    const y = positions.slice(0, step + 1);
    const share = chanceOfUp(this.model, y[step]);
    this.balls.forEach((ball, index) => ball.classList.toggle("up", index < Math.round(share * BALLS)));
    find(this.root, "figcaption").textContent = `Step ${step}, x = ${String(y[step]).replace("-", "−")}\nChance of up: ${(100 * share).toFixed(1)}% ${["▼", "", "▲"][1 + Math.sign(share - 0.5)]}`;
    const height = 1 + Math.max(2 * Math.sqrt(this.length), ...positions.map(Math.abs));
    const layout = withRanges(this.data.walk, [-0.02 * this.length, 1.02 * this.length], [-height, height]);
    this.paint(this.chart("walk"), this.data.walk, { data: [{ x: [...y.keys()], y }, this.arrows(height)], layout });
  }

  // Each points the way that a step from there leans, and is larger if it leans more.
  arrows(height) {
    const { x, y, marker } = this.data.walk.data[1]; // on a unit square
    const leans = this.model.kappa ? y.map((share) => 2 * this.model.kappa * share) : [];
    const symbol = leans.map((lean) => (lean > 0 ? "triangle-up" : "triangle-down"));
    const size = leans.map((lean) => 4 + 14 * Math.abs(lean));
    return { x: leans.map((_, at) => x[at] * this.length), y: leans.map((_, at) => y[at] * height), marker: { ...marker, symbol, size } };
  }

  showPile(count) {
    this.piled = count;
    const bars = Array(this.length + 1).fill(0);
    for (const ups of this.ups.slice(0, count)) bars[ups] += 1;
    find(this.root, "output").textContent = `${count.toLocaleString("en")} of ${WALKS.toLocaleString("en")} walks`;
    const x = bars.map((_, ups) => 2 * ups - this.length);
    const reach = Math.min(this.length, this.data.reach * Math.sqrt(this.length)) + 1;
    const layout = withRanges(this.data.pile, [-reach, reach], [0, 1.25 * Math.max(...this.curves.flat())]);
    this.paint(this.chart("pile"), this.data.pile, { data: [bars, ...this.curves].map((y) => ({ x, y })), layout });
  }

  chart(name) {
    return findChart(this.root, name);
  }

  playWalk() {
    const from = this.step % this.length;
    const perSecond = Math.max(2.5, this.length / 10);
    this.toggle("walk", (seconds) => {
      const step = Math.min(from + Math.floor(seconds * perSecond), this.length);
      if (step !== this.step) this.showWalk(step);
      return step < this.length;
    });
  }

  playPile() {
    const from = Math.sqrt((this.piled % WALKS) / WALKS);
    this.toggle("pile", (seconds) => {
      // Slow at first, so that single walks can be seen to land.
      this.showPile(Math.min(Math.floor(WALKS * (from + seconds / PILE_SECONDS) ** 2), WALKS));
      return this.piled < WALKS;
    });
  }

  toggle(action, step) {
    if (this.players[action]) return this.halt(action);
    this.button(action).ariaPressed = "true";
    this.players[action] = animate((seconds) => {
      const goesOn = step(seconds);
      if (!goesOn) this.halt(action);
      return goesOn;
    });
  }

  stop() {
    this.halt();
    clearTimeout(this.timer);
  }

  halt(...actions) {
    for (const action of actions.length ? actions : Object.keys(this.players)) {
      this.players[action]?.stop();
      delete this.players[action];
      this.button(action).ariaPressed = "false";
    }
  }
}

function withRanges({ layout }, across, upward) {
  return { xaxis: { ...layout.xaxis, range: across }, yaxis: { ...layout.yaxis, range: upward } };
}
