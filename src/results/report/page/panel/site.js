// The chosen site: its links, what ends there, and what its loss takes down.

import { html, joined } from "../dom.js";
import { Table } from "../table.js";
import { capitalized, counted, money } from "../text.js";
import { failureParts } from "./failure.js";
import { groupedBy, linkAnchors, panelHead, yearFact } from "./parts.js";

/** @import { Plan } from "../plan.js" */
/** @import { Equipment } from "../study-types.js" */
/** @import { Choice, Panel } from "../types.js" */

/**
 * @param {Plan} plan
 * @param {Choice} choice
 * @returns {Panel}
 */
export function sitePanel(plan, { id }) {
  const { risks, linksAt, words, data } = plan;
  const ending = [...data.circuits.keys()].filter(
    (circuit) => data.circuits[circuit].ends.includes(id) && risks.sharing[circuit].paths,
  );
  const parts = [
    ...panelHead(plan.names[id], [
      "Site",
      counted(linksAt[id].length, words.link),
      `${counted(ending.length, words.circuit)} ending here`,
      yearFact(plan),
    ]),
    html("p", {}, ...joined(linkAnchors(plan, linksAt[id]), ", ")),
    ...equipmentParts(plan, ({ site }) => site === id),
    ...(ending.length ? [html("h3", {}, "What ends here"), endingTable(plan, id, ending)] : []),
    html("h3", {}, "If it is lost"),
    ...failureParts(plan, risks.firstSite + id),
  ];
  return { parts, marks: { sites: [id] } };
}

/**
 * The equipment to buy in the year on view, a line for each row that `isHere`.
 * @param {Plan} plan
 * @param {(row: Equipment) => boolean} isHere
 */
export function equipmentParts(plan, isHere) {
  const rows = plan.data.study?.equipment.filter((row) => isHere(row) && plan.isOfYear(row)) ?? [];
  const lines = rows.map(({ year, site, name, mode, transponders, regenerators, price }) => {
    const items = [
      ...(transponders ? [counted(transponders, "transponder")] : []),
      ...(regenerators ? [counted(regenerators, plan.words.amplifier)] : []),
    ];
    const words = [
      items.join(" and "),
      mode && `of ${mode}`,
      site === null && `for ${name}`,
      plan.hasYears && `in ${plan.yearName(year)}`,
    ];
    return html("li", {}, `${words.filter(Boolean).join(" ")}: ${money(price)}`);
  });
  return lines.length ? [html("h3", {}, "Equipment to buy"), html("ul", {}, ...lines)] : [];
}

/**
 * @param {Plan} plan
 * @param {number} site
 * @param {number[]} circuits
 */
function endingTable(plan, site, circuits) {
  const rows = groupedBy(circuits, (circuit) => plan.serviceOf(circuit));
  const farEnd = (/** @type {number} */ circuit) => {
    const [a, b] = plan.data.circuits[circuit].ends;
    return plan.names[a ^ b ^ site];
  };
  const size = plan.data.study ? capitalized(plan.words.circuit) : "Path";
  const count = (/** @type {number[]} */ members) =>
    plan.data.study ? members.length : plan.data.circuits[members[0]].paths;
  return new Table(
    {
      columns: [
        { title: "Service", text: true, value: (row) => plan.serviceTitle(row.id) },
        { title: "Other end", width: 140, text: true, value: (row) => farEnd(row.members[0]) },
        { title: `${size}s`, width: 64, value: (row) => count(row.members) },
      ],
      choice: ({ id }) => ({ kind: "service", id }),
      sortBy: `${size}s`,
    },
    rows,
  ).element;
}
