// The file's first and last rows, with the columns in use coloured. Every cell is set as text.

import { mount } from "../shared/mount.js";

const ROLES = { price: "Price", time: "Time", symbol: "Instrument" };

class Sheet {
  constructor(root) {
    Object.assign(this, { table: root.querySelector("table"), frame: root.querySelector(".cells") });
    this.table.onclick = ({ target }) => {
      const column = this.columnOf(target);
      if (column) this.send(column.place);
    };
    this.table.onpointerover = ({ target }) => this.point(this.columnOf(target));
    this.table.onpointerleave = () => this.point();
  }

  update({ data, setTriggerValue }) {
    this.send = (place) => setTriggerValue("answer", place);
    const { columns, first, last, gap } = data;
    const content = JSON.stringify([columns, first, last]);
    if (content === this.content) return;
    Object.assign(this, { content, columns });
    const focused = this.table.contains(document.activeElement) && document.activeElement.parentElement.cellIndex;
    const between = gap ? [columns.map(() => "⋮")] : [];
    this.table.tHead.replaceChildren(this.row("th", columns.map((column) => this.heading(column))));
    this.table.tBodies[0].replaceChildren(...[...first, ...between, ...last].map((cells) => this.row("td", cells)));
    if (focused !== false) this.table.tHead.rows[0].cells[focused]?.firstChild.focus();
    this.reveal(this.table.querySelector("th.price"));
  }

  heading({ name, role }) {
    const button = Object.assign(document.createElement("button"), { textContent: name, title: name });
    button.ariaLabel = role ? `${name}: ${ROLES[role]}` : `Use ${name} as the price`;
    return button;
  }

  row(tag, contents) {
    const row = document.createElement("tr");
    contents.forEach((content, index) => {
      const cell = row.appendChild(document.createElement(tag));
      cell.className = this.columns[index].role ?? "";
      cell.append(content);
    });
    return row;
  }

  columnOf(target) {
    return this.columns[target.closest("th, td")?.cellIndex];
  }

  point(column) {
    for (const cell of this.table.querySelectorAll("th, td")) cell.classList.toggle("pointed", this.columns[cell.cellIndex] === column);
  }

  reveal(cell) {
    if (!cell) return;
    const [box, frame] = [cell.getBoundingClientRect(), this.frame.getBoundingClientRect()];
    if (box.right > frame.right || box.left < frame.left) this.frame.scrollLeft += box.right - frame.right + 40;
  }

  stop() {}
}

export default (component) => mount(component, Sheet);
