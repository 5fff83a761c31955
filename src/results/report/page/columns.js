// What the tables of links, of services and of shared risks show.

import { html } from "./dom.js";
import { detour } from "./plan.js";
import { capitalized, grouped, km, percent } from "./text.js";

/** @import { Plan } from "./plan.js" */
/** @import { Column, Table } from "./table.js" */
/** @import { Choice } from "./types.js" */

/**
 * @typedef {object} List
 * @property {string} title
 * @property {(row: number) => Choice} choice Where a row leads.
 * @property {number[]} rows
 * @property {(row: number, year: number) => boolean} [isOfYear] Whether it shows in that year.
 * @property {Column<number>[]} columns
 * @property {string} sortBy
 * @property {Table<number>} [table] Built when it is first shown.
 */

const CAUSES = {
  existing: "existing",
  bridge: "bridge",
  wide_service: "wide service",
  channel_load: "channel load",
  planning_rules: "planning rules",
  surplus: "surplus",
};

/**
 * @param {string} title
 * @param {(id: number) => number | null} length
 * @param {string} hint
 * @returns {Column<number>}
 */
export function lengthColumn(title, length, hint) {
  const show = (/** @type {number} */ id) => {
    const known = length(id);
    return known === null ? "–" : km(known);
  };
  return { title, width: 88, value: (id) => length(id) ?? -1, show, hint };
}

/**
 * @param {Plan} plan
 * @returns {List}
 */
export function linkList(plan) {
  const { links, study } = plan.data;
  const added = (/** @type {number} */ id) => plan.growth(id).after - plan.growth(id).before;
  const utilization = (/** @type {number} */ id) => plan.growth(id).fill;
  const word = capitalized(plan.words.link);
  return {
    title: `${word}s`,
    choice: (id) => ({ kind: "link", id }),
    rows: [...links.keys()].sort((a, b) => utilization(b) - utilization(a)),
    sortBy: "Fibers added",
    columns: [
      { title: word, text: true, value: (id) => plan.title(links[id]) },
      lengthColumn("Length", (id) => links[id].distance, "Of its shortest cable"),
      { title: "Fibers before", width: 56, value: (id) => plan.growth(id).before },
      { title: "Fibers after", width: 52, value: (id) => plan.growth(id).after },
      {
        title: "Fibers added",
        width: 58,
        value: added,
        show: (id) =>
          added(id) ? html("span", { class: "added" }, `+${grouped(added(id))}`) : "–",
      },
      {
        title: "Utilization",
        width: 86,
        value: utilization,
        show: (id) =>
          html(
            "span",
            { class: "meter", style: `--share: ${100 * utilization(id)}%` },
            percent(utilization(id)),
          ),
        hint: "The share of its channels that carry a path",
      },
      study
        ? {
            title: "Most fibers",
            width: 56,
            value: (id) => study.cables[id].maxFibers ?? -1,
            show: (id) => `${study.cables[id].maxFibers ?? "–"}`,
            hint: "The most that it can hold",
          }
        : {
            title: "Set by",
            width: 106,
            text: true,
            value: (id) => CAUSES[links[id].cause],
            hint: "What sets the number of fibers",
          },
    ],
  };
}

/**
 * @param {Plan} plan
 * @returns {Column<number>[]}
 */
function serviceColumns(plan) {
  const { services, study } = plan.data;
  /** @type {Column<number>} */
  const number = { title: "No.", width: 52, text: true, value: (id) => id, show: (id) => `${id}` };
  return [
    ...(study ? [] : [number]),
    { title: "Service", text: true, value: (id) => plan.title(services[id]) },
    { title: "Paths", width: 52, value: (id) => services[id].paths },
  ];
}

/**
 * @param {Plan} plan
 * @returns {List}
 */
export function serviceList(plan) {
  const { services, study } = plan.data;
  const year = (/** @type {number} */ id) => study?.circuits[id].year ?? 0;
  const yearName = (/** @type {number} */ id) => `${study?.years[year(id)].year}`;
  /** @type {Column<number>[]} */
  const totals = [
    { title: "Edges", width: 52, value: (id) => plan.total(id, "firstStep") },
    { title: "Amplifiers", width: 76, value: (id) => plan.total(id, "firstAmplifier") },
  ];
  const age = (/** @type {number} */ id) => (services[id].kept ? "kept" : "new");
  return {
    title: "Services",
    choice: (id) => ({ kind: "service", id }),
    rows: [...plan.data.services.keys()],
    isOfYear: (id, chosen) => year(id) <= chosen,
    sortBy: study ? "Service" : "No.",
    columns: [
      ...serviceColumns(plan),
      ...(plan.hasYears ? [{ title: "Year", width: 44, value: yearName }] : []),
      lengthColumn("Longest path", (id) => services[id].longest, "The length of its longest path"),
      lengthColumn("Shortest route", (id) => services[id].shortest, "Between its ends"),
      {
        title: "Detour",
        width: 62,
        value: (id) => detour(services[id]) ?? -1,
        show(id) {
          const share = detour(services[id]);
          if (!share) return "–";
          return share < 9 ? `+${percent(share)}` : `×${grouped(Math.round(1 + share))}`;
        },
        hint: "How much longer its longest path is than the shortest route",
      },
      ...(study ? [] : totals),
      ...(plan.keepsAny ? [{ title: "Status", width: 62, text: true, value: age }] : []),
    ],
  };
}

/**
 * @param {Plan} plan
 * @returns {List}
 */
export function riskList(plan) {
  const { services } = plan.data;
  return {
    title: "Shared risk",
    choice: (id) => ({ kind: "service", id }),
    rows: [...services.keys()].filter((id) => services[id].shared > 0),
    sortBy: "Fatal",
    columns: [
      ...serviceColumns(plan),
      {
        title: "Worst cut",
        width: 76,
        value: (id) => services[id].worstCut / services[id].paths,
        show(id) {
          const { worstCut, fatal } = services[id];
          return fatal ? html("span", { class: "danger" }, "takes all") : `takes ${worstCut}`;
        },
        hint: "The most paths that one cut takes",
      },
      {
        title: "Shared",
        width: 62,
        value: (id) => services[id].shared,
        hint: "Cables and ducts that carry two or more of its paths",
      },
      {
        title: "Fatal",
        width: 50,
        value: (id) => services[id].fatal,
        hint: "Cables and ducts that carry all of its paths",
      },
      {
        title: "Unavoidable",
        width: 92,
        value: (id) => services[id].unavoidable,
        hint: "Fatal ones that no route can avoid",
      },
    ],
  };
}
