// How the panel of a chosen link or service begins.

import { html } from "./dom.js";

/** @import { Plan } from "./plan.js" */
/** @import { Choice } from "./types.js" */

/**
 * Its title, its facts on one line, and each limit that it misses.
 * @param {Plan} plan
 * @param {Choice} choice
 * @param {string[]} facts
 */
export function detailHead(plan, choice, facts) {
  const title = html("h2", {}, plan.title(plan.itemsOf(choice)[0]));
  return [
    html("div", {}, title, html("p", { class: "muted" }, facts.join(" · "))),
    ...plan.misses(choice).map((miss) => html("p", { class: "danger" }, `⚠\u00a0${miss}`)),
  ];
}
