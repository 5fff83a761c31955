// What a study buys for a cable, and what the plan would cost otherwise.

import { anchor } from "../address.js";
import { disclosure, html, joined } from "../dom.js";
import { counted, money, percent, signed } from "../text.js";
import { equipmentParts } from "./site.js";

/** @import { Plan } from "../plan.js" */
/** @import { Answer, Study, StudyCable } from "../study-types.js" */
/** @import { Choice } from "../types.js" */

/** @param {StudyCable} cable */
export function cableFacts({ price, buildPrice, maxFibers, retired, offered }) {
  return [
    `a fiber costs ${money(price)}`,
    buildPrice > 0 && `building it costs ${money(buildPrice)}`,
    maxFibers !== null && `at most ${counted(maxFibers, "fiber")}`,
    offered !== null && `can be had from ${offered}`,
    retired && (retired.when === null ? "retired" : `retired from ${retired.when}`),
  ];
}

/**
 * @param {Plan} plan
 * @param {Study} study
 * @param {Choice} choice
 */
export function cableParts(plan, study, choice) {
  const { amplifierSites } = study.cables[choice.id];
  const sites = amplifierSites.map(({ name }) => `▲\u00a0${name}`).join(", ");
  const inside = `It has ${counted(amplifierSites.length, `${plan.words.amplifier} site`)}: ${sites}.`;
  const answer = study.answers.find(({ link }) => link === choice.id);
  return [
    html("p", {}, ...purchasesInWords(plan, study, choice)),
    ...(answer ? answerParts(plan, answer) : []),
    ...(sites ? [html("p", {}, inside)] : []),
    ...equipmentParts(plan, ({ link }) => link === choice.id),
  ];
}

/**
 * The purchase that was chosen, or that of the year on view, stands out.
 * @param {Plan} plan
 * @param {Study} study
 * @param {Choice} choice
 */
function purchasesInWords(plan, { purchases }, { id, purchase }) {
  const isCandidate = plan.data.links[id].before === 0;
  const rows = [...purchases.keys()].filter((row) => purchases[row].link === id);
  if (!rows.length) return [isCandidate ? "This candidate is not built." : "No fiber is added."];
  const items = rows.map((row) => {
    const { fibers, price, year } = purchases[row];
    const when = plan.hasYears ? ` in ${plan.yearName(year)}` : "";
    const words = `${counted(fibers, "fiber")}${when} for ${money(price)}`;
    const standsOut = plan.year === undefined ? row === purchase : year === plan.year;
    return standsOut && plan.hasYears ? html("mark", {}, words) : words;
  });
  return [isCandidate ? "Build this candidate: " : "Buy ", ...joined(items, "; "), "."];
}

/**
 * @param {Plan} plan
 * @param {Answer} answer
 */
function answerParts(plan, answer) {
  const { bought, instead, services, finding } = answer;
  /** @type {Node[]} */
  const parts = [
    html("h3", {}, bought ? "Why this fiber" : "Is it worth building?"),
    html("p", { class: finding === "cheaper" ? "good" : "" }, findingInWords(plan, answer)),
  ];
  const changes = instead.map(({ link, fibers }) => {
    const cable = anchor({ kind: "link", id: link }, plan.linkTitle(link));
    return html("li", {}, `${signed(fibers, (size) => counted(size, "fiber"))} on `, cable);
  });
  if (changes.length) {
    parts.push(html("p", {}, "That plan buys differently:"), html("ul", {}, ...changes));
  }
  const names = () => services.map((id) => anchor({ kind: "service", id }, plan.serviceTitle(id)));
  const title = `It routes ${counted(services.length, "service")} differently`;
  const moved = disclosure(title, () => [html("p", {}, ...joined(names(), ", "))]);
  return services.length ? [...parts, moved] : parts;
}

/**
 * @param {Plan} plan
 * @param {Answer} answer
 */
function findingInWords({ data }, { bought, otherwise, finding }) {
  const cost = Number(data.bill.cost);
  const given = bought ? "With one fiber fewer here" : "With this cable built";
  if (finding === "impossible") return `${given}, no plan can meet the study. That is proven.`;
  if (finding === "not_tried") return `${given}, no plan was tried: the search ended before it.`;
  if (otherwise === null) return `${given}, the search found no plan, though one may exist.`;
  const best = `${given}, the best plan found costs ${money(otherwise)}`;
  if (finding === "equal") return `${best}, the same as this one.`;
  const change = Math.abs(otherwise - cost);
  const share = cost ? ` (${percent(change / cost, 1)})` : "";
  return `${best}, which is ${money(change)}${share} ${finding === "cheaper" ? "less" : "more"}.`;
}
