// The lists of what each failure takes down, and of the circuits whose paths run together.

import { html } from "../dom.js";
import { capitalized } from "../text.js";
import { nameColumn } from "./columns.js";
import { circuitNames, linkAliases, numberColumns } from "./network.js";

/** @import { Plan } from "../plan.js" */
/** @import { List } from "./tabs.js" */

/**
 * @param {Plan} plan
 * @returns {List}
 */
export function failureList(plan) {
  const harm = (/** @type {number} */ risk) => plan.risks.harm[risk];
  const circuits = `${capitalized(plan.words.circuit)}s`;
  return {
    title: "Failures",
    choice: (risk) => plan.risks.choiceOf(risk),
    rows: () => [...plan.risks.harm.keys()].sort((a, b) => harm(b).paths - harm(a).paths),
    otherNames(risk) {
      const { kind, id } = plan.risks.choiceOf(risk);
      // A duct has a row of its own here.
      return kind === "link" ? linkAliases(plan, id) : [];
    },
    sortBy: `${circuits} down`,
    columns: [
      nameColumn("What fails", (risk) => plan.risks.title(risk)),
      { title: "Kind", width: 56, text: true, value: (risk) => plan.risks.kind(risk) },
      {
        title: `${circuits} down`,
        width: 70,
        value: (risk) => harm(risk).down + harm(risk).ending,
        hint: "They lose all of their paths. A site also takes down those that end there.",
      },
      { title: "Of those, end there", width: 80, value: (risk) => harm(risk).ending },
      {
        title: "Left unprotected",
        width: 94,
        value: (risk) => harm(risk).unprotected,
        hint: "They stay up on their last path",
      },
    ],
  };
}

/**
 * @param {Plan} plan
 * @returns {List}
 */
export function sharedRiskList(plan) {
  const sharing = (/** @type {number} */ id) => plan.risks.sharing[id];
  const risks = plan.data.disjoint === "site" ? "Cables, ducts and sites" : "Cables and ducts";
  return {
    title: "Shared risk",
    choice: (id) => plan.choiceOf(id),
    rows: () => [...plan.data.circuits.keys()].filter((id) => sharing(id).shared > 0),
    otherNames: (id) => circuitNames(plan, [id]),
    isMissed: (id) => plan.misses.some(({ circuits }) => circuits.includes(id)),
    sortBy: "Fatal",
    columns: [
      ...numberColumns(plan),
      nameColumn(capitalized(plan.words.circuit), (id) => plan.circuitTitle(id)),
      { title: "Paths", width: 52, value: (id) => sharing(id).paths },
      {
        title: "Worst cut",
        width: 76,
        value: (id) => sharing(id).worst / sharing(id).paths,
        show(id) {
          const { worst, fatal } = sharing(id);
          return fatal ? html("span", { class: "danger" }, "takes all") : `takes ${worst}`;
        },
        hint: "The most paths that one cut takes",
      },
      {
        title: "Shared",
        width: 62,
        value: (id) => sharing(id).shared,
        hint: `${risks} that carry two or more of its paths`,
      },
      {
        title: "Fatal",
        width: 50,
        value: (id) => sharing(id).fatal,
        hint: `${risks} that carry all of its paths`,
      },
      {
        title: "Unavoidable",
        width: 92,
        value: (id) => sharing(id).unavoidable,
        hint: "Fatal ones that no route can avoid",
      },
    ],
  };
}
