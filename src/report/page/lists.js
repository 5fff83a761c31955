// The tables of links, of services and of shared risks, and the tabs that switch between them.

import { linkList, riskList, serviceList } from "./columns.js";
import { button, byId, html } from "./dom.js";
import { addressOf } from "./plan.js";
import { Table } from "./table.js";
import { folded, grouped } from "./text.js";

/** @import { List } from "./columns.js" */
/** @import { Plan } from "./plan.js" */

/**
 * Returns the function that brings the tables in step with a new choice.
 * @param {Plan} plan
 */
export function showLists(plan) {
  const lists = [linkList(plan), serviceList(plan), riskList(plan)];
  const search = /** @type {HTMLInputElement} */ (byId("filter"));
  const names = plan.names.map(folded);
  let open = lists[0];

  const applyFilter = () => {
    const query = folded(search.value.trim());
    const matches = names.map((name) => (plan.data.names ? name.includes(query) : name === query));
    const items = open.kind === "link" ? plan.data.links : plan.data.services;
    open.table?.filter((id) => !query || items[id].ends.some((node) => matches[node]));
  };
  const show = (/** @type {List} */ list) => {
    const { columns, rows, kind, sortBy } = (open = list);
    list.table ??= new Table(columns, rows, (id) => addressOf({ kind, id }), sortBy);
    tabs.forEach((tab, index) => (tab.ariaPressed = `${lists[index] === list}`));
    byId("list").replaceChildren(list.table.element);
    applyFilter();
    list.table.revealChoice();
  };
  const tabs = lists.map((list) => {
    const count = html("small", {}, grouped(list.rows.length));
    return button(html("span", {}, `${list.title} `, count), () => show(list));
  });
  byId("tabs").append(...tabs);
  search.addEventListener("input", applyFilter);
  show(open);
  return () => open.table?.revealChoice();
}
