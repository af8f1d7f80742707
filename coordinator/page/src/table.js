// A table that sorts, and holds one page of rows, so that a thousand cost no more than a few.
// One that is too wide for its place shows each row as a card, so nothing is ever cut off.

/** @import { Fraction } from "./fraction.js" */
import { create, find, setCount, setOptions, setText } from "./dom.js";
import { whole } from "./format.js";
import { compareFractions } from "./fraction.js";

/** @typedef {string | number | Fraction | null} Key */

/**
 * @template Row
 * @typedef {object} Column
 * @property {string} title
 * @property {"name" | "words" | "state" | "number" | "mean" | "count"} kind Its class in the styles.
 * @property {(row: Row) => string} text
 * @property {(row: Row) => Key} [order] What it sorts by, if it does.
 * @property {(row: Row) => string} [link]
 * @property {(row: Row) => string} [note] A line under the link.
 */

/** Puts node2 before node10. */
export const BY_NAME = new Intl.Collator("en", { numeric: true });

/**
 * @param {Key} a
 * @param {Key} b
 */
function compare(a, b) {
  if (typeof a === "object" && typeof b === "object") return compareFractions(a, b);
  return typeof a === "number" && typeof b === "number" ? a - b : BY_NAME.compare(`${a}`, `${b}`);
}

/** @template Row */
export class Table {
  #scroller = create("div", "", "scroller");
  #headings = create("tr");
  #body = create("tbody");
  #pager = create("p", "", "pager");
  #range = create("span", "", "range");
  #previous = create("button", "Previous");
  #next = create("button", "Next");
  /** @type {Column<Row>[]} */
  #columns = [];
  /** @type {Row[]} */
  #rows = [];
  /** @type {{ place: number, sign: number } | null} */
  #sorting = null;
  #page = 0;
  /** The subject and the columns that the sorting and the page belong to. */
  #identity = "";
  /** In pixels, once the rows have been too wide. It only grows, so that the layout stays put. */
  #widthNeeded = 0;
  #pageSize;
  #classOf;

  /**
   * @param {string} id The element to fill.
   * @param {number} pageSize
   * @param {(row: Row) => string} classOf
   */
  constructor(id, pageSize, classOf = () => "") {
    this.#pageSize = pageSize;
    this.#classOf = classOf;
    const table = create("table");
    table.createTHead().append(this.#headings);
    table.append(this.#body);
    this.#scroller.append(table);
    this.#pager.append(this.#range, this.#previous, this.#next);
    find(id, HTMLElement).append(this.#scroller, this.#pager);
    new ResizeObserver(() => requestAnimationFrame(() => this.#fit())).observe(this.#scroller);
    this.#previous.addEventListener("click", () => this.turnTo(this.#page - 1));
    this.#next.addEventListener("click", () => this.turnTo(this.#page + 1));
  }

  /**
   * @param {Column<Row>[]} columns
   * @param {Row[]} rows
   * @param {string} subject What the rows are about. Another starts unsorted, on its first page.
   */
  show(columns, rows, subject = "") {
    const identity = JSON.stringify([subject, columns.map(({ title, kind }) => [title, kind])]);
    [this.#columns, this.#rows] = [columns, rows];
    if (identity !== this.#identity) {
      [this.#identity, this.#sorting, this.#page, this.#widthNeeded] = [identity, null, 0, 0];
      this.#headings.replaceChildren(
        ...columns.map((column, place) => this.#heading(column, place)),
      );
      this.#body.replaceChildren();
    }
    this.turnTo(this.#page);
  }

  /** @param {number} wanted The page, from 0. */
  turnTo(wanted) {
    const rows = this.#sorted();
    const pages = Math.max(1, Math.ceil(rows.length / this.#pageSize));
    this.#page = Math.max(0, Math.min(wanted, pages - 1));
    // The last page is full too.
    const start = Math.max(0, Math.min(this.#page * this.#pageSize, rows.length - this.#pageSize));
    const shown = rows.slice(start, start + this.#pageSize);
    while (this.#body.rows.length > shown.length) this.#body.deleteRow(-1);
    shown.forEach((row, index) =>
      this.#fill(this.#body.rows[index] ?? this.#body.insertRow(), row),
    );

    this.#headings.hidden = rows.length === 0;
    this.#pager.hidden = pages === 1;
    setText(
      this.#range,
      `${whole(start + 1)} to ${whole(start + shown.length)} of ${whole(rows.length)}`,
    );
    // A button that is truly disabled drops the keyboard's focus.
    this.#previous.ariaDisabled = `${this.#page === 0}`;
    this.#next.ariaDisabled = `${this.#page === pages - 1}`;
    this.#fit();
  }

  #fit() {
    const scroller = this.#scroller;
    if (scroller.clientWidth >= this.#widthNeeded) scroller.classList.remove("cards");
    if (scroller.scrollWidth <= scroller.clientWidth) return;
    this.#widthNeeded = Math.max(this.#widthNeeded, scroller.scrollWidth);
    scroller.classList.add("cards");
  }

  /** @param {(row: Row) => boolean} isWanted */
  turnToRow(isWanted) {
    this.turnTo(Math.floor(this.#sorted().findIndex(isWanted) / this.#pageSize));
  }

  #sorted() {
    const { place, sign } = this.#sorting ?? { place: -1, sign: 0 };
    const order = this.#columns[place]?.order;
    if (!order) return this.#rows;
    const keyed = this.#rows.map((row) => ({ row, key: order(row) }));
    return keyed.sort((a, b) => sign * compare(a.key, b.key)).map(({ row }) => row);
  }

  /**
   * @param {Column<Row>} column
   * @param {number} place
   */
  #heading({ title, kind, order }, place) {
    if (!order) return create("th", title, kind);
    const [heading, button] = [create("th", "", kind), create("button", title)];
    heading.append(button);
    button.addEventListener("click", () => {
      // A column of numbers starts with its largest.
      const firstSign = ["number", "mean", "count"].includes(kind) ? -1 : 1;
      this.#sorting = {
        place,
        sign: this.#sorting?.place === place ? -this.#sorting.sign : firstSign,
      };
      for (const other of this.#headings.cells) other.ariaSort = null;
      heading.ariaSort = this.#sorting.sign > 0 ? "ascending" : "descending";
      this.turnTo(0);
    });
    return heading;
  }

  /**
   * @param {HTMLTableRowElement} line
   * @param {Row} row
   */
  #fill(line, row) {
    line.className = this.#classOf(row);
    this.#columns.forEach(({ title, kind, text, link, note }, place) => {
      const cell = line.cells[place] ?? line.appendChild(create("td", "", kind));
      cell.dataset["title"] = title;
      if (link) {
        const anchor = cell.querySelector("a") ?? cell.appendChild(create("a"));
        anchor.href = link(row);
        setOptions(anchor, text(row));
        if (note)
          setText(cell.querySelector("small") ?? cell.appendChild(create("small")), note(row));
      } else if (kind === "count") {
        setCount(cell, text(row));
      } else {
        setText(cell, text(row));
      }
    });
  }
}
