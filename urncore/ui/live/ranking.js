// Compare's table. Its order and its scroll outlast a visit to another page. Every cell is set as text.

class Ranking {
  constructor(root) {
    Object.assign(this, { table: root.querySelector("table"), frame: root.querySelector(".cells") });
    this.frame.onscroll = () => this.frame.offsetParent && (this.kept.scroll = this.frame.scrollTop);
  }

  update({ data, setTriggerValue }) {
    if (window.urncoreRanking?.id !== data.id) window.urncoreRanking = { id: data.id, column: null, scroll: 0 };
    Object.assign(this, { data, kept: window.urncoreRanking, open: (place) => setTriggerValue("answer", place) });
    const content = JSON.stringify(data);
    if (content !== this.content) this.render();
    this.content = content;
  }

  // Up, then down, and then the ranking again.
  sortBy(column) {
    const { kept } = this;
    if (kept.column !== column) Object.assign(kept, { column, sign: 1 });
    else if (kept.sign > 0) kept.sign = -1;
    else kept.column = null;
    kept.scroll = 0;
    this.render();
    this.table.tHead.querySelectorAll("button")[column].focus();
  }

  sorted() {
    const { column, sign } = this.kept;
    if (column === null) return this.data.rows;
    const { compare } = new Intl.Collator("en", { numeric: true });
    const text = ({ cells }) => cells[column].replaceAll(",", "");
    // Empty cells come last either way.
    return [...this.data.rows].sort((a, b) => !text(a) - !text(b) || sign * compare(text(a), text(b)));
  }

  render() {
    const { columns, opened } = this.data;
    this.table.tHead.replaceChildren(element("tr", {}, ...columns.map((column, index) => this.heading(column, index))));
    const lines = [];
    let group = null;
    for (const row of this.sorted()) {
      if (this.kept.column === null && row.group !== group) {
        group = row.group;
        lines.push(element("tr", { className: "group" }, element("th", { colSpan: columns.length }, element("span", {}, group))));
      }
      const [name, ...cells] = row.cells;
      const link = element("button", { title: `Open ${name} on Fit`, onclick: () => this.open(row.place) }, name);
      const ariaCurrent = row.place === opened ? "true" : null;
      lines.push(element("tr", { ariaCurrent }, element("th", { scope: "row" }, link), ...cells.map((cell) => element("td", {}, cell))));
    }
    this.table.tBodies[0].replaceChildren(...lines);
    const { scroll } = this.kept;
    requestAnimationFrame(() => (this.frame.scrollTop = scroll));
  }

  heading({ name, help }, index) {
    const { column, sign } = this.kept;
    const ariaSort = column === index ? (sign > 0 ? "ascending" : "descending") : null;
    return element("th", { ariaSort }, element("button", { title: help, onclick: () => this.sortBy(index) }, name));
  }

  stop() {}
}

function element(tag, properties, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

export default (component) => mount(component, Ranking);
