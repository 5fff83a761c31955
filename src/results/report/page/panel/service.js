// The chosen service: its circuits, and the paths of one of them with the risks that they share.

import { html } from "../dom.js";
import { lengthColumn, nameColumn, yearColumns } from "../lists/columns.js";
import { Table } from "../table.js";
import { counted, km } from "../text.js";
import { panelHead, yearFact } from "./parts.js";
import { pathEntry } from "./path.js";

/** @import { Plan } from "../plan.js" */
/** @import { Choice, DrawnPath, Panel } from "../types.js" */

/** One for each path of a circuit. Red is kept for shared cables. */
const PATH_COLORS = [
  "#1f78e0",
  "#12a366",
  "#e0a100",
  "#9354e0",
  "#0aa9c2",
  "#e0569f",
  "#7a9a12",
  "#96613a",
  "#5560b8",
  "#6f7d8c",
];

/**
 * @param {Plan} plan
 * @param {Choice} choice
 * @returns {Panel}
 */
export function servicePanel(plan, { id, circuit: chosen = -1 }) {
  const { study, circuits } = plan.data;
  const [all, lit] = [plan.services[id].circuits, plan.litCircuits(id)];
  const circuit = all.includes(chosen) ? chosen : (lit[0] ?? all[0]);
  const { shortest, kept } = circuits[circuit];
  const paths = drawnPaths(plan, circuit);
  const facts = [
    study ? `Circuit ${study.circuits[circuit].number}` : `Service ${id}`,
    counted(plan.litPaths(circuit).length, "path"),
    shortest !== null && `shortest route ${km(shortest)}`,
    plan.keepsAny && circuitStatus(plan, circuit),
    plan.hasYears && !kept && `from ${plan.yearName(plan.firstYear(circuit))}`,
    yearFact(plan),
    ...plan.ownCells(circuit),
  ];
  const misses = plan.misses.filter((miss) => miss.circuits.includes(circuit));
  const entries = paths.map((path, index) => pathEntry(plan, path, index < (study ? 4 : 1)));
  const parts = [
    ...panelHead(plan.circuitTitle(circuit), facts, misses),
    ...(paths.length
      ? [
          ...protectionParts(plan, circuit),
          ...moveParts(plan, circuit),
          html("div", {}, ...entries),
        ]
      : [html("p", {}, `It is not yet lit${plan.inYear}.`)]),
    ...sharedParts(plan, circuit),
  ];
  if (all.length > 1 && lit.length) {
    const heading = html("h3", {}, `The service has ${counted(lit.length, "circuit")}`);
    parts.push(heading, siblingTable(plan, lit).element);
  }
  return { parts, marks: paths.length ? { paths } : { sites: circuits[circuit].ends } };
}

/**
 * @param {Plan} plan
 * @param {number} circuit
 */
function circuitStatus(plan, circuit) {
  const states = plan.allPaths(circuit).map((path) => plan.data.study?.paths[path].state);
  if (plan.data.circuits[circuit].kept) return "kept as it was";
  if (states.includes("moved")) return "moved";
  return states.includes("kept") ? "kept, with a new path" : "new";
}

/**
 * Those that are lit in the year on view, each after the place that it has moved from.
 * @param {Plan} plan
 * @param {number} circuit
 * @returns {DrawnPath[]}
 */
function drawnPaths(plan, circuit) {
  const { study } = plan.data;
  const lit = plan.litPaths(circuit);
  return lit.flatMap((id, index) => {
    const role = study?.paths[id].role;
    const label = role && lit.length <= 2 ? role : `${role ?? "path"} ${index + 1}`;
    const color = PATH_COLORS[index % PATH_COLORS.length];
    const path = { ...plan.routes.path(id), color, label, isFormer: false };
    const move = study?.moves.find(({ after }) => after === id);
    if (!move) return [path];
    return [
      { ...plan.routes.path(move.before), color, label: `${label} before`, isFormer: true },
      { ...path, label: `${label} after` },
    ];
  });
}

/**
 * @param {Plan} plan
 * @param {number} circuit
 */
function moveParts(plan, circuit) {
  const { moves = [], paths = [] } = plan.data.study ?? {};
  const lines = moves.filter((move) => move.circuit === circuit);
  return lines.map(({ step, year, after, hitless }) => {
    const when = plan.hasYears ? `, in ${plan.yearName(year)}` : "";
    const how = hitless
      ? "The new path is lit before the old one is released."
      : "The old path must be released first, so it is down for a while.";
    const words = `Its ${paths[after].role} path moves at step ${step}${when}. ${how}`;
    return html("p", { class: hitless ? "" : "danger" }, words);
  });
}

/**
 * @param {Plan} plan
 * @param {number} circuit
 */
function protectionParts(plan, circuit) {
  const { risks, data, words } = plan;
  const { paths, shared, fatal, unavoidable, worst } = risks.sharing[circuit];
  const say = (/** @type {string} */ tone, /** @type {string} */ text) =>
    html("p", { class: tone }, text);
  if (paths === 1) return [say("", "It has one path, so it is not protected.")];
  const forced = unavoidable
    ? ` No route can avoid ${unavoidable === fatal ? "that" : `${unavoidable} of them`}.`
    : "";
  const parts = [];
  if (fatal) {
    const loss = `where one failure takes the ${words.circuit} down`;
    const together = `All of its paths run together in ${counted(fatal, "place")}`;
    parts.push(say("danger", `${together}, ${loss}.${forced}`));
  } else if (shared) {
    const together = `Its paths run together in ${counted(shared, "place")}`;
    parts.push(say("", `${together}: one failure takes up to ${worst} of the ${paths}.`));
  } else parts.push(say("good", "Its paths share no cable: one cut takes one path."));
  const sites = risks
    .shared(circuit, plan.litPaths(circuit))
    .filter(({ risk, taken }) => risk >= risks.firstSite && taken === paths)
    .map(({ risk }) => plan.names[risk - risks.firstSite]);
  if (data.study && sites.length) {
    parts.push(say("", `All of its paths pass through ${sites.join(", ")}.`));
  }
  if (data.contest?.unprotected.includes(circuit)) {
    parts.push(say("danger", "This breaks the rules' protection."));
  }
  return parts;
}

/**
 * @param {Plan} plan
 * @param {number} circuit
 */
function sharedParts(plan, circuit) {
  const { risks } = plan;
  const [paths, { unavoidable }] = [plan.litPaths(circuit), plan.data.circuits[circuit]];
  const rows = risks.shared(circuit, paths).filter(({ risk }) => risk < risks.guardedCount);
  if (!rows.length) return [];
  const table = new Table(
    {
      columns: [
        { title: "What is shared", text: true, value: ({ risk }) => risks.title(risk) },
        {
          title: "A failure takes",
          width: 110,
          value: ({ taken }) => taken,
          show: ({ taken }) => `${taken} of ${paths.length} paths`,
        },
        {
          title: "Unavoidable",
          width: 104,
          text: true,
          value: ({ risk }) => (unavoidable.includes(risk) ? "yes" : "no"),
        },
      ],
      choice: ({ risk }) => risks.choiceOf(risk),
      sortBy: "A failure takes",
    },
    rows,
  );
  return [html("h3", {}, "Shared risks"), table.element];
}

/**
 * @param {Plan} plan
 * @param {number[]} circuits Of one service.
 */
function siblingTable(plan, circuits) {
  const channels = (/** @type {number} */ id) =>
    plan
      .litPaths(id)
      .map((path) => plan.channelName(plan.routes.channels[path]))
      .join(", ");
  return new Table(
    {
      columns: [
        nameColumn("Circuit", (id) => `Circuit ${plan.data.study?.circuits[id].number}`),
        ...yearColumns(plan, (id) => plan.firstYear(id)),
        { title: "Channels", width: 100, text: true, value: channels },
        lengthColumn("Longest path", (id) => plan.lengths([id]).longest),
      ],
      choice: (id) => plan.choiceOf(id),
      isMissed: (id) => plan.misses.some((miss) => miss.circuits.includes(id)),
      sortBy: "Circuit",
    },
    circuits,
  );
}
