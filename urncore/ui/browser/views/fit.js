// κ dragged over the visitor's own data. Python sends the urn's curves at every κ; this only picks and draws them.

import { nearest } from "../shared/controls.js";
import { mount } from "../shared/mount.js";

class FitView {
  constructor(root, paint) {
    Object.assign(this, { root, paint, range: root.querySelector("input"), best: root.querySelector("button") });
    this.range.oninput = () => (this.request ??= requestAnimationFrame(() => this.render()));
    this.best.onclick = () => this.reset();
    addEventListener("urncore-stop", () => root.isConnected && this.reset());
    for (const choice of root.querySelectorAll("[name=lags]")) {
      choice.onchange = () => {
        this.send((this.lags = choice.value));
        this.render();
      };
    }
  }

  update({ data, setTriggerValue }) {
    const changed = data.id !== this.data?.id;
    if (changed || data.lags !== this.data.lags) this.lags = data.lags;
    Object.assign(this, { data, send: (lags) => setTriggerValue("answer", lags) });
    this.root.querySelector(".options").hidden = !data.charts.step_autocorrelation;
    if (!changed) return this.render();
    // The product's own words, with their terms marked.
    this.root.querySelector("[data-text=histogram]").innerHTML = data.charts.block_histogram.heading;
    this.root.querySelector("[data-text=urn]").innerHTML = data.urn;
    this.reset();
  }

  reset() {
    this.range.value = this.data.kappas[this.data.best];
    this.render();
  }

  render() {
    this.stop();
    const { kappas, labels, likelihoods, charts, best } = this.data;
    const frame = nearest(kappas, this.range.valueAsNumber);
    this.range.ariaValueText = labels[frame];
    this.root.querySelector("[data-number=kappa]").textContent = labels[frame];
    this.root.querySelector("[data-number=likelihood]").textContent = frame === best ? "(the mean)" : likelihoods[frame];
    this.best.disabled = frame === best;
    this.root.querySelector(`[value=${this.lags}]`).checked = true;
    const { posterior, block_histogram } = charts;
    const autocorrelation = (this.lags === "steps" && charts.step_autocorrelation) || charts.autocorrelation;
    for (const [name, { title, figure, x, y }] of Object.entries({ posterior, block_histogram, autocorrelation })) {
      const urn = { y: y[frame], ...(x && { x: x[frame] }) };
      const element = this.root.querySelector(`[data-chart=${name}]`);
      element.dataset.title = name === "posterior" ? title : `${title}, at κ = ${labels[frame]}`;
      this.paint(element, figure, { data: { [figure.data.length - 1]: urn } });
    }
  }

  stop() {
    this.request = cancelAnimationFrame(this.request);
  }
}

export default (component) => mount(component, FitView);
