// The lists of links, of services and of sites.

import { html } from "../dom.js";
import { capitalized, grouped, percent } from "../text.js";
import { addedColumn, figureColumn, lengthColumn, nameColumn, yearColumns } from "./columns.js";

/** @import { Plan } from "../plan.js" */
/** @import { Column } from "../table.js" */
/** @import { List } from "./tabs.js" */

/**
 * What else the page calls a link, or a user may.
 * @param {Plan} plan
 * @param {number} id
 */
export function linkAliases({ data: { study, links }, names }, id) {
  const [from, to] = links[id].ends.map((site) => names[site]);
  return [study ? `Cable ${study.cables[id].name}` : `Link ${id}`, `${to} – ${from}`];
}

/**
 * Those, and its ducts.
 * @param {Plan} plan
 * @param {number} id
 */
export function linkNames(plan, id) {
  const ducts = plan.ductsOf(id).map((duct) => `in duct “${plan.data.ducts[duct]}”`);
  return [...linkAliases(plan, id), ...ducts];
}

/**
 * What else these circuits of one service are found by.
 * @param {Plan} plan
 * @param {number[]} circuits
 */
export function circuitNames(plan, circuits) {
  const id = plan.serviceOf(circuits[0]);
  const [from, to] = plan.services[id].ends.map((site) => plan.names[site]);
  const others = circuits.flatMap((one) => [plan.circuitTitle(one), ...plan.ownCells(one)]);
  return [`Service ${plan.services[id].name ?? id}`, `${to} – ${from}`, ...new Set(others)];
}

/**
 * A contest's services are known by their numbers.
 * @param {Plan} plan
 * @returns {Column<number>[]}
 */
export function numberColumns({ data }) {
  if (data.study) return [];
  return [{ title: "No.", width: 52, text: true, value: (id) => id, show: (id) => `${id}` }];
}

/**
 * @param {Plan} plan
 * @returns {List}
 */
export function linkList(plan) {
  const { links, study, contest } = plan.data;
  const fill = (/** @type {number} */ id) => plan.growth(id).fill;
  const word = capitalized(plan.words.link);
  const most = (/** @type {number} */ id) => study?.cables[id].maxFibers ?? null;
  const title = (/** @type {number} */ id) =>
    plan.linkTitle(id) + (plan.isRetired(id) ? " (retired)" : "");
  return {
    title: `${word}s`,
    choice: (id) => ({ kind: "link", id }),
    rows: () => [...links.keys()].sort((a, b) => fill(b) - fill(a)),
    otherNames: (id) => linkNames(plan, id),
    isMissed: (id) => plan.misses.some(({ link }) => link === id),
    sortBy: "Fibers added",
    columns: [
      nameColumn(word, title),
      lengthColumn("Length", (id) => links[id].distance, study ? "" : "Of its shortest cable"),
      { title: "Fibers before", width: 56, value: (id) => plan.growth(id).before },
      { title: "Fibers after", width: 52, value: (id) => plan.growth(id).after },
      addedColumn("Fibers added", (id) => plan.added(id)),
      {
        title: study ? "Fill" : "Utilization",
        width: 86,
        value: fill,
        show: (id) =>
          html("span", { class: "meter", style: `--share: ${100 * fill(id)}%` }, percent(fill(id))),
        hint: "The share of its channels that carry a path",
      },
      contest
        ? {
            title: "Set by",
            width: 106,
            text: true,
            value: (id) => contest.links[id].cause.replace("_", " "),
            hint: "What sets the number of fibers",
          }
        : figureColumn("Most fibers", 56, most, grouped, "The most that it can hold"),
    ],
  };
}

/**
 * @param {Plan} plan
 * @returns {List}
 */
export function serviceList(plan) {
  const { services, routes, data } = plan;
  const lengths = (/** @type {number} */ id) => plan.lengths(plan.litCircuits(id));
  /** @type {(title: string, width: number, count: (path: number) => number) => Column<number>} */
  const sumColumn = (title, width, count) => {
    const paths = (/** @type {number} */ id) =>
      services[id].circuits.flatMap((circuit) => plan.litPaths(circuit));
    return { title, width, value: (id) => paths(id).reduce((sum, path) => sum + count(path), 0) };
  };
  /** @type {Column<number>} */
  const circuitCount = { title: "Circuits", width: 60, value: (id) => plan.litCircuits(id).length };
  const totals = [
    sumColumn("Edges", 52, (path) => routes.cablesOf(path).length),
    sumColumn("Amplifiers", 76, (path) => routes.amplifiersOf(path).length),
  ];
  const status = (/** @type {number} */ id) => {
    const kept = plan.litCircuits(id).map((circuit) => data.circuits[circuit].kept);
    if (kept.every(Boolean)) return "kept";
    const paths = services[id].circuits.flatMap((circuit) => plan.allPaths(circuit));
    return paths.some((path) => (data.study?.paths[path].state ?? "new") !== "new")
      ? "changed"
      : "new";
  };
  const firstYear = (/** @type {number} */ id) =>
    services[id].circuits.reduce((year, one) => Math.min(year, plan.firstYear(one)), Infinity);
  const detourHint = "How much longer its longest path is than the shortest route";
  return {
    title: "Services",
    choice: (id) => ({ kind: "service", id }),
    rows: () => [...services.keys()].filter((id) => firstYear(id) <= plan.lastYear),
    otherNames: (id) => circuitNames(plan, services[id].circuits),
    isMissed: (id) =>
      plan.misses.some(({ circuits }) => circuits.some((one) => plan.serviceOf(one) === id)),
    sortBy: data.study ? "Service" : "No.",
    columns: [
      ...numberColumns(plan),
      nameColumn("Service", (id) => plan.serviceTitle(id)),
      ...(data.study ? [circuitCount] : []),
      sumColumn("Paths", 52, () => 1),
      ...yearColumns(plan, firstYear),
      lengthColumn("Longest path", (id) => lengths(id).longest),
      lengthColumn("Shortest route", (id) => lengths(id).shortest, "Between its ends"),
      figureColumn("Detour", 62, (id) => lengths(id).detour || null, detourText, detourHint),
      ...(data.study ? [] : totals),
      ...(plan.keepsAny ? [{ title: "Status", width: 74, text: true, value: status }] : []),
    ],
  };
}

/** @param {number} share */
function detourText(share) {
  return share < 9 ? `+${percent(share)}` : `×${grouped(Math.round(1 + share))}`;
}

/**
 * @param {Plan} plan
 * @returns {List}
 */
export function siteList(plan) {
  const { names, linksAt, words } = plan;
  const ending = (/** @type {number} */ id) => plan.risks.harm[plan.risks.firstSite + id].ending;
  const added = (/** @type {number} */ id) =>
    linksAt[id].reduce((sum, link) => sum + plan.added(link), 0);
  const circuits = `${capitalized(words.circuit)}s that end here`;
  return {
    title: "Sites",
    choice: (id) => ({ kind: "site", id }),
    rows: () => [...names.keys()],
    otherNames: (id) => [`Site ${names[id]}`],
    sortBy: "Site",
    columns: [
      nameColumn("Site", (id) => names[id]),
      { title: `${capitalized(words.link)}s`, width: 60, value: (id) => linksAt[id].length },
      addedColumn("Fibers added", added),
      { title: circuits, width: 100, value: ending },
    ],
  };
}
