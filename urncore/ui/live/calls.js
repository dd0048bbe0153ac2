// The cost of a round trip, dragged or typed. The words come from Python; this picks them, and moves the cost's lines.

class CallsView {
  constructor(root, paint) {
    const [range, box] = root.querySelectorAll("input");
    Object.assign(this, { root, paint, range, box, reset: root.querySelector("button") });
    range.oninput = () => this.show(this.dragged());
    range.onchange = () => this.send(this.dragged().cost);
    box.onchange = () => this.typed();
    this.reset.onclick = () => this.send(null);
  }

  update({ data, setTriggerValue }) {
    this.data = data;
    this.send = (cost) => setTriggerValue("change", { cost });
    this.range.max = data.frames.at(-1).cost;
    Object.assign(this.reset, { textContent: data.reset, disabled: !data.given });
    this.write("unit", data.unit);
    this.write("caveat", data.caveat);
    if (this.range.matches(":active")) return this.show(this.dragged());
    this.range.value = data.current.cost ?? 0;
    this.show(data.current);
  }

  dragged() {
    const { frames } = this.data;
    return frames[nearest(frames.map(({ cost }) => cost), this.range.valueAsNumber)];
  }

  typed() {
    const cost = this.box.valueAsNumber;
    if (this.box.value === "" && !this.box.validity.badInput) this.send(null);
    else if (Number.isFinite(cost) && cost >= 0) this.send(cost);
    else this.write("source", "A cost must be a number, zero or more.");
  }

  write(name, text) {
    this.root.querySelector(`[data-text=${name}]`).textContent = text;
  }

  show({ cost, source, headline, summary, figures }) {
    this.write("headline", headline);
    this.write("summary", summary);
    this.write("source", `Per round trip (${source}).`);
    this.box.value = cost === null ? "" : Number(cost.toPrecision(this.data.given ? 6 : 3));
    this.root.querySelectorAll(".figures > div").forEach(({ children: [label, value, detail] }, index) => {
      const figure = figures[index];
      [label.textContent, value.textContent, detail.textContent] = [figure.label, figure.value, figure.detail];
    });
    for (const chart of Object.values(this.data.charts)) this.draw(chart, cost);
  }

  draw({ key, title, caption, figure }, cost) {
    const element = this.root.querySelector(`[data-chart=${key}]`);
    element.previousElementSibling.textContent = title;
    element.nextElementSibling.textContent = element.ariaLabel = caption;
    const roundTrips = figure.data.at(-1).customdata;
    const line = roundTrips && { y: roundTrips.map((count) => count * cost), visible: cost !== null };
    this.paint(element, figure, { data: { [figure.data.length - 1]: line } });
  }

  stop() {}
}

export default (component) => mount(component, CallsView);
