// The headline figures.

import { byId, html } from "./dom.js";
import { addedFibers } from "./plan.js";
import { counted, grouped, percent } from "./text.js";

/** @import { Plan } from "./plan.js" */
/** @import { Data } from "./types.js" */

/** @param {Plan} plan */
export function showSummary({ data, routes }) {
  const { cost, prices, links, services } = data;
  byId("status").textContent = [
    counted(data.points.length, "site"),
    counted(links.length, "link"),
    counted(services.length, "service"),
    counted(routes.channels.length, "path"),
    `${counted(data.channels, "channel")} a fiber`,
  ].join(" · ");
  const part = (/** @type {number} */ amount) => `Cost ${grouped(amount)}`;
  const extended = links.filter((link) => addedFibers(link) > 0).length;
  byId("summary").append(
    figure("Total cost", grouped(cost.total), ["The plan passes every rule"]),
    gapFigure(data),
    figure(
      "Added fibers",
      grouped(cost.fibers),
      [
        part(cost.fibers * prices.fiber),
        `On ${grouped(extended)} of ${counted(links.length, "link")}`,
      ],
      "added",
    ),
    figure("Amplifiers", grouped(cost.amplifiers), [part(cost.amplifiers * prices.amplifier)]),
    figure("Edges traversed", grouped(cost.edges), [part(cost.edges)]),
    riskFigure(data),
  );
}

/** @param {Data} data */
function riskFigure({ services }) {
  const guarded = services.filter((service) => service.paths > 1).length;
  const exposed = services.filter((service) => service.fatalLinks > 0).length;
  if (!guarded) return figure("Exposed to one cut", "–", ["No service is protected"]);
  const notes = [
    `Of ${counted(guarded, "protected service")}`,
    exposed ? "All their paths share a link" : "Each survives any one cut",
  ];
  return figure("Exposed to one cut", grouped(exposed), notes, exposed ? "danger" : "good");
}

/** @param {Data} data */
function gapFigure({ cost, bound }) {
  const notes = [`Bound ${grouped(bound.cost)}`];
  if (bound.fibers) notes.push(`At least ${counted(bound.fibers, "added fiber")}`);
  if (cost.total === bound.cost) return figure("Gap to the bound", "Optimal", notes, "good");
  return figure("Gap to the bound", percent(1 - bound.cost / cost.total, 2), notes);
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
