// The lists, the tabs that switch between them, and the search that narrows them.

import { button, byId, html } from "../dom.js";
import { Table } from "../table.js";
import { grouped } from "../text.js";
import { linkList, serviceList, siteList } from "./network.js";
import { failureList, sharedRiskList } from "./risks.js";
import { RowTexts, matchingRows } from "./search.js";
import { studyLists } from "./study.js";

/** @import { Plan } from "../plan.js" */
/** @import { Layout, Place } from "../table.js" */

/**
 * @typedef {object} ListParts
 * @property {string} title
 * @property {() => number[]} rows Those of the year on view.
 * @property {(row: number) => string[]} [otherNames] What the search finds a row by, beside its cells.
 * @typedef {Layout<number> & ListParts} List
 */

/** @typedef {{open: number, query: string, place: Place}} ListsView */

export class Lists {
  #lists;
  #search = /** @type {HTMLInputElement} */ (byId("filter"));
  #tabs;
  #counts;
  #open = 0;
  /** Each is built when it is first shown. @type {Table<number>[]} */
  #tables = [];
  /** By list, for the year on view. @type {{rows: number[], texts: RowTexts}[]} */
  #contents = [];
  /** By list: the rows that match the search. @type {number[][]} */
  #found = [];

  /** @param {Plan} plan */
  constructor(plan) {
    const { study } = plan.data;
    const { first = [], last = [] } = study ? studyLists(plan, study) : {};
    const common = [linkList, serviceList, siteList, failureList, sharedRiskList];
    this.#lists = [...first, ...common.map((list) => list(plan)), ...last];
    this.#counts = this.#lists.map(() => html("small", {}));
    this.#tabs = this.#lists.map(({ title }, index) =>
      button(html("span", {}, `${title} `, this.#counts[index]), () => this.#show(index)),
    );
    byId("tabs").append(...this.#tabs);
    this.#search.addEventListener("input", () => {
      this.#find();
      // A name is looked for in every list.
      const isElsewhere = this.#search.value && !this.#found[this.#open].length;
      const other = isElsewhere ? this.#found.findIndex((rows) => rows.length) : -1;
      this.#show(other < 0 ? this.#open : other);
    });
  }

  /** @returns {ListsView} */
  get view() {
    return { open: this.#open, query: this.#search.value, place: this.#tables[this.#open].place };
  }

  set view({ open, query, place }) {
    this.#search.value = query;
    this.#find();
    this.#show(open, place);
  }

  /** Follows a change of the year on view. */
  showYear() {
    this.#contents = this.#lists.map((list) => ({ rows: list.rows(), texts: new RowTexts(list) }));
    this.#find();
    this.#show(this.#open);
  }

  revealChoice() {
    this.#tables[this.#open].revealChoice();
  }

  #find() {
    this.#found = matchingRows(this.#contents, this.#search.value);
    this.#counts.forEach((count, at) => (count.textContent = grouped(this.#found[at].length)));
  }

  /**
   * @param {number} index
   * @param {Place} [place] Without one, it turns to the chosen row.
   */
  #show(index, place) {
    const note = (/** @type {number} */ row) =>
      this.#contents[index].texts.reason(row, this.#search.value);
    const table = (this.#tables[index] ??= new Table({ ...this.#lists[index], note }, []));
    this.#open = index;
    this.#tabs.forEach((tab, at) => (tab.ariaPressed = `${at === index}`));
    if (!table.element.isConnected) byId("list").replaceChildren(table.element);
    table.show(this.#found[index], place);
    if (!place) table.revealChoice();
  }
}
