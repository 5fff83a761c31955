// The headline figures, of the year on view.

import { byId, html } from "../dom.js";
import { capitalized, counted, grouped, km, money, percent, plus } from "../text.js";

/** @import { Plan } from "../plan.js" */
/** @import { Study, StudyBill } from "../study-types.js" */
/** @import { Contest, Money } from "../types.js" */

const GAP_MEANING =
  "The gap is a proven worst case: no plan saves more, and much of it usually belongs to the bound.";

/** @param {Plan} plan */
export function showSummary(plan) {
  const { data, words, risks } = plan;
  const { links, points, study, contest } = data;
  const lit = [...data.circuits.keys()].filter((circuit) => risks.sharing[circuit].paths);
  const services = new Set(lit.map((circuit) => plan.serviceOf(circuit)));
  const paths = risks.sharing.reduce((sum, sharing) => sum + sharing.paths, 0);
  byId("status").textContent = [
    counted(points.length, "site"),
    counted(links.length, words.link),
    counted(services.size, "service") + plan.inYear,
    ...(study ? [counted(lit.length, "circuit")] : []),
    counted(paths, "path"),
    `${counted(study?.channelsPerFiber ?? data.channels, "channel")} a fiber${bandInWords(study)}`,
  ].join(" · ");
  byId("summary").replaceChildren(
    ...(study ? [studyCostFigure(plan, study)] : []),
    ...(contest ? [contestCostFigure(plan, contest)] : []),
    gapFigure(plan),
    fiberFigure(plan),
    ...itemFigures(plan),
    exposureFigure(plan),
  );
}

/** @param {Study | undefined} study */
function bandInWords(study) {
  if (!study?.stepGhz) return "";
  const [first, last] = [study.channels[0], study.channels[study.channels.length - 1]];
  return `, of ${study.stepGhz} GHz, centred on ${first.thz} to ${last.thz} THz`;
}

/**
 * @param {Plan} plan
 * @param {Contest} contest
 */
function contestCostFigure({ bill: { cost } }, { kept, unprotected: { length: broken } }) {
  const notes = [
    broken ? `Protection fails for ${counted(broken, "service")}` : "The plan passes every rule",
  ];
  if (kept) notes.push(`${money(plus(cost, kept.cost))} with what was there`);
  return figure(kept ? "Newly bought" : "Total cost", money(cost), notes, broken ? "danger" : "");
}

/**
 * @param {Plan} plan
 * @param {Study} study
 */
function studyCostFigure(plan, { years, discount }) {
  const { misses } = plan;
  const circuits = new Set(misses.flatMap((miss) => miss.circuits)).size;
  const cables = new Set(misses.flatMap((miss) => miss.link ?? [])).size;
  const owners = [circuits && counted(circuits, "circuit"), cables && counted(cables, "cable")];
  const missed = owners.filter(Boolean).join(", ") || grouped(misses.length);
  const notes = [misses.length ? `Limits missed: ${missed}` : "Every limit is met"];
  const tone = misses.length ? "danger" : "";
  const isDiscounted = plan.hasYears && discount > 0;
  if (plan.year !== undefined) {
    const { spent, cost } = years[plan.year];
    if (isDiscounted) notes.push(`${money(cost)} as of ${years[0].year}`);
    return figure(`Spent${plan.inYear}`, money(spent), notes, tone);
  }
  const spent = years.reduce((sum, year) => sum + year.spent, 0);
  if (isDiscounted) notes.push(`${money(spent)} before discounting`);
  const label = isDiscounted ? `Cost, as of ${years[0].year}` : "Cost";
  return figure(label, money(plan.bill.cost), notes, tone);
}

/** @param {Plan} plan */
function gapFigure({ data: { gap, bound, study, contest }, year }) {
  const label = year === undefined ? "Gap to the bound" : "Gap, over all years";
  if (study && !study.isMet) return figure(label, "–", ["The plan misses a limit"]);
  let note = `Bound ${money(bound)}`;
  if (study?.boundIsCutShort) note += ". More time may raise it";
  if (contest?.leastFibers) {
    note += `. At least ${counted(contest.leastFibers, contest.kept ? "new fiber" : "added fiber")}`;
  }
  if (!gap) return figure(label, "Optimal", [note], "good");
  const card = figure(label, percent(gap, 2), [note, GAP_MEANING]);
  card.classList.add("wide");
  return card;
}

/** @param {Plan} plan */
function fiberFigure(plan) {
  const { bill, data, words } = plan;
  const extended = data.links.filter((_, id) => plan.added(id) > 0).length;
  const notes = [
    `Cost ${money(plus(bill.fiber_cost, bill.build_cost))}`,
    `${km(bill.fiber_km)} on ${grouped(extended)} of ${counted(data.links.length, words.link)}`,
  ];
  const label = (plan.keepsAny ? "New fibers" : "Added fibers") + plan.inYear;
  return figure(label, grouped(bill.fibers), notes, "added");
}

/**
 * What is paid for beside the fibers.
 * @param {Plan} plan
 */
function itemFigures({ bill, data: { study }, words, keepsAny, inYear }) {
  /** @type {(things: string, count: number, cost: Money) => HTMLElement} */
  const item = (things, count, cost) =>
    figure(capitalized(things) + inYear, grouped(count), [`Cost ${money(cost)}`]);
  const newly = keepsAny ? "new " : "";
  const items = [item(`${newly}${words.amplifier}s`, bill.amplifiers, bill.amplifier_cost)];
  if (!study) {
    const edges = keepsAny ? "edges of new paths" : "edges traversed";
    return [...items, item(edges, bill.edges ?? 0, bill.route_cost)];
  }
  const { transponders, transponder_cost, paths, moves, move_cost } = /** @type {StudyBill} */ (
    bill
  );
  if (study.modes.length) items.push(item(`${newly}transponders`, transponders, transponder_cost));
  items.push(item("new paths", paths, bill.route_cost));
  if (study.years.some((year) => year.moves)) items.push(item("moved paths", moves, move_cost));
  return items;
}

/** @param {Plan} plan */
function exposureFigure({ risks: { sharing }, data, words, inYear }) {
  const label = `Exposed to one cut${inYear}`;
  const guarded = sharing.filter(({ paths }) => paths > 1).length;
  if (!guarded) return figure(label, "–", [`No ${words.circuit} is protected`]);
  const exposed = sharing.filter(({ fatal }) => fatal > 0).length;
  const avoidable = sharing.filter(({ fatal, unavoidable }) => fatal > unavoidable).length;
  const risks = data.disjoint === "site" ? "cable, duct or site" : "cable or duct";
  const how = avoidable ? `All their paths share a ${risks}` : "Only where there is no other way";
  const notes = [
    `Of ${counted(guarded, `protected ${words.circuit}`)}`,
    exposed ? how : `Each survives the loss of any ${risks}`,
  ];
  return figure(label, grouped(exposed), notes, exposed ? "danger" : "good");
}

/**
 * @param {string} label
 * @param {string} value
 * @param {string[]} notes
 */
function figure(label, value, notes, tone = "") {
  return html(
    "div",
    { class: "card" },
    html("p", { class: "eyebrow" }, label),
    html("p", { class: `figure ${tone}` }, value),
    ...notes.map((note) => html("p", { class: "muted" }, note)),
  );
}
