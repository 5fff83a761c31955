// The tables, the tabs that switch between them, and the search that narrows them.

import { linkList, riskList, serviceList } from "./columns.js";
import { button, byId, html } from "./dom.js";
import { addressOf } from "./plan.js";
import { bottleneckList, missList, purchaseList } from "./study/lists.js";
import { Table } from "./table.js";
import { folded, grouped } from "./text.js";

/** @import { List } from "./columns.js" */
/** @import { Plan } from "./plan.js" */

/**
 * Returns the functions that bring the tables in step with a new choice, and with a new year.
 * @param {Plan} plan
 */
export function showLists(plan) {
  const lists = allLists(plan);
  const search = /** @type {HTMLInputElement} */ (byId("filter"));
  if (plan.data.study) {
    search.placeholder = "Find by name";
    search.ariaLabel = "Find a service, a cable or a site";
  }
  const counts = lists.map(() => html("small", {}));
  let open = lists[0];
  let keeps = rowFilter(plan, "");

  const show = (/** @type {List} */ list) => {
    const { columns, rows, choice, sortBy } = (open = list);
    const isMissed = (/** @type {number} */ row) => plan.misses(choice(row)).length > 0;
    list.table ??= new Table(columns, rows, (row) => addressOf(choice(row)), sortBy, isMissed);
    tabs.forEach((tab, index) => (tab.ariaPressed = `${lists[index] === list}`));
    byId("list").replaceChildren(list.table.element);
    list.table.filter((row) => keeps(list, row));
    list.table.revealChoice();
  };
  const applyFilter = () => {
    keeps = rowFilter(plan, folded(search.value.trim()));
    const found = lists.map((list) => list.rows.filter((row) => keeps(list, row)).length);
    counts.forEach((count, index) => (count.textContent = grouped(found[index])));
    // A name is looked for in every table.
    const elsewhere = search.value && !found[lists.indexOf(open)];
    show(elsewhere ? (lists[found.findIndex(Boolean)] ?? open) : open);
  };
  const tabs = lists.map((list, index) =>
    button(html("span", {}, `${list.title} `, counts[index]), () => show(list)),
  );
  byId("tabs").append(...tabs);
  search.addEventListener("input", applyFilter);
  applyFilter();
  const showYear = () => {
    open.table?.sortAgain();
    lists.filter((list) => list !== open).forEach((list) => delete list.table);
    applyFilter();
  };
  return { revealChoice: () => open.table?.revealChoice(), showYear };
}

/** @param {Plan} plan */
function allLists(plan) {
  const { study } = plan.data;
  const common = [linkList(plan), serviceList(plan), riskList(plan)];
  if (!study) return common;
  const ifAny = (/** @type {List} */ list) => (list.rows.length ? [list] : []);
  return [
    ...ifAny(missList(plan, study)),
    purchaseList(plan, study),
    ...common,
    ...ifAny(bottleneckList(study)),
  ];
}

/**
 * Keeps the rows of the year on view that have the query in their name or in that of an end.
 * @param {Plan} plan
 * @param {string} query
 * @returns {(list: List, row: number) => boolean}
 */
function rowFilter(plan, query) {
  const holds = (/** @type {string} */ name) => folded(name).includes(query);
  const isSite = plan.names.map((name) => (plan.data.names ? holds(name) : name === query));
  return ({ choice, isOfYear }, row) => {
    if (plan.year !== undefined && isOfYear?.(row, plan.year) === false) return false;
    if (!query) return true;
    const items = plan.itemsOf(choice(row));
    return items.some(({ ends, name }) => ends.some((node) => isSite[node]) || holds(name ?? ""));
  };
}
