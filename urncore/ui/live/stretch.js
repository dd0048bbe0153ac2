// The prices, with a stretch to drag. Its ends go to Python as shares of the plot's width.

const SHORTEST_STRETCH = 0.01;

class Stretch {
  constructor(root, paint) {
    const [test, whole] = root.querySelectorAll("button");
    const [area, chart, band] = [".picking", "[data-chart]", ".picked"].map((query) => root.querySelector(query));
    Object.assign(this, { root, paint, test, whole, area, chart, band });
    // Plotly covers the page while it handles a press, so the press is kept from it.
    for (const type of ["mousedown", "touchstart"]) area.addEventListener(type, (event) => event.stopPropagation(), { capture: true, passive: true });
    area.onpointerdown = (event) => this.begin(event);
    area.onpointermove = (event) => this.from !== null && this.show([this.from, this.shareAt(event)]);
    area.onpointerup = area.onpointercancel = () => (this.from = null);
    test.onclick = () => this.send(this.ends);
    whole.onclick = () => this.send([]);
    this.from = null;
  }

  update({ data, setTriggerValue }) {
    const changed = data.caption !== this.data?.caption;
    Object.assign(this, { data, send: (ends) => setTriggerValue("answer", ends) });
    this.root.querySelector("[data-text=caption]").textContent = this.chart.ariaLabel = data.caption;
    this.chart.dataset.margin = JSON.stringify({ l: data.left, t: 8 });
    this.whole.hidden = !data.cut;
    this.paint(this.chart, data.figure);
    if (changed) this.show([0, 0]);
  }

  plot() {
    const { width, margin } = this.chart.layout;
    return { left: margin.l, width: width - margin.l - margin.r };
  }

  shareAt({ clientX }) {
    const { left, width } = this.plot();
    return Math.min(Math.max((clientX - this.chart.getBoundingClientRect().left - left) / width, 0), 1);
  }

  begin(event) {
    if (!this.data.pickable || !this.chart.layout) return;
    this.area.setPointerCapture(event.pointerId);
    this.from = this.shareAt(event);
    this.show([this.from, this.from]);
  }

  show(ends) {
    const [start, end] = (this.ends = [Math.min(...ends), Math.max(...ends)]);
    const picked = end - start >= SHORTEST_STRETCH;
    this.band.hidden = this.test.hidden = !picked;
    this.root.querySelector("[data-text=hint]").hidden = picked || !this.data.pickable;
    if (!picked) return;
    const { left, width } = this.plot();
    Object.assign(this.band.style, { left: `${left + start * width}px`, width: `${(end - start) * width}px` });
  }

  stop() {}
}

export default (component) => mount(component, Stretch);
