// The line below a table: which rows are on view, and the ways to other pages.

import { button, html } from "./dom.js";
import { grouped } from "./text.js";

export class Pager {
  /** From 0. */
  page = 0;
  #range = html("span", {});
  #number = html("input", { type: "number", min: 1, "aria-label": "Page" });
  #count = html("span", {});
  #previous;
  #next;
  #controls;

  /** @param {(page: number) => void} turnTo */
  constructor(turnTo) {
    this.#previous = button("‹", () => turnTo(this.page - 1), { "aria-label": "Previous page" });
    this.#next = button("›", () => turnTo(this.page + 1), { "aria-label": "Next page" });
    this.#number.addEventListener("change", () => {
      turnTo(this.#number.value ? Math.round(this.#number.valueAsNumber) - 1 : this.page);
    });
    this.#controls = html("div", {}, this.#previous, this.#number, this.#count, this.#next);
    this.element = html("div", { class: "pager" }, this.#range, this.#controls);
  }

  /**
   * Goes to that page, or to the nearest that exists.
   * @param {number} page
   * @param {number} rows
   * @param {number} pageRows
   */
  show(page, rows, pageRows) {
    const pages = Math.max(Math.ceil(rows / pageRows), 1);
    this.page = Math.min(Math.max(page, 0), pages - 1);
    const [first, last] = [this.page * pageRows + 1, Math.min((this.page + 1) * pageRows, rows)];
    this.#range.textContent = rows
      ? `${grouped(first)}–${grouped(last)} of ${grouped(rows)}`
      : "None";
    Object.assign(this.#number, { value: `${this.page + 1}`, max: `${pages}` });
    this.#count.textContent = ` of ${grouped(pages)}`;
    // A button that is really disabled would drop the focus.
    this.#previous.ariaDisabled = `${this.page === 0}`;
    this.#next.ariaDisabled = `${this.page === pages - 1}`;
    this.#controls.hidden = pages === 1;
  }
}
