// The headline figures.

import { byId, html } from "./dom.js";
import { addedFibers } from "./plan.js";
import { counted, grouped, km, percent } from "./text.js";

/** @import { Plan } from "./plan.js" */
/** @import { Study } from "./study/types.js" */
/** @import { Data, Item } from "./types.js" */

/** @param {Plan} plan */
export function showSummary(plan) {
  const { data, routes, words, keepsAny } = plan;
  const { bought, links, services, study } = data;
  byId("status").textContent = [
    counted(data.points.length, "site"),
    counted(links.length, words.link),
    ...(study ? [counted(study.demands.length, "service")] : []),
    counted(services.length, words.service),
    counted(routes.channels.length, "path"),
    `${counted(data.channels, "channel")} a fiber`,
  ].join(" · ");
  const cost = (/** @type {Item} */ item) => `Cost ${grouped(item.cost)}`;
  const extended = links.filter((link) => addedFibers(link) > 0).length;
  const where = `${km(bought.km)} on ${grouped(extended)} of ${counted(links.length, words.link)}`;
  const { fibers, amplifiers, edges } = bought;
  const ofEdges = keepsAny ? "Edges of new paths" : "Edges traversed";
  byId("summary").append(
    study ? studyCostFigure(plan, study) : costFigure(data),
    gapFigure(plan),
    figure(
      keepsAny ? "New fibers" : "Added fibers",
      grouped(fibers.count),
      [cost(fibers), where],
      "added",
    ),
    figure(keepsAny ? "New amplifiers" : "Amplifiers", grouped(amplifiers.count), [
      cost(amplifiers),
    ]),
    figure(study ? "New paths" : ofEdges, grouped(edges.count), [cost(edges)]),
    riskFigure(plan),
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

/**
 * @param {Plan} plan
 * @param {Study} study
 */
function studyCostFigure(
  { data: { bought }, hasYears },
  { cables, circuits, discount, spent, years },
) {
  const [ofCables, ofCircuits] = [cables, circuits].map(
    (all) => all.filter(({ misses }) => misses.length).length,
  );
  const missing = [
    ...(ofCircuits ? [counted(ofCircuits, "circuit")] : []),
    ...(ofCables ? [counted(ofCables, "cable")] : []),
  ];
  const notes = [missing.length ? `Limits missed: ${missing.join(", ")}` : "Every limit is met"];
  const isDiscounted = hasYears && discount > 0;
  if (isDiscounted) notes.push(`${grouped(spent)} before discounting`);
  const label = isDiscounted ? `Cost, as of ${years[0].year}` : "Cost";
  return figure(label, grouped(bought.total), notes, missing.length ? "danger" : "");
}

/** @param {Plan} plan */
function riskFigure({ data: { services }, words }) {
  const guarded = services.filter((service) => service.paths > 1).length;
  const exposed = services.filter((service) => service.fatal > 0).length;
  const avoidable = services.filter((service) => service.fatal > service.unavoidable).length;
  if (!guarded) return figure("Exposed to one cut", "–", ["No service is protected"]);
  const how = avoidable
    ? "All their paths share a cable or duct"
    : "Only where there is no other way";
  const notes = [
    `Of ${counted(guarded, `protected ${words.service}`)}`,
    exposed ? how : "Each survives any one cut",
  ];
  return figure("Exposed to one cut", grouped(exposed), notes, exposed ? "danger" : "good");
}

/** @param {Plan} plan */
function gapFigure({ data: { bought, least, gap, study }, keepsAny }) {
  if (study && !study.isMet) return figure("Gap to the bound", "–", ["The plan misses a limit"]);
  const notes = [`Bound ${grouped(least.cost)}`];
  if (least.fibers)
    notes.push(`At least ${counted(least.fibers, keepsAny ? "new fiber" : "added fiber")}`);
  if (bought.total === least.cost) return figure("Gap to the bound", "Optimal", notes, "good");
  if (study?.boundIsCutShort) notes.push("More time may raise it");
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
