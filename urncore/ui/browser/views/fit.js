// κ dragged over the visitor's own data. Python sends the urn's curves at every κ; this only picks and draws them.

import { nearest } from "../shared/controls.js";
import { find, findButton, findChart, findInput, findInputs } from "../shared/dom.js";
import { mount } from "../shared/mount.js";

/**
 * @typedef {object} Data From `fit_sweep` in `charts/sweeps.py`.
 * @property {string} id Changes with the fit.
 * @property {number[]} kappas
 * @property {number} best The index of the posterior's mean.
 * @property {string[]} labels
 * @property {string[]} likelihoods
 * @property {string} urn
 * @property {string} lags
 * @property {Record<string, {title: string, heading: string, figure: Figure, x?: number[][], y: number[][]}>} charts
 */

class FitView {
  /** @type {Data} */
  data;
  lags = "";
  frameRequest = 0;

  /**
   * @param {HTMLElement} root
   * @param {Paint} paint
   */
  constructor(root, paint) {
    this.root = root;
    this.paint = paint;
    this.range = findInput(root, "[type=range]");
    this.best = findButton(root, "best");
    this.range.oninput = () => (this.frameRequest ||= requestAnimationFrame(() => this.render()));
    this.best.onclick = () => this.reset();
    addEventListener("urncore-stop", () => root.isConnected && this.reset());
    for (const choice of findInputs(root, "[name=lags]")) {
      choice.onchange = () => {
        this.lags = choice.value;
        this.setTriggerValue("answer", this.lags);
        this.render();
      };
    }
  }

  /** @param {Component<Data>} component */
  update({ data, setTriggerValue }) {
    const changed = data.id !== this.data?.id;
    if (changed || data.lags !== this.data.lags) this.lags = data.lags;
    this.data = data;
    this.setTriggerValue = setTriggerValue;
    find(this.root, ".options").hidden = !data.charts.step_autocorrelation;
    if (!changed) return this.render();
    // The product's own words, with their terms marked.
    find(this.root, "[data-text=histogram]").innerHTML = data.charts.block_histogram.heading;
    find(this.root, "[data-text=urn]").innerHTML = data.urn;
    this.reset();
  }

  reset() {
    this.range.valueAsNumber = this.data.kappas[this.data.best];
    this.render();
  }

  render() {
    this.stop();
    const { kappas, labels, likelihoods, charts, best } = this.data;
    const frame = nearest(kappas, this.range.valueAsNumber);
    this.range.ariaValueText = labels[frame];
    find(this.root, "[data-number=kappa]").textContent = labels[frame];
    find(this.root, "[data-number=likelihood]").textContent = frame === best ? "(the mean)" : likelihoods[frame];
    this.best.disabled = frame === best;
    findInput(this.root, `[value=${this.lags}]`).checked = true;
    const { posterior, block_histogram } = charts;
    const autocorrelation = (this.lags === "steps" && charts.step_autocorrelation) || charts.autocorrelation;
    for (const [name, { title, figure, x, y }] of Object.entries({ posterior, block_histogram, autocorrelation })) {
      const urn = { y: y[frame], ...(x && { x: x[frame] }) };
      const chart = findChart(this.root, name);
      chart.dataset.title = name === "posterior" ? title : `${title}, at κ = ${labels[frame]}`;
      this.paint(chart, figure, { data: { [figure.data.length - 1]: urn } });
    }
  }

  stop() {
    cancelAnimationFrame(this.frameRequest);
    this.frameRequest = 0;
  }
}

export default (component) => mount(component, FitView);
