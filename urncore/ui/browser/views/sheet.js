// The file's first and last rows, with the columns in use coloured. Every cell is set as text.

import { around, element, find, findAll } from "../shared/dom.js";
import { mount } from "../shared/mount.js";

const ROLES = { price: "Price", time: "Time", symbol: "Instrument" };

/**
 * @typedef {{place: number, name: string, role: keyof typeof ROLES | null}} Column
 * @typedef {{columns: Column[], first: string[][], last: string[][], gap: boolean}} Data From `ui/steps/prices.py`.
 */

class Sheet {
  /** @type {Column[]} */
  columns = [];
  content = "";

  /** @param {HTMLElement} root */
  constructor(root) {
    this.table = /** @type {HTMLTableElement} */ (find(root, "table"));
    this.frame = find(root, ".cells");
    this.table.onclick = (event) => {
      const column = this.columnOf(event);
      if (column) this.send(column.place);
    };
    this.table.onpointerover = (event) => this.point(this.columnOf(event));
    this.table.onpointerleave = () => this.point();
  }

  /** @param {Component<Data>} component */
  update({ data, setTriggerValue }) {
    this.send = (place) => setTriggerValue("answer", place);
    const { columns, first, last, gap } = data;
    const content = JSON.stringify([columns, first, last]);
    if (content === this.content) return;
    Object.assign(this, { content, columns });
    const focused = findAll(this.table, "th button").findIndex((button) => button === document.activeElement);
    const between = gap ? [columns.map(() => "⋮")] : [];
    this.table.tHead.replaceChildren(this.row("th", columns.map((column) => this.heading(column))));
    this.table.tBodies[0].replaceChildren(...[...first, ...between, ...last].map((cells) => this.row("td", cells)));
    findAll(this.table, "th button")[focused]?.focus();
    this.reveal(find(this.table, "th.price"));
  }

  /** @param {Column} column */
  heading({ name, role }) {
    return element("button", { title: name, ariaLabel: role ? `${name}: ${ROLES[role]}` : `Use ${name} as the price` }, name);
  }

  /** @type {(tag: "th" | "td", contents: (Node | string)[]) => HTMLElement} */
  row(tag, contents) {
    return element("tr", {}, ...contents.map((content, index) => element(tag, { className: this.columns[index].role ?? "" }, content)));
  }

  /** @param {Event} event */
  columnOf(event) {
    return this.columns[/** @type {HTMLTableCellElement} */ (around(event, "th, td"))?.cellIndex];
  }

  point(column) {
    for (const row of this.table.rows) {
      for (const cell of row.cells) cell.classList.toggle("pointed", this.columns[cell.cellIndex] === column);
    }
  }

  reveal(cell) {
    if (!cell) return;
    const [box, frame] = [cell.getBoundingClientRect(), this.frame.getBoundingClientRect()];
    if (box.right > frame.right || box.left < frame.left) this.frame.scrollLeft += box.right - frame.right + 40;
  }
}

export default (component) => mount(component, Sheet);
