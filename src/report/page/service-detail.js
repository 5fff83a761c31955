// The chosen service: its paths, and the cables and ducts that they share.

import { html, swatch } from "./dom.js";
import { PATH_COLORS } from "./marks.js";
import { addressOf } from "./plan.js";
import { riskAddress, riskTitle, sharedRisks } from "./risks.js";
import { Table } from "./table.js";
import { counted, km } from "./text.js";

/** @import { Plan } from "./plan.js" */
/** @import { Path, Risk, Service } from "./types.js" */

/**
 * @param {Plan} plan
 * @param {number} id
 */
export function serviceDetail(plan, id) {
  const service = plan.data.services[id];
  const paths = plan.paths(id);
  const facts = [
    `Service ${id}`,
    counted(paths.length, "path"),
    ...(service.shortest === null ? [] : [`shortest route ${km(service.shortest)}`]),
    ...(plan.data.kept ? [service.kept ? "kept as it was" : "new"] : []),
  ].join(" · ");
  const parts = [
    html("div", {}, html("h2", {}, plan.title(service)), html("p", { class: "muted" }, facts)),
    verdict(service),
    html("div", {}, ...paths.map((path, index) => pathEntry(plan, path, index))),
  ];
  if (service.breaksProtection) {
    parts.splice(2, 0, html("p", { class: "danger" }, "This breaks the rules' protection."));
  }
  if (!service.shared) return parts;
  const table = sharedTable(plan, service, paths);
  return [...parts, html("h3", {}, "Shared cables and ducts"), table.element];
}

/** @param {Service} service */
function verdict({ paths, shared, fatal, unavoidable, worstCut }) {
  if (paths === 1) return html("p", {}, "It has one path, so it is not protected.");
  if (!shared) {
    return html("p", { class: "good" }, "Its paths share no cable: one cut takes one path.");
  }
  if (!fatal) {
    const places = counted(shared, "place");
    return html(
      "p",
      {},
      `Its paths run together in ${places}: one cut takes up to ${worstCut} of the ${paths}.`,
    );
  }
  const forced = unavoidable
    ? ` No route can avoid ${unavoidable === fatal ? "that" : `${unavoidable} of them`}.`
    : "";
  return html(
    "p",
    { class: "danger" },
    `All of its paths run together in ${counted(fatal, "place")}, where one cut takes the service down.${forced}`,
  );
}

/**
 * @param {Plan} plan
 * @param {Path} path
 * @param {number} index
 */
function pathEntry(plan, { channel, links, nodes, amplifiers, distance }, index) {
  const facts = [
    counted(links.length, "link"),
    km(distance),
    counted(amplifiers.length, "amplifier"),
  ];
  const heading = html(
    "summary",
    {},
    swatch(PATH_COLORS[index], 4),
    html("b", {}, `Channel ${channel}`),
    ` · ${facts.join(" · ")}`,
  );
  const route = html("p", { class: "route" });
  const amplified = new Set(amplifiers);
  nodes.forEach((node, step) => {
    if (step > 0)
      route.append(
        " ",
        html("a", { href: addressOf({ kind: "link", id: links[step - 1] }) }, "→"),
        " ",
      );
    route.append(
      amplified.has(step) ? html("b", {}, `▲\u00a0${plan.names[node]}`) : plan.names[node],
    );
  });
  return html("details", index === 0 && links.length <= 30 ? { open: "" } : {}, heading, route);
}

/**
 * @param {Plan} plan
 * @param {Service} service
 * @param {Path[]} paths
 */
function sharedTable(plan, service, paths) {
  const isUnavoidable = (/** @type {Risk} */ risk) => {
    if (risk.duct !== null) return service.separatingDucts.includes(risk.duct);
    const { bridgeFloor, cables } = plan.data.links[risk.link];
    return bridgeFloor !== null && cables === 1;
  };
  return new Table(
    [
      { title: "Cable or duct", text: true, value: (risk) => riskTitle(plan, risk) },
      {
        title: "A cut takes",
        width: 110,
        value: (risk) => risk.paths,
        show: (risk) => `${risk.paths} of ${paths.length} paths`,
      },
      {
        title: "Unavoidable",
        width: 104,
        text: true,
        value: (risk) => (isUnavoidable(risk) ? "yes" : "no"),
      },
    ],
    sharedRisks(plan, paths),
    (risk) => riskAddress(plan, risk),
    "A cut takes",
  );
}
