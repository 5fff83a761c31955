// A sortable table that builds only the page of rows on view.

import { button, html } from "./dom.js";
import { grouped } from "./text.js";

/** @import { Child } from "./dom.js" */

/**
 * @template Row
 * @typedef {object} Column
 * @property {string} title
 * @property {(row: Row) => number | string} value What it sorts by.
 * @property {(row: Row) => Child} [show] The cell, if not the value.
 * @property {number} [width] In pixels. The column without one takes the rest and is the row's link.
 * @property {boolean} [text] Aligned left, and sorted upward first.
 * @property {string} [hint]
 */

/** More than fill a tall screen; the rest of a page scrolls. */
const PAGE_ROWS = 100;
const NATURAL_ORDER = new Intl.Collator("en", { numeric: true });

/** @template Row */
export class Table {
  #columns;
  #rows;
  #address;
  #isMissed;
  #shown;
  #sort;
  #page = 0;
  #body = html("tbody", {});
  #scroller = html("div", { class: "scroller" });
  #range = html("span", {});
  #previous = button("‹", () => this.#turnTo(this.#page - 1), { "aria-label": "Previous page" });
  #next = button("›", () => this.#turnTo(this.#page + 1), { "aria-label": "Next page" });
  #heads;
  /** @type {(row: Row) => boolean} */
  #keep = () => true;

  /**
   * @param {Column<Row>[]} columns
   * @param {Row[]} rows
   * @param {(row: Row) => string} address Where a click on a row leads.
   * @param {string} sortBy The title of a column.
   * @param {(row: Row) => boolean} isMissed Whether a row misses a limit.
   */
  constructor(columns, rows, address, sortBy, isMissed = () => false) {
    this.#isMissed = isMissed;
    this.#columns = columns;
    this.#shown = this.#rows = rows;
    this.#address = address;
    this.#sort = { column: -1, ascending: false };
    this.#heads = columns.map(({ title, width, text, hint }, index) => {
      const attributes = { class: text ? "" : "number", style: width ? `width: ${width}px` : "" };
      return html(
        "th",
        attributes,
        button(title, () => this.#sortBy(index), { title: hint ?? "" }),
      );
    });
    const table = html("table", {}, html("thead", {}, html("tr", {}, ...this.#heads)), this.#body);
    const pager = html("div", { class: "pager" }, this.#range, this.#previous, this.#next);
    this.#scroller.append(table);
    this.element = html("div", { class: "table" }, this.#scroller, pager);
    this.#sortBy(columns.findIndex(({ title }) => title === sortBy));
  }

  /** @param {(row: Row) => boolean} keep */
  filter(keep) {
    this.#keep = keep;
    this.#shown = this.#rows.filter(keep);
    this.#turnTo(0);
  }

  /** Marks the row that the page's address names, and turns to it. */
  revealChoice() {
    const { hash } = location;
    const index = this.#shown.findIndex((row) => this.#address(row) === hash);
    const page = index < 0 ? this.#page : Math.floor(index / PAGE_ROWS);
    if (page !== this.#page) this.#turnTo(page);
    // In place, so that a row chosen from the keyboard keeps the focus.
    [...this.#body.rows].forEach((row, offset) => {
      row.ariaCurrent = `${page * PAGE_ROWS + offset === index}`;
    });
    if (index >= 0) this.#scrollTo(this.#body.rows[index % PAGE_ROWS]);
  }

  /**
   * Scrolls the table alone: `scrollIntoView` would move the whole page.
   * @param {HTMLElement} row
   */
  #scrollTo(row) {
    const top = row.offsetTop - this.#scroller.scrollTop;
    const { clientHeight } = this.#scroller;
    if (top < this.#body.offsetTop || top + row.offsetHeight > clientHeight) {
      this.#scroller.scrollTop = row.offsetTop - clientHeight / 2;
    }
  }

  /** @param {number} column */
  #sortBy(column) {
    const { text } = this.#columns[column];
    const ascending = column === this.#sort.column ? !this.#sort.ascending : Boolean(text);
    this.#sort = { column, ascending };
    this.sortAgain();
  }

  /** For when the rows' values have changed. */
  sortAgain() {
    const { column, ascending } = this.#sort;
    const { value } = this.#columns[column];
    const keyed = this.#rows.map((row) => ({ row, key: value(row) }));
    keyed.sort((a, b) => (ascending ? compare(a.key, b.key) : compare(b.key, a.key)));
    this.#rows = keyed.map(({ row }) => row);
    this.#heads.forEach((head) => head.removeAttribute("aria-sort"));
    this.#heads[column].setAttribute("aria-sort", ascending ? "ascending" : "descending");
    this.filter(this.#keep);
  }

  /** @param {number} page */
  #turnTo(page) {
    this.#page = page;
    const [first, count] = [page * PAGE_ROWS, this.#shown.length];
    const rows = this.#shown.slice(first, first + PAGE_ROWS);
    this.#body.replaceChildren(...rows.map((row) => this.#row(row)));
    this.#scroller.scrollTop = 0;
    const last = first + rows.length;
    this.#range.textContent = count
      ? `${grouped(first + 1)}–${grouped(last)} of ${grouped(count)}`
      : "None";
    this.#previous.disabled = page === 0;
    this.#next.disabled = last === count;
  }

  /** @param {Row} row */
  #row(row) {
    const href = this.#address(row);
    const cells = this.#columns.map(({ value, show, width, text }) => {
      const key = value(row);
      const content = show?.(row) ?? (typeof key === "number" ? grouped(key) : key);
      const cell = width ? content : html("a", { href }, content);
      return html("td", { class: text ? "" : "number" }, cell);
    });
    const isMissed = this.#isMissed(row);
    if (isMissed) cells[0].prepend(html("span", { title: "It misses a limit" }, "⚠\u00a0"));
    const element = html("tr", isMissed ? { class: "missed" } : {}, ...cells);
    element.addEventListener("click", () => (location.hash = href));
    return element;
  }
}

/**
 * @param {number | string} a
 * @param {number | string} b
 */
function compare(a, b) {
  return typeof a === "number" && typeof b === "number"
    ? a - b
    : NATURAL_ORDER.compare(`${a}`, `${b}`);
}
