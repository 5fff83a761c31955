// The prices and rules in force, the worst failure, the detours, and what was there before.

import { anchor } from "../address.js";
import { byId, html } from "../dom.js";
import { harmInWords } from "../panel/failure.js";
import { firstFew } from "../panel/parts.js";
import { counted, grouped, km, money, percent, unitPrice } from "../text.js";

/** @import { Child } from "../dom.js" */
/** @import { Plan } from "../plan.js" */

/** The list of failures has them all. */
const MOST_NAMED_DUCTS = 4;

/** @param {Plan} plan */
export function showRules(plan) {
  /** @type {[string, Child[][]][]} */
  const sections = [
    ["Rules in force", rulesInForce(plan)],
    [`Worst single ${plan.data.study ? "failure" : "cut"}${plan.inYear}`, worstFailure(plan)],
    [`Length against the shortest route${plan.inYear}`, detours(plan)],
    ["Already there", alreadyThere(plan)],
  ];
  const cards = sections.flatMap(([title, lines]) => {
    const heading = html("p", { class: "eyebrow" }, title);
    const paragraphs = lines.map((line) => html("p", {}, ...line));
    return lines.length ? [html("div", { class: "card" }, heading, ...paragraphs)] : [];
  });
  byId("planning").replaceChildren(...cards);
}

/** @param {Plan} plan */
function rulesInForce(plan) {
  const { study, disjoint, ducts } = plan.data;
  const cables = ducts.length ? "cables and ducts" : "cables";
  const apart = { fiber: "fibers, maybe of one cable", cable: cables, site: `sites, ${cables}` };
  const sentences = pricesInWords(plan);
  if (plan.hasYears && study?.discount) {
    sentences.push(`A discount of ${grouped(100 * study.discount)}% a year.`);
  }
  const channels = study?.sameChannel ? " Both paths of a pair take one channel." : "";
  /** @type {Child[]} */
  const protection = [`Protection by separate ${apart[disjoint]}.${channels}`];
  const names = ducts.map((name, id) => anchor({ kind: "duct", id }, name));
  if (names.length) protection.push(" Ducts: ", ...firstFew(names, MOST_NAMED_DUCTS), ".");
  return [[sentences.join(" ")], protection];
}

/**
 * Only the prices that the plan uses, a sentence for each kind of thing.
 * @param {Plan} plan
 */
function pricesInWords({ data: { prices, study }, words }) {
  const { cables = [], modes = [] } = study ?? {};
  const own = cables.filter((cable) => cable.hasOwnPrice).map(({ price }) => price);
  own.sort((a, b) => a - b);
  const range = [...new Set([...own.slice(0, 1), ...own.slice(-1)])].map(money).join(" to ");
  const byLength = prices.fiber_km ? ` + ${unitPrice(prices.fiber_km)} a km` : "";
  let fiber = `A fiber costs ${unitPrice(prices.fiber)}${byLength}`;
  if (own.length) fiber += `, or ${range} on ${counted(own.length, "cable")} with an own price`;
  if (study && own.length === cables.length)
    fiber = `A fiber costs ${range}, at its cable's own price`;
  const equipment = modes.map(({ name, transponder, regenerator }) => {
    const each = [transponder, regenerator ?? prices.amplifier].map(unitPrice);
    return `${name}: a transponder ${each[0]}, a regenerator ${each[1]}.`;
  });
  const route = [
    ...(prices.edge ? [`${unitPrice(prices.edge)} for each ${words.link}`] : []),
    ...(prices.route_km ? [`${unitPrice(prices.route_km)} for each km`] : []),
  ];
  return [
    `${fiber}.`,
    ...(modes.length ? equipment : [`An amplifier costs ${unitPrice(prices.amplifier)}.`]),
    ...(route.length ? [`A path pays ${route.join(" and ")}.`] : []),
    ...(prices.move === undefined ? [] : [`A move costs ${unitPrice(prices.move)}.`]),
  ];
}

/** @param {Plan} plan */
function worstFailure(plan) {
  const { risks } = plan;
  const worst = risks.worst();
  if (worst === undefined) return [];
  const isSite = risks.kind(worst) === "site";
  const paths = `${counted(risks.harm[worst].paths, "path")}${isSite ? " in transit" : ""}`;
  return [
    [anchor(risks.choiceOf(worst), risks.title(worst))],
    [`It cuts ${paths}. ${harmInWords(plan, worst)}`],
  ];
}

/** @param {Plan} plan */
function detours(plan) {
  const measured = plan.data.circuits
    .map((_, id) => ({ id, ...plan.lengths([id]) }))
    .filter(({ longest, shortest }) => longest && shortest);
  if (!measured.length) return [];
  const sum = (/** @type {"longest" | "shortest"} */ length) =>
    measured.reduce((total, circuit) => total + (circuit[length] ?? 0), 0);
  const worst = measured.reduce((a, b) => ((b.detour ?? 0) > (a.detour ?? 0) ? b : a));
  if (!worst.detour) return [["Every path takes a shortest route."]];
  return [
    [`Longest paths are ${percent(sum("longest") / sum("shortest") - 1)} longer in all.`],
    [
      "The most: ",
      anchor(plan.choiceOf(worst.id), plan.circuitTitle(worst.id)),
      `, ${km(worst.longest)} for ${km(worst.shortest ?? 0)}.`,
    ],
  ];
}

/** @param {Plan} plan */
function alreadyThere({ data: { contest, circuits } }) {
  if (!contest?.kept) return [];
  const { fibers, amplifiers, fiber_km: length, cost } = contest.kept;
  const lit = circuits.filter((circuit) => circuit.kept).length;
  return [
    [`${counted(fibers, "laid fiber")}, ${km(length)}.`],
    [`${counted(lit, "lit service")} with ${counted(amplifiers, "amplifier")}.`],
    [`Cost ${money(cost)}.`],
  ];
}
