// The rules in force, the worst cut, the detours, and what was there before.

import { byId, html, joined } from "./dom.js";
import { addressOf, detour } from "./plan.js";
import { riskAddress, riskTitle } from "./risks.js";
import { counted, grouped, km, percent } from "./text.js";

/** @import { Child } from "./dom.js" */
/** @import { Plan } from "./plan.js" */

/** @param {Plan} plan */
export function showPlanning(plan) {
  /** @type {[string, Child[][]][]} */
  const cards = [
    ["Rules in force", rulesInForce(plan)],
    [plan.data.study ? "Worst single failure" : "Worst single cut", worstFailure(plan)],
    ["Length against the shortest route", detours(plan)],
    ["Already there", alreadyThere(plan)],
  ];
  for (const [title, lines] of cards.filter(([, lines]) => lines.length)) {
    const paragraphs = lines.map((line) => html("p", {}, ...line));
    byId("planning").append(
      html("div", { class: "card" }, html("p", { class: "eyebrow" }, title), ...paragraphs),
    );
  }
}

/** @param {Plan} plan */
function rulesInForce(plan) {
  const { prices, disjoint, ducts } = plan.data.rules;
  const discount = plan.data.study?.discount;
  const byLength = prices.fiber_km ? ` + ${grouped(prices.fiber_km)} a km` : "";
  const priceList = [
    `A fiber costs ${grouped(prices.fiber)}${byLength}`,
    `an amplifier ${grouped(prices.amplifier)}`,
    `an edge ${grouped(prices.edge)}`,
    ...(prices.route_km ? [`a km of a path ${grouped(prices.route_km)}`] : []),
  ];
  const cables = ducts.length ? "cables and ducts" : "cables";
  const apart = { fiber: "fibers, maybe of one cable", cable: cables, site: `sites, ${cables}` };
  const channels = plan.data.study?.sameChannel ? " Both paths of a pair take one channel." : "";
  const protection = `Protection by separate ${apart[disjoint]}.${channels}`;
  /** @type {Child[][]} */
  const lines = [[`${priceList.join(", ")}.`], [protection]];
  if (plan.hasYears && discount) lines.push([`A discount of ${grouped(100 * discount)}% a year.`]);
  if (!ducts.length) return lines;
  const names = ducts.map(({ name }, duct) =>
    html("a", { href: riskAddress(plan, { duct, link: null }) }, name),
  );
  return [...lines, [html("span", { class: "ducts" }, "Ducts: ", ...joined(names, ", "))]];
}

/** @param {Plan} plan */
function worstFailure(plan) {
  const [cut, word] = [plan.data.worstCut, plan.words.service];
  if (!cut) return [];
  const guarded = cut.protected_services ? grouped(cut.protected_services) : "none";
  const lost = cut.services
    ? `${counted(cut.services, word)} go${cut.services === 1 ? "es" : ""} down, ${guarded} of them protected`
    : `no ${word} goes down`;
  const what = cut.site
    ? `Site ${cut.site}, for what passes through it`
    : html("a", { href: riskAddress(plan, cut) }, riskTitle(plan, cut));
  return [[what], [`It takes ${counted(cut.paths, "path")}; ${lost}.`]];
}

/** @param {Plan} plan */
function detours(plan) {
  const { services } = plan.data;
  const measured = [...services.keys()].filter((id) => services[id].shortest);
  if (!measured.length) return [];
  const sum = (/** @type {"longest" | "shortest"} */ length) =>
    measured.reduce((total, id) => total + (services[id][length] ?? 0), 0);
  const share = (/** @type {number} */ id) => detour(services[id]) ?? 0;
  const worst = measured.reduce((a, b) => (share(b) > share(a) ? b : a));
  if (!share(worst)) return [["Every path takes a shortest route."]];
  const { longest, shortest } = services[worst];
  return [
    [`Longest paths are ${percent(sum("longest") / sum("shortest") - 1)} longer in all.`],
    [
      "The most: ",
      html("a", { href: addressOf({ kind: "service", id: worst }) }, plan.title(services[worst])),
      `, ${km(longest)} for ${km(shortest ?? 0)}.`,
    ],
  ];
}

/** @param {Plan} plan */
function alreadyThere({ data: { kept, services } }) {
  if (!kept) return [];
  const lit = services.filter((service) => service.kept).length;
  return [
    [`${counted(kept.fibers.count, "laid fiber")}, ${km(kept.km)}.`],
    [`${counted(lit, "lit service")} with ${counted(kept.amplifiers.count, "amplifier")}.`],
    [`Cost ${grouped(kept.total)}.`],
  ];
}
