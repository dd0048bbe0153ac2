// Compare's table. Its order and its scroll outlast a visit to another page. Every cell is set as text.

import { element, find, findAll } from "../shared/dom.js";
import { mount } from "../shared/mount.js";

const BATCH = 200; // rows drawn at a time, as the table is scrolled
const LONG_CELL = 26; // characters. A longer cell may wrap, so that the table fits a laptop

/**
 * @typedef {{id: string, group: string, cells: string[], p: number | null, mark: [number, number, number, string] | null}} Row
 * @typedef {object} Data From `ui/compare/table.py`.
 * @property {string} id Changes with the files.
 * @property {{name: string, help: string}[]} columns
 * @property {Row[]} rows
 * @property {number} pictured The column that has the marks.
 * @property {number} reach Of their axis.
 * @property {string | null} opened The id of the row that was opened last.
 */

/** How the table was left: the column that it is sorted by, which way, and how far it was scrolled and drawn. */
const kept = { id: "", column: /** @type {number | null} */ (null), sign: 1, scroll: 0, drawn: BATCH };

class Ranking {
  static drawsCharts = false;
  /** @type {Data} */
  data;
  /** @type {Row[]} */
  rows = [];
  drawn = 0;
  content = "";

  /** @param {HTMLElement} root */
  constructor(root) {
    this.table = /** @type {HTMLTableElement} */ (find(root, "table"));
    this.frame = find(root, ".cells");
    this.frame.onscroll = () => {
      if (!this.frame.offsetParent) return;
      kept.scroll = this.frame.scrollTop;
      if (this.frame.scrollHeight - this.frame.scrollTop < 3 * this.frame.clientHeight) this.drawUpTo(this.drawn + BATCH);
    };
  }

  /** @param {Component<Data>} component */
  update({ data, setTriggerValue }) {
    if (kept.id !== data.id) Object.assign(kept, { id: data.id, column: null, scroll: 0, drawn: BATCH });
    this.data = data;
    this.open = (id) => setTriggerValue("answer", id);
    const content = JSON.stringify(data);
    if (content !== this.content) this.render();
    this.content = content;
  }

  // Up, then down, and then the ranking again.
  sortBy(column) {
    if (kept.column !== column) Object.assign(kept, { column, sign: 1 });
    else if (kept.sign > 0) kept.sign = -1;
    else kept.column = null;
    Object.assign(kept, { scroll: 0, drawn: BATCH });
    this.render();
    findAll(this.table.tHead, "button")[column].focus();
  }

  sorted() {
    const { column, sign } = kept;
    if (column === null) return this.data.rows;
    const { compare } = new Intl.Collator("en", { numeric: true });
    const text = ({ cells }) => cells[column].replaceAll(",", "");
    const number = column === this.data.pictured ? ({ mark }) => mark?.[0] : this.data.columns[column].name === "p" && (({ p }) => p);
    const order = number ? (a, b) => number(a) - number(b) : (a, b) => compare(text(a), text(b));
    // Empty cells come last either way.
    return [...this.data.rows].sort((a, b) => Number(!text(a)) - Number(!text(b)) || sign * order(a, b));
  }

  render() {
    this.table.tHead.replaceChildren(element("tr", {}, ...this.data.columns.map((column, index) => this.heading(column, index))));
    this.table.tBodies[0].replaceChildren();
    Object.assign(this, { rows: this.sorted(), drawn: 0 });
    this.drawUpTo(Math.max(kept.drawn, BATCH));
    const { scroll } = kept;
    requestAnimationFrame(() => (this.frame.scrollTop = scroll));
  }

  drawUpTo(count) {
    const body = this.table.tBodies[0];
    for (; this.drawn < Math.min(count, this.rows.length); this.drawn++) {
      const row = this.rows[this.drawn];
      if (kept.column === null && row.group !== this.rows[this.drawn - 1]?.group) {
        body.append(element("tr", { className: "group" }, element("th", { colSpan: row.cells.length }, element("span", {}, row.group))));
      }
      body.append(this.line(row));
    }
    kept.drawn = this.drawn;
  }

  /** @param {Row} row */
  line({ id, cells: [name, ...texts], mark }) {
    const { opened, pictured, reach } = this.data;
    const link = element("button", { title: `Open ${name} on Fit`, onclick: () => this.open(id) }, name);
    const cells = texts.map((text) => element("td", { className: text.length > LONG_CELL ? "wordy" : "" }, text));
    if (mark) cells[pictured - 1].prepend(picture(mark, reach));
    return element("tr", { ariaCurrent: id === opened ? "true" : null }, element("th", { scope: "row" }, link), ...cells);
  }

  heading({ name, help }, index) {
    const { column, sign } = kept;
    const ariaSort = column === index ? (sign > 0 ? "ascending" : "descending") : null;
    return element("th", { ariaSort }, element("button", { title: help, onclick: () => this.sortBy(index) }, name));
  }
}

// A dot on its interval, on an axis from −reach to reach.
function picture([value, low, high, colour], reach) {
  const place = (figure) => `${50 + 50 * Math.max(Math.min(figure / reach, 1), -1)}%`;
  const drawn = element("span", { className: "mark" });
  drawn.style.cssText = `--at: ${place(value)}; --low: ${place(low)}; --high: ${place(high)}; color: ${colour}`;
  return drawn;
}

export default (component) => mount(component, Ranking);
