// The chosen service: its paths, and the cables and ducts that they share.

import { detailHead } from "./detail.js";
import { html, swatch } from "./dom.js";
import { PATH_COLORS } from "./marks.js";
import { addressOf } from "./plan.js";
import { riskAddress, riskTitle, sharedRisks } from "./risks.js";
import { Table } from "./table.js";
import { capitalized, counted, grouped, km } from "./text.js";

/** @import { Plan } from "./plan.js" */
/** @import { Circuit } from "./study/types.js" */
/** @import { Path, Risk, Service } from "./types.js" */

/**
 * @param {Plan} plan
 * @param {number} id
 */
export function serviceDetail(plan, id) {
  const service = plan.data.services[id];
  const paths = plan.paths(id);
  const { study } = plan.data;
  const circuit = study?.circuits[id];
  const own = study?.columns.map((column, index) => [column, circuit?.own[index]]) ?? [];
  const facts = [
    circuit ? `Circuit ${circuit.number}` : `Service ${id}`,
    counted(paths.length, "path"),
    ...(service.shortest === null ? [] : [`shortest route ${km(service.shortest)}`]),
    ...(plan.keepsAny ? [service.kept ? "kept as it was" : "new"] : []),
    ...(circuit && plan.hasYears && !circuit.kept
      ? [`from ${study.years[circuit.year].year}`]
      : []),
    ...own.filter(([, cell]) => cell).map(([column, cell]) => `${column}: ${cell}`),
  ];
  const breach = html("p", { class: "danger" }, "This breaks the rules' protection.");
  const entries = paths.map((path, index) => pathEntry(plan, path, index, circuit?.paths[index]));
  const parts = [
    ...detailHead(plan, { kind: "service", id }, facts),
    verdict(service),
    ...(study ? sharedSites(plan, paths) : []),
    ...(service.breaksProtection ? [breach] : []),
    html("div", {}, ...entries),
  ];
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
 * The sites between the ends whose loss takes all of two or more paths.
 * @param {Plan} plan
 * @param {Path[]} paths
 */
function sharedSites(plan, [first, ...others]) {
  const onAll = (/** @type {number} */ node) => others.every(({ nodes }) => nodes.includes(node));
  const sites = others.length ? first.nodes.slice(1, -1).filter(onAll) : [];
  const names = sites.map((node) => plan.names[node]).join(", ");
  return sites.length ? [html("p", {}, `All of its paths pass through ${names}.`)] : [];
}

/**
 * @param {Plan} plan
 * @param {Path} path
 * @param {number} index
 * @param {Circuit["paths"][number]} [ofStudy]
 */
function pathEntry(plan, { channel, links, nodes, amplifiers, distance }, index, ofStudy) {
  const facts = [
    counted(links.length, plan.words.link),
    km(distance),
    ...(ofStudy ? [`${grouped(ofStudy.ms)}\u00a0ms`] : []),
    counted(ofStudy?.amplifiers ?? amplifiers.length, "amplifier"),
  ];
  const label = ofStudy ? `${capitalized(ofStudy.role)}, channel` : "Channel";
  const heading = html(
    "summary",
    {},
    swatch(PATH_COLORS[index], 4),
    html("b", {}, `${label} ${channel + plan.words.firstChannel}`),
    ` · ${facts.join(" · ")}`,
  );
  const route = html("p", { class: "route" });
  const cables = links.map((id) => plan.data.links[id].name).join(" | ");
  const ofCables = ofStudy ? [html("p", { class: "cables muted" }, `Cables: ${cables}`)] : [];
  const amplified = new Set(amplifiers);
  nodes.forEach((node, step) => {
    if (step > 0) {
      const id = links[step - 1];
      const title = plan.title(plan.data.links[id]);
      route.append(" ", html("a", { href: addressOf({ kind: "link", id }), title }, "→"), " ");
    }
    route.append(
      amplified.has(step) ? html("b", {}, `▲\u00a0${plan.names[node]}`) : plan.names[node],
    );
  });
  return html(
    "details",
    index < (ofStudy ? 2 : 1) && links.length <= 30 ? { open: "" } : {},
    heading,
    route,
    ...ofCables,
  );
}

/**
 * @param {Plan} plan
 * @param {Service} service
 * @param {Path[]} paths
 */
function sharedTable(plan, service, paths) {
  const isUnavoidable = (/** @type {Risk} */ risk) =>
    risk.duct === null
      ? service.separatingLinks.includes(risk.link)
      : service.separatingDucts.includes(risk.duct);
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
