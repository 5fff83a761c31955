// The chosen bottleneck: its cables, and the services that must cross it.

import { html, joined } from "../dom.js";
import { addressOf } from "../plan.js";
import { Table } from "../table.js";
import { counted, grouped } from "../text.js";

/** @import { Plan } from "../plan.js" */
/** @import { Study } from "./types.js" */

/**
 * @param {Plan} plan
 * @param {number} id
 */
export function bottleneckDetail(plan, id) {
  const study = /** @type {Study} */ (plan.data.study);
  const { links, demands, paths, fibers } = study.bottlenecks[id];
  const existing = links.reduce((sum, link) => sum + plan.data.links[link].before, 0);
  const cables = links.map((link) =>
    html("a", { href: addressOf({ kind: "link", id: link }) }, plan.title(plan.data.links[link])),
  );
  const [they, have] = links.length === 1 ? ["this cable", "has"] : ["these cables", "have"];
  const story =
    `${counted(paths, "new path")} must cross ${they}, which ${have} ${counted(existing, "fiber")}. ` +
    `Every plan adds at least ${grouped(fibers)} here. Another cable across the cut could take them.`;
  return [
    html("h2", {}, `A cut that forces ${counted(fibers, "fiber")}`),
    html("p", {}, ...joined(cables, ", ")),
    html("p", {}, story),
    html("h3", {}, "Services that cross it"),
    crossingTable(plan, study, new Set(demands)).element,
  ];
}

/**
 * One row a service, which leads to its first new circuit.
 * @param {Plan} plan
 * @param {Study} study
 * @param {Set<number>} crossing
 */
function crossingTable(plan, { circuits, demands }, crossing) {
  /** @type {Map<number, {first: number, circuits: number, paths: number}>} */
  const byDemand = new Map();
  circuits.forEach(({ demand, paths, kept }, id) => {
    if (kept || !crossing.has(demand)) return;
    const row = byDemand.get(demand) ?? { first: id, circuits: 0, paths: 0 };
    row.circuits++;
    row.paths += paths.length;
    byDemand.set(demand, row);
  });
  const title = (/** @type {number} */ id) =>
    plan.title({ ends: plan.data.services[id].ends, name: demands[circuits[id].demand] });
  return new Table(
    [
      { title: "Service", text: true, value: (row) => title(row.first) },
      { title: "Circuits", width: 70, value: (row) => row.circuits },
      { title: "Paths", width: 70, value: (row) => row.paths },
    ],
    [...byDemand.values()],
    (row) => addressOf({ kind: "service", id: row.first }),
    "Paths",
  );
}
