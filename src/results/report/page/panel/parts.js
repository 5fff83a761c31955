// What the panels have in common.

import { addressOf, anchor, go } from "../address.js";
import { button, html, joined } from "../dom.js";
import { grouped } from "../text.js";

/** @import { Child } from "../dom.js" */
/** @import { Plan } from "../plan.js" */
/** @import { Miss } from "../study-types.js" */

/**
 * The title, the facts on one line, and each limit that is missed.
 * @param {string} title
 * @param {(Child | false | null | undefined)[]} facts Those that do not apply are left out.
 * @param {Miss[]} misses
 * @returns {Node[]}
 */
export function panelHead(title, facts, misses = []) {
  const line = html(
    "p",
    { class: "muted" },
    ...joined(
      facts.flatMap((fact) => fact || []),
      " · ",
    ),
  );
  const clear = button("×", () => go(addressOf(undefined), "pointer"), {
    "aria-label": "Clear the choice",
    title: "Clear the choice (Escape)",
  });
  return [
    html("div", { class: "head" }, html("div", {}, html("h2", {}, title), line), clear),
    ...misses.map(({ message }) => html("p", { class: "danger" }, `⚠\u00a0${message}`)),
  ];
}

/**
 * Says which year a panel shows, in a study that has several.
 * @param {Plan} plan
 */
export function yearFact(plan) {
  return plan.hasYears && `as at the end of ${plan.yearName(plan.lastYear)}`;
}

/**
 * @param {Plan} plan
 * @param {number[]} links
 */
export function linkAnchors(plan, links) {
  return links.map((id) => anchor({ kind: "link", id }, plan.linkTitle(id)));
}

/**
 * The first few, and how many more there are.
 * @param {Child[]} items
 * @param {number} most
 */
export function firstFew(items, most) {
  const more = items.length > most ? [` and ${grouped(items.length - most)} more`] : [];
  return [...joined(items.slice(0, most), ", "), ...more];
}

/**
 * The items for each key, in the order in which the keys first come.
 * @template Item
 * @param {Item[]} items
 * @param {(item: Item) => number} key
 */
export function groupedBy(items, key) {
  /** @type {Map<number, Item[]>} */
  const groups = new Map();
  for (const item of items) {
    if (!groups.has(key(item))) groups.set(key(item), []);
    groups.get(key(item))?.push(item);
  }
  return [...groups].map(([id, members]) => ({ id, members }));
}
