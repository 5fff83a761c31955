// The headline figures.

import { byId, html } from "./dom.js";
import { addedFibers } from "./plan.js";
import { counted, grouped, km, percent } from "./text.js";

/** @import { Plan } from "./plan.js" */
/** @import { Data, Item } from "./types.js" */

/** @param {Plan} plan */
export function showSummary({ data, routes }) {
  const { bought, kept, links, services } = data;
  byId("status").textContent = [
    counted(data.points.length, "site"),
    counted(links.length, "link"),
    counted(services.length, "service"),
    counted(routes.channels.length, "path"),
    `${counted(data.channels, "channel")} a fiber`,
  ].join(" · ");
  const cost = (/** @type {Item} */ item) => `Cost ${grouped(item.cost)}`;
  const extended = links.filter((link) => addedFibers(link) > 0).length;
  const where = `${km(bought.km)} on ${grouped(extended)} of ${counted(links.length, "link")}`;
  const { fibers, amplifiers, edges } = bought;
  byId("summary").append(
    costFigure(data),
    gapFigure(data),
    figure(
      kept ? "New fibers" : "Added fibers",
      grouped(fibers.count),
      [cost(fibers), where],
      "added",
    ),
    figure(kept ? "New amplifiers" : "Amplifiers", grouped(amplifiers.count), [cost(amplifiers)]),
    figure(kept ? "Edges of new paths" : "Edges traversed", grouped(edges.count), [cost(edges)]),
    riskFigure(data),
  );
}

/** @param {Data} data */
function costFigure({ bought, kept, services }) {
  const broken = services.filter((service) => service.breaksProtection).length;
  const notes = [
    broken ? `Protection fails for ${counted(broken, "service")}` : "The plan passes every rule",
  ];
  if (kept)
    notes.push(`${grouped(`${BigInt(bought.total) + BigInt(kept.total)}`)} with what was there`);
  return figure(
    kept ? "Newly bought" : "Total cost",
    grouped(bought.total),
    notes,
    broken ? "danger" : "",
  );
}

/** @param {Data} data */
function riskFigure({ services }) {
  const guarded = services.filter((service) => service.paths > 1).length;
  const exposed = services.filter((service) => service.fatal > 0).length;
  const avoidable = services.filter((service) => service.fatal > service.unavoidable).length;
  if (!guarded) return figure("Exposed to one cut", "–", ["No service is protected"]);
  const how = avoidable
    ? "All their paths share a cable or duct"
    : "Only where there is no other way";
  const notes = [
    `Of ${counted(guarded, "protected service")}`,
    exposed ? how : "Each survives any one cut",
  ];
  return figure("Exposed to one cut", grouped(exposed), notes, exposed ? "danger" : "good");
}

/** @param {Data} data */
function gapFigure({ bought, least, gap, kept, rules }) {
  const notes = [`Bound ${grouped(least.cost)}`];
  if (least.fibers)
    notes.push(`At least ${counted(least.fibers, kept ? "new fiber" : "added fiber")}`);
  if (bought.total === least.cost) return figure("Gap to the bound", "Optimal", notes, "good");
  if (rules.disjoint === "cable") notes.push("It leaves out protection");
  return figure("Gap to the bound", percent(gap, 2), notes);
}

/**
 * @param {string} label
 * @param {string} value
 * @param {string[]} notes
 */
function figure(label, value, notes, tone = "") {
  return html(
    "div",
    { class: "card" },
    html("p", { class: "eyebrow" }, label),
    html("p", { class: `figure ${tone}` }, value),
    ...notes.map((note) => html("p", { class: "muted" }, note)),
  );
}
