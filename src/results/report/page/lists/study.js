// The lists that only a study has.

import { money, signed } from "../text.js";
import { addedColumn, lengthColumn, moneyColumn, nameColumn, yearColumns } from "./columns.js";
import { circuitNames, linkNames } from "./network.js";

/** @import { Plan } from "../plan.js" */
/** @import { Study } from "../study-types.js" */
/** @import { List } from "./tabs.js" */

/**
 * Those that come before the lists of every plan, and those that come after.
 * @param {Plan} plan
 * @param {Study} study
 */
export function studyLists(plan, study) {
  /** @type {(rows: unknown[], list: (plan: Plan, study: Study) => List) => List[]} */
  const ifAny = (rows, list) => (rows.length ? [list(plan, study)] : []);
  return {
    first: [
      ...ifAny(study.misses, missList),
      purchaseList(plan, study),
      ...ifAny(study.answers, answerList),
      ...ifAny(study.equipment, equipmentList),
      ...ifAny(study.moves, moveList),
    ],
    last: ifAny(study.bottlenecks, bottleneckList),
  };
}

/**
 * @param {Plan} plan
 * @param {{year: number}[]} rows
 */
function rowsOfYear(plan, rows) {
  return [...rows.keys()].filter((row) => plan.isOfYear(rows[row]));
}

/**
 * @param {Plan} plan
 * @param {Study} study
 * @returns {List}
 */
function purchaseList(plan, { purchases }) {
  const price = (/** @type {number} */ row) => purchases[row].price;
  return {
    title: "To buy",
    choice: (row) => ({ kind: "link", id: purchases[row].link, purchase: row }),
    rows: () => rowsOfYear(plan, purchases).sort((a, b) => price(b) - price(a)),
    otherNames: (row) => linkNames(plan, purchases[row].link),
    sortBy: plan.hasYears ? "Year" : "Price",
    columns: [
      ...yearColumns(plan, (row) => purchases[row].year),
      nameColumn("Cable", (row) => plan.linkTitle(purchases[row].link)),
      lengthColumn("Length", (row) => plan.data.links[purchases[row].link].distance),
      addedColumn("Fibers", (row) => purchases[row].fibers),
      moneyColumn("Price", price, "Of them all, with the price of building a candidate"),
    ],
  };
}

/**
 * @param {Plan} plan
 * @param {Study} study
 * @returns {List}
 */
function answerList(plan, { answers }) {
  const cost = Number(plan.data.bill.cost);
  const change = (/** @type {number} */ row) => (answers[row].otherwise ?? Infinity) - cost;
  return {
    title: "What if",
    choice: (row) => ({ kind: "link", id: answers[row].link }),
    rows: () => [...answers.keys()],
    otherNames: (row) => linkNames(plan, answers[row].link),
    sortBy: "Change in cost",
    isSortedUpward: true,
    columns: [
      nameColumn("Cable", (row) => plan.linkTitle(answers[row].link)),
      {
        title: "If it",
        width: 124,
        text: true,
        value: (row) => (answers[row].bought ? "had a fiber fewer" : "were built"),
      },
      moneyColumn("Cost", (row) => answers[row].otherwise, "Of the best such plan that was found"),
      {
        title: "Change in cost",
        width: 116,
        value: (row) => Math.min(change(row), Number.MAX_VALUE),
        show(row) {
          const { otherwise, finding } = answers[row];
          return otherwise === null ? finding.replace("_", " ") : signed(change(row), money);
        },
      },
    ],
  };
}

/**
 * @param {Plan} plan
 * @param {Study} study
 * @returns {List}
 */
function equipmentList(plan, { equipment, modes }) {
  const mode = (/** @type {number} */ row) => equipment[row].mode ?? "";
  return {
    title: "Equipment",
    choice(row) {
      const { site, link } = equipment[row];
      if (site !== null) return { kind: "site", id: site, equipment: row };
      return link === null ? undefined : { kind: "link", id: link, equipment: row };
    },
    rows: () => rowsOfYear(plan, equipment),
    sortBy: plan.hasYears ? "Year" : "Site",
    columns: [
      ...yearColumns(plan, (row) => equipment[row].year),
      nameColumn("Site", (row) => equipment[row].name),
      ...(modes.length ? [{ title: "Mode", width: 70, text: true, value: mode }] : []),
      { title: "Transponders", width: 98, value: (row) => equipment[row].transponders },
      { title: "Regenerators", width: 98, value: (row) => equipment[row].regenerators },
      moneyColumn("Price", (row) => equipment[row].price),
    ],
  };
}

/**
 * @param {Plan} plan
 * @param {Study} study
 * @returns {List}
 */
function moveList(plan, { moves, paths }) {
  const channels = (/** @type {number} */ row) =>
    [moves[row].before, moves[row].after]
      .map((path) => plan.channelName(plan.routes.channels[path]))
      .join(" → ");
  return {
    title: "Moves",
    choice: (row) => ({ ...plan.choiceOf(moves[row].circuit), move: row }),
    rows: () => rowsOfYear(plan, moves),
    otherNames: (row) => circuitNames(plan, [moves[row].circuit]),
    sortBy: "Step",
    columns: [
      { title: "Step", width: 48, text: true, value: (row) => moves[row].step },
      ...yearColumns(plan, (row) => moves[row].year),
      nameColumn("Circuit", (row) => plan.circuitTitle(moves[row].circuit)),
      { title: "Path", width: 80, text: true, value: (row) => paths[moves[row].after].role },
      { title: "Channel", width: 90, text: true, value: channels },
      {
        title: "Hitless",
        width: 60,
        text: true,
        value: (row) => (moves[row].hitless ? "yes" : "no"),
        hint: "Whether the new path can be lit before the old one is released",
      },
    ],
  };
}

/**
 * @param {Plan} plan
 * @param {Study} study
 * @returns {List}
 */
function missList(plan, { misses }) {
  const owner = (/** @type {number} */ row) => {
    const { link, circuits } = misses[row];
    if (link !== null) return plan.linkTitle(link);
    if (circuits.length > 1) return plan.serviceTitle(plan.serviceOf(circuits[0]));
    return circuits.length ? plan.circuitTitle(circuits[0]) : "–";
  };
  return {
    title: "Missed limits",
    choice(miss) {
      const { link, circuits } = misses[miss];
      if (link !== null) return { kind: "link", id: link, miss };
      return circuits.length ? { ...plan.choiceOf(circuits[0]), miss } : undefined;
    },
    rows: () => [...misses.keys()].filter((row) => misses[row].year <= plan.lastYear),
    isMissed: () => true,
    sortBy: "What is missed",
    columns: [
      { title: "Service or cable", width: 200, text: true, value: owner },
      nameColumn("What is missed", (row) => misses[row].message),
    ],
  };
}

/**
 * @param {Plan} plan
 * @param {Study} study
 * @returns {List}
 */
function bottleneckList(plan, { bottlenecks, cables }) {
  const names = (/** @type {number} */ id) =>
    bottlenecks[id].links.map((link) => cables[link].name).join(", ");
  const hint = "Every plan adds at least this many to these cables, over all years";
  return {
    title: "Bottlenecks",
    choice: (id) => ({ kind: "cut", id }),
    rows: () => [...bottlenecks.keys()],
    otherNames: (id) => bottlenecks[id].links.flatMap((link) => linkNames(plan, link)),
    sortBy: "Fibers forced",
    columns: [
      nameColumn("Cables of the cut", names),
      { title: "Services", width: 70, value: (id) => bottlenecks[id].services.length },
      { title: "New paths", width: 60, value: (id) => bottlenecks[id].paths },
      addedColumn("Fibers forced", (id) => bottlenecks[id].fibers, hint),
    ],
  };
}
