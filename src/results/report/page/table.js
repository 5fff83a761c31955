// A sortable table that builds only the page of rows on view. It is one stop for the Tab key.

import { addressOf, addressedChoice, anchor, go, isSameChoice } from "./address.js";
import { button, html } from "./dom.js";
import { Pager } from "./pager.js";
import { grouped } from "./text.js";

/** @import { Child } from "./dom.js" */
/** @import { Choice } from "./types.js" */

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

/**
 * @template Row
 * @typedef {object} Layout
 * @property {Column<Row>[]} columns
 * @property {(row: Row) => Choice | undefined} choice Where a click on a row leads.
 * @property {string} sortBy The title of a column.
 * @property {boolean} [isSortedUpward] At first, though that column holds numbers.
 * @property {(row: Row) => boolean} [isMissed] Whether a row misses a limit.
 * @property {(row: Row) => string | undefined} [note] A line below its name.
 * @property {number} [pageRows]
 */

/** @typedef {{column: number, ascending: boolean, page: number, scroll: number}} Place */

/** More than fill a tall screen; the rest of a page scrolls. */
const PAGE_ROWS = 100;
const NATURAL_ORDER = new Intl.Collator("en", { numeric: true });
/** @type {Record<string, number | undefined>} */
const ROW_STEPS = { ArrowUp: -1, ArrowDown: 1, PageUp: -10, PageDown: 10, Home: -1e9, End: 1e9 };

/** @template Row */
export class Table {
  #layout;
  #pageRows;
  /** As they were given. @type {Row[]} */
  #rows = [];
  /** @type {Row[]} */
  #sorted = [];
  #sort = { column: -1, ascending: false };
  #isPrinting = false;
  #body = html("tbody", {});
  /** Holds the chosen row while it is on another page. */
  #foot = html("tfoot", {});
  #scroller = html("div", { class: "scroller", tabindex: -1 });
  #pager = new Pager((page) => this.#turnTo(page));
  #heads;

  /**
   * @param {Layout<Row>} layout
   * @param {Row[]} rows
   */
  constructor(layout, rows) {
    this.#layout = layout;
    this.#pageRows = layout.pageRows ?? PAGE_ROWS;
    this.#heads = layout.columns.map(({ title, width, text, hint }, index) => {
      const sort = button(title, () => this.#sortBy(index), { title: hint ?? "" });
      const style = width ? `width: ${width}px` : "";
      return html("th", { class: text ? "" : "number", style }, sort);
    });
    const head = html("thead", {}, html("tr", {}, ...this.#heads));
    this.#scroller.append(html("table", {}, head, this.#body, this.#foot));
    this.element = html("div", { class: "table" }, this.#scroller, this.#pager.element);
    this.element.addEventListener("printing", (event) => {
      this.#isPrinting = /** @type {CustomEvent<boolean>} */ (event).detail;
      this.#build();
    });
    this.#body.addEventListener("keydown", (event) => this.#key(event));
    const column = layout.columns.findIndex(({ title }) => title === layout.sortBy);
    const ascending = Boolean(layout.isSortedUpward ?? layout.columns[column].text);
    this.show(rows, { column, ascending, page: 0, scroll: 0 });
  }

  /** @returns {Place} */
  get place() {
    return { ...this.#sort, page: this.#pager.page, scroll: this.#scroller.scrollTop };
  }

  /**
   * Shows other rows, or the same with other values.
   * @param {Row[]} rows
   * @param {Place} place
   */
  show(rows, { column, ascending, page, scroll } = { ...this.#sort, page: 0, scroll: 0 }) {
    const { value } = this.#layout.columns[column];
    const keyed = rows.map((row) => ({ row, key: value(row) }));
    keyed.sort((a, b) => (ascending ? compare(a.key, b.key) : compare(b.key, a.key)));
    this.#sort = { column, ascending };
    [this.#rows, this.#sorted] = [rows, keyed.map(({ row }) => row)];
    this.#heads.forEach((head) => head.removeAttribute("aria-sort"));
    this.#heads[column].ariaSort = ascending ? "ascending" : "descending";
    this.#turnTo(page);
    this.#scroller.scrollTop = scroll;
  }

  /** Marks the row that the page's address names, and turns to it. */
  revealChoice() {
    const index = this.#chosenIndex();
    const page = Math.floor(index / this.#pageRows);
    if (index >= 0 && page !== this.#pager.page) this.#turnTo(page);
    this.#markChoice();
    if (index >= 0) this.#scrollTo(this.#body.rows[index % this.#pageRows]);
  }

  #chosenIndex() {
    const chosen = addressedChoice();
    if (!chosen) return -1;
    return this.#sorted.findIndex((row) => isSameChoice(this.#layout.choice(row), chosen));
  }

  /** In place, so that a row keeps the focus. */
  #markChoice() {
    const index = this.#chosenIndex();
    const rows = [...this.#body.rows];
    const marked = rows[index - (this.#isPrinting ? 0 : this.#pager.page * this.#pageRows)];
    rows.forEach((row) => (row.ariaCurrent = `${row === marked}`));
    const pinned = index >= 0 && !marked ? [this.#row(this.#sorted[index])] : [];
    pinned.forEach((row) => (row.ariaCurrent = "true"));
    this.#foot.replaceChildren(...pinned);
    this.#makeTabStop(marked ?? rows[0]);
  }

  /** @param {HTMLElement | undefined} row */
  #makeTabStop(row) {
    this.#body.querySelectorAll("a").forEach((link) => (link.tabIndex = -1));
    row?.querySelector("a")?.setAttribute("tabindex", "0");
  }

  /** @param {KeyboardEvent} event */
  #key(event) {
    const step = ROW_STEPS[event.key];
    const from = /** @type {Element} */ (event.target).closest("tr")?.sectionRowIndex;
    if (step === undefined || from === undefined || event.altKey) return;
    event.preventDefault();
    const wanted = this.#pager.page * this.#pageRows + from + step;
    const index = Math.min(Math.max(wanted, 0), this.#sorted.length - 1);
    const page = Math.floor(index / this.#pageRows);
    if (page !== this.#pager.page) this.#turnTo(page);
    const row = this.#body.rows[index % this.#pageRows];
    this.#makeTabStop(row);
    row.querySelector("a")?.focus();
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
    const { text } = this.#layout.columns[column];
    const ascending = column === this.#sort.column ? !this.#sort.ascending : Boolean(text);
    this.show(this.#rows, { column, ascending, page: 0, scroll: 0 });
  }

  /** @param {number} page */
  #turnTo(page) {
    this.#pager.show(page, this.#sorted.length, this.#pageRows);
    this.#build();
    this.#scroller.scrollTop = 0;
  }

  #build() {
    const first = this.#pager.page * this.#pageRows;
    const rows = this.#isPrinting
      ? this.#sorted
      : this.#sorted.slice(first, first + this.#pageRows);
    this.#body.replaceChildren();
    for (const row of rows) this.#body.append(this.#row(row));
    this.#markChoice();
  }

  /** @param {Row} row */
  #row(row) {
    const choice = this.#layout.choice(row);
    const noted = this.#layout.note?.(row);
    const note = noted ? [html("small", {}, noted)] : [];
    const cells = this.#layout.columns.map((column) => {
      const content = cellOf(column, row);
      if (!column.width) return html("td", {}, choice ? anchor(choice, content) : content, ...note);
      return html(
        "td",
        { class: column.text ? "" : "number", "data-title": column.title },
        content,
      );
    });
    const isMissed = this.#layout.isMissed?.(row);
    if (isMissed) cells[0].prepend(html("span", { title: "It misses a limit" }, "⚠\u00a0"));
    const element = html("tr", isMissed ? { class: "missed" } : {}, ...cells);
    element.addEventListener("click", ({ target }) => {
      const isOnLink = /** @type {Element} */ (target).closest("a");
      if (choice && !isOnLink) go(addressOf(choice), "pointer");
    });
    return element;
  }
}

/**
 * @template Row
 * @param {Column<Row>} column
 * @param {Row} row
 */
export function cellOf({ value, show }, row) {
  if (show) return show(row);
  const key = value(row);
  return typeof key === "number" ? grouped(key) : key;
}

/** Makes every table on the page build all of its rows for the printer. */
export function printTablesWhole() {
  const announce = (/** @type {boolean} */ detail) => {
    for (const table of document.querySelectorAll(".table")) {
      table.dispatchEvent(new CustomEvent("printing", { detail }));
    }
  };
  addEventListener("beforeprint", () => announce(true));
  addEventListener("afterprint", () => announce(false));
  matchMedia("print").addEventListener("change", ({ matches }) => announce(matches));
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
