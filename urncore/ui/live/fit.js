// κ dragged over the visitor's own data. Python sends the urn's curves at every κ; this only picks and draws them.

class FitView {
  constructor(root, paint) {
    Object.assign(this, { root, paint, range: root.querySelector("input"), best: root.querySelector("button") });
    this.range.oninput = () => (this.request ??= requestAnimationFrame(() => this.render()));
    this.best.onclick = () => this.reset();
  }

  update({ data }) {
    const changed = data.id !== this.data?.id;
    this.data = data;
    // The product's own words, with their terms marked.
    if (changed) this.root.querySelector("[data-text=histogram]").innerHTML = data.charts.histogram.heading;
    if (changed) this.reset();
    else this.render();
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
    for (const [name, { figure, x, y }] of Object.entries(charts)) {
      const urn = { y: y[frame], ...(x && { x: x[frame] }) };
      this.paint(this.root.querySelector(`[data-chart=${name}]`), figure, { data: { [figure.data.length - 1]: urn } });
    }
  }

  stop() {
    this.request = cancelAnimationFrame(this.request);
  }
}

export default (component) => mount(component, FitView);
