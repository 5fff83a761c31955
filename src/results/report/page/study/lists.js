// The tables that only a study has: what to buy, the limits that are missed, and the bottlenecks.

import { lengthColumn } from "../columns.js";
import { html } from "../dom.js";
import { grouped } from "../text.js";

/** @import { List } from "../columns.js" */
/** @import { Plan } from "../plan.js" */
/** @import { Choice } from "../types.js" */
/** @import { Study } from "./types.js" */

/**
 * @param {Plan} plan
 * @param {Study} study
 * @returns {List}
 */
export function purchaseList(plan, { purchases, years }) {
  const link = (/** @type {number} */ row) => plan.data.links[purchases[row].link];
  const year = (/** @type {number} */ row) => `${years[purchases[row].year].year}`;
  return {
    title: "To buy",
    choice: (row) => ({ kind: "link", id: purchases[row].link }),
    rows: [...purchases.keys()].sort((a, b) => purchases[b].price - purchases[a].price),
    isOfYear: (row, chosen) => purchases[row].year === chosen,
    sortBy: plan.hasYears ? "Year" : "Price",
    columns: [
      ...(plan.hasYears ? [{ title: "Year", width: 56, text: true, value: year }] : []),
      { title: "Cable", text: true, value: (row) => plan.title(link(row)) },
      lengthColumn("Length", (row) => link(row).distance, "Of the cable"),
      {
        title: "Fibers",
        width: 58,
        value: (row) => purchases[row].fibers,
        show: (row) => html("span", { class: "added" }, `+${grouped(purchases[row].fibers)}`),
      },
      {
        title: "Price",
        width: 110,
        value: (row) => purchases[row].price,
        hint: "Of them all, with the price of building a candidate",
      },
    ],
  };
}

/**
 * @param {Plan} plan
 * @param {Study} study
 * @returns {List}
 */
export function missList(plan, { cables, circuits }) {
  /** @type {(kind: Choice["kind"], owners: {misses: string[]}[]) => [Choice, string][]} */
  const missesOf = (kind, owners) =>
    owners.flatMap(({ misses }, id) => misses.map((miss) => [{ kind, id }, miss]));
  const misses = [...missesOf("link", cables), ...missesOf("service", circuits)];
  return {
    title: "Missed limits",
    choice: (row) => misses[row][0],
    rows: [...misses.keys()],
    sortBy: "What is missed",
    columns: [
      {
        title: "Service or cable",
        width: 200,
        text: true,
        value: (row) => plan.title(plan.itemsOf(misses[row][0])[0]),
      },
      { title: "What is missed", text: true, value: (row) => misses[row][1] },
    ],
  };
}

/**
 * @param {Study} study
 * @returns {List}
 */
export function bottleneckList({ bottlenecks, cables }) {
  const names = (/** @type {number} */ id) =>
    bottlenecks[id].links.map((link) => cables[link].name).join(", ");
  const lack = (/** @type {number} */ id) => bottlenecks[id].fibers;
  return {
    title: "Bottlenecks",
    choice: (id) => ({ kind: "cut", id }),
    rows: [...bottlenecks.keys()],
    sortBy: "Fibers forced",
    columns: [
      { title: "Cables of the cut", text: true, value: names },
      { title: "Services", width: 70, value: (id) => bottlenecks[id].demands.length },
      { title: "New paths", width: 60, value: (id) => bottlenecks[id].paths },
      {
        title: "Fibers forced",
        width: 60,
        value: lack,
        show: (id) => html("span", { class: "added" }, `+${grouped(lack(id))}`),
        hint: "Every plan adds at least this many to these cables",
      },
    ],
  };
}
