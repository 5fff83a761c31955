// Cables and ducts: what one accident cuts.

import { addressOf } from "./plan.js";
import { km } from "./text.js";

/** @import { Plan } from "./plan.js" */
/** @import { Path, Risk } from "./types.js" */

/** @typedef {Risk & {paths: number}} Shared */

/**
 * Each cable that two or more of the paths take, and how many do.
 * @param {Path[]} paths
 */
export function sharedCables(paths) {
  const cables = paths.flatMap(({ links, distances }) => [
    ...new Set(links.map((link, step) => `${link} ${distances[step]}`)),
  ]);
  /** @type {Map<string, number>} */
  const counts = new Map();
  for (const cable of cables) counts.set(cable, (counts.get(cable) ?? 0) + 1);
  const shared = [...counts].filter(([, count]) => count > 1);
  return shared.map(([cable, count]) => {
    const [link, distance] = cable.split(" ").map(Number);
    return { duct: null, link, distance, paths: count };
  });
}

/**
 * Each cable and duct that two or more of the paths take.
 * @param {Plan} plan
 * @param {Path[]} paths
 * @returns {Shared[]}
 */
export function sharedRisks(plan, paths) {
  const taken = paths.map((path) => new Set(path.links));
  const ducts = plan.data.rules.ducts.map(({ links }, duct) => {
    const inside = taken.filter((route) => links.some((link) => route.has(link)));
    return { duct, link: null, paths: inside.length };
  });
  return [...ducts.filter((duct) => duct.paths > 1), ...sharedCables(paths)];
}

/**
 * @param {Plan} plan
 * @param {Risk} risk
 */
export function riskTitle(plan, risk) {
  if (risk.duct !== null) return `Duct “${plan.data.rules.ducts[risk.duct].name}”`;
  const link = plan.data.links[risk.link];
  return plan.title(link) + (link.cables > 1 ? `, the cable of ${km(risk.distance)}` : "");
}

/**
 * Leads to the cable's link, or to the first link of the duct.
 * @param {Plan} plan
 * @param {Risk} risk
 */
export function riskAddress(plan, risk) {
  const id = risk.duct === null ? risk.link : plan.data.rules.ducts[risk.duct].links[0];
  return addressOf({ kind: "link", id });
}
