// Compare's table. Its order and its scroll outlast a visit to another page. Every cell is set as text.

import { mount } from "../shared/mount.js";

const BATCH = 200; // rows drawn at a time, as the table is scrolled
const LONG_CELL = 26; // characters. A longer cell may wrap, so that the table fits a laptop

class Ranking {
  static drawsCharts = false;

  constructor(root) {
    Object.assign(this, { table: root.querySelector("table"), frame: root.querySelector(".cells") });
    this.frame.onscroll = () => {
      if (!this.frame.offsetParent) return;
      this.kept.scroll = this.frame.scrollTop;
      if (this.frame.scrollHeight - this.frame.scrollTop < 3 * this.frame.clientHeight) this.drawUpTo(this.drawn + BATCH);
    };
  }

  update({ data, setTriggerValue }) {
    if (window.urncoreRanking?.id !== data.id) window.urncoreRanking = { id: data.id, column: null, scroll: 0, drawn: BATCH };
    Object.assign(this, { data, kept: window.urncoreRanking, open: (id) => setTriggerValue("answer", id) });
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
    Object.assign(kept, { scroll: 0, drawn: BATCH });
    this.render();
    this.table.tHead.querySelectorAll("button")[column].focus();
  }

  sorted() {
    const { column, sign } = this.kept;
    if (column === null) return this.data.rows;
    const { compare } = new Intl.Collator("en", { numeric: true });
    const text = ({ cells }) => cells[column].replaceAll(",", "");
    const number = column === this.data.pictured ? ({ mark }) => mark?.[0] : this.data.columns[column].name === "p" && (({ p }) => p);
    const order = number ? (a, b) => number(a) - number(b) : (a, b) => compare(text(a), text(b));
    // Empty cells come last either way.
    return [...this.data.rows].sort((a, b) => !text(a) - !text(b) || sign * order(a, b));
  }

  render() {
    this.table.tHead.replaceChildren(element("tr", {}, ...this.data.columns.map((column, index) => this.heading(column, index))));
    this.table.tBodies[0].replaceChildren();
    Object.assign(this, { rows: this.sorted(), drawn: 0 });
    this.drawUpTo(Math.max(this.kept.drawn, BATCH));
    const { scroll } = this.kept;
    requestAnimationFrame(() => (this.frame.scrollTop = scroll));
  }

  drawUpTo(count) {
    const body = this.table.tBodies[0];
    for (; this.drawn < Math.min(count, this.rows.length); this.drawn++) {
      const row = this.rows[this.drawn];
      if (this.kept.column === null && row.group !== this.rows[this.drawn - 1]?.group) {
        body.append(element("tr", { className: "group" }, element("th", { colSpan: row.cells.length }, element("span", {}, row.group))));
      }
      body.append(this.line(row));
    }
    this.kept.drawn = this.drawn;
  }

  line({ id, cells: [name, ...texts], mark }) {
    const { opened, pictured, reach } = this.data;
    const link = element("button", { title: `Open ${name} on Fit`, onclick: () => this.open(id) }, name);
    const cells = texts.map((text) => element("td", { className: text.length > LONG_CELL ? "wordy" : "" }, text));
    if (mark) cells[pictured - 1].prepend(picture(mark, reach));
    return element("tr", { ariaCurrent: id === opened ? "true" : null }, element("th", { scope: "row" }, link), ...cells);
  }

  heading({ name, help }, index) {
    const { column, sign } = this.kept;
    const ariaSort = column === index ? (sign > 0 ? "ascending" : "descending") : null;
    return element("th", { ariaSort }, element("button", { title: help, onclick: () => this.sortBy(index) }, name));
  }

  stop() {}
}

// A dot on its interval, on an axis from −reach to reach.
function picture([value, low, high, colour], reach) {
  const place = (figure) => `${50 + 50 * Math.max(Math.min(figure / reach, 1), -1)}%`;
  const drawn = element("span", { className: "mark" });
  drawn.style.cssText = `--at: ${place(value)}; --low: ${place(low)}; --high: ${place(high)}; color: ${colour}`;
  return drawn;
}

function element(tag, properties, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

export default (component) => mount(component, Ranking);
