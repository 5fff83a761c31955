// What the failure of one cable, duct or site takes down.

import { disclosure, html, joined } from "../dom.js";
import { numberColumns } from "../lists/network.js";
import { Table } from "../table.js";
import { capitalized, counted, grouped } from "../text.js";
import { linkAnchors, panelHead, yearFact } from "./parts.js";

/** @import { Plan } from "../plan.js" */
/** @import { Choice, Panel, Risk } from "../types.js" */

/** What a failure takes down is read as a whole, so it has long pages. */
const VICTIM_PAGE_ROWS = 500;

/**
 * @param {Plan} plan
 * @param {Choice} choice
 * @returns {Panel}
 */
export function ductPanel(plan, { id }) {
  const { risks, cablesOfDuct, data } = plan;
  const links = [...new Set(cablesOfDuct[id].map((cable) => data.cables[cable].link))];
  const parts = [
    ...panelHead(risks.title(risks.firstDuct + id), [
      counted(cablesOfDuct[id].length, "cable"),
      yearFact(plan),
    ]),
    html("p", {}, ...joined(linkAnchors(plan, links), ", ")),
    html("h3", {}, "If it is cut"),
    ...failureParts(plan, risks.firstDuct + id),
  ];
  return { parts, marks: { links } };
}

/**
 * @param {Plan} plan
 * @param {Risk} risk
 */
export function failureParts(plan, risk) {
  const { down, unprotected } = plan.risks.victims(risk);
  const table = (/** @type {number[]} */ circuits) => circuitTable(plan, risk, circuits).element;
  const parts = [html("p", {}, harmInWords(plan, risk)), ...(down.length ? [table(down)] : [])];
  if (!unprotected.length) return parts;
  const title = `${counted(unprotected.length, plan.words.circuit)} left unprotected`;
  return [...parts, disclosure(title, () => [table(unprotected)])];
}

/**
 * Such as "116 circuits go down, none of them protected."
 * @param {Plan} plan
 * @param {Risk} risk
 */
export function harmInWords({ risks, words }, risk) {
  const { down, protectedDown, ending } = risks.harm[risk];
  if (!down && !ending) return `No ${words.circuit} goes down.`;
  const all = `${counted(down + ending, words.circuit)} go${down + ending === 1 ? "es" : ""} down`;
  const guarded = protectedDown ? grouped(protectedDown) : "none";
  if (!ending) return `${all}, ${guarded} of them protected.`;
  if (!down) return `${all}, by ending there.`;
  const passing = `${grouped(down)} by passing through (${guarded} of these protected)`;
  return `${all}: ${grouped(ending)} by ending there and ${passing}.`;
}

/**
 * @param {Plan} plan
 * @param {Risk} risk
 * @param {number[]} circuits
 */
function circuitTable(plan, risk, circuits) {
  const { risks, data, words } = plan;
  const title = capitalized(words.circuit);
  const how = (/** @type {number} */ id) =>
    data.circuits[id].ends.includes(risk - risks.firstSite) ? "ends there" : "passes";
  const own = (/** @type {number} */ id) => plan.ownCells(id).join(" · ");
  const columns = [
    ...numberColumns(plan),
    { title, text: true, value: (/** @type {number} */ id) => plan.circuitTitle(id) },
    ...(risks.kind(risk) === "site" ? [{ title: "It", width: 84, text: true, value: how }] : []),
    ...(circuits.some(own) ? [{ title: "Your columns", width: 190, text: true, value: own }] : []),
    { title: "Paths", width: 52, value: (/** @type {number} */ id) => risks.sharing[id].paths },
  ];
  const choice = (/** @type {number} */ id) => plan.choiceOf(id);
  return new Table({ columns, choice, sortBy: title, pageRows: VICTIM_PAGE_ROWS }, circuits);
}
