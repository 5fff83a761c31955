// The chosen bottleneck: its cables, its arithmetic, and the services that must cross it.

import { html, joined } from "../dom.js";
import { Table } from "../table.js";
import { counted, grouped } from "../text.js";
import { linkAnchors, panelHead } from "./parts.js";

/** @import { Plan } from "../plan.js" */
/** @import { Bottleneck, Study } from "../study-types.js" */
/** @import { Choice, Panel } from "../types.js" */

/**
 * @param {Plan} plan
 * @param {Choice} choice
 * @returns {Panel}
 */
export function bottleneckPanel(plan, { id }) {
  const study = /** @type {Study} */ (plan.data.study);
  const cut = study.bottlenecks[id];
  const facts = ["Bottleneck", plan.hasYears && "over all years"];
  const parts = [
    ...panelHead(`A cut that forces ${counted(cut.fibers, "fiber")}`, facts),
    html("p", {}, ...joined(linkAnchors(plan, cut.links), ", ")),
    html("ul", {}, ...arithmetic(plan, study, cut).map((line) => html("li", {}, line))),
    html("p", {}, "Another cable across the cut could take those paths."),
    html("h3", {}, "Services that cross it"),
    crossingTable(plan, cut.services).element,
  ];
  return { parts, marks: { links: cut.links } };
}

/**
 * @param {Plan} plan
 * @param {Study} study
 * @param {Bottleneck} cut
 */
function arithmetic({ data }, { channelsPerFiber }, { links, paths, channels, lit, free, fibers }) {
  const existing = links.reduce((sum, link) => sum + data.links[link].before, 0);
  const total = existing * channelsPerFiber;
  const barred = total - lit - free;
  const others = barred > 0 ? `, ${grouped(barred)} are reserved or retired` : "";
  const lack = Math.max(channels - free, 0);
  const forLoad = Math.ceil(lack / channelsPerFiber);
  const least = `Every plan adds at least ${counted(fibers, "fiber")} here`;
  return [
    `The cut has ${counted(existing, "fiber")} × ${counted(channelsPerFiber, "channel")} = ${counted(total, "channel")}.`,
    `Of those, ${grouped(lit)} are lit${others} and ${grouped(free)} are free.`,
    `${counted(paths, "new path")} must cross it, on ${counted(channels, "channel")}: ${grouped(lack)} more than are free.`,
    forLoad >= fibers
      ? `${least}: ${grouped(lack)} ÷ ${grouped(channelsPerFiber)}, rounded up.`
      : `${least}. That load alone takes ${grouped(forLoad)}, but not every path can use every free channel.`,
  ];
}

/**
 * @param {Plan} plan
 * @param {number[]} services
 */
function crossingTable(plan, services) {
  const newPaths = (/** @type {number} */ circuit) =>
    plan.allPaths(circuit).filter((path) => plan.data.study?.paths[path].state === "new");
  const circuits = (/** @type {number} */ id) =>
    plan.services[id].circuits.filter((circuit) => newPaths(circuit).length);
  return new Table(
    {
      columns: [
        { title: "Service", text: true, value: (id) => plan.serviceTitle(id) },
        { title: "New circuits", width: 70, value: (id) => circuits(id).length },
        { title: "New paths", width: 70, value: (id) => circuits(id).flatMap(newPaths).length },
      ],
      choice: (id) => ({ kind: "service", id }),
      sortBy: "New paths",
    },
    services,
  );
}
