// The headline figures, of the year on view.

import { byId, html } from "../dom.js";
import { capitalized, counted, grouped, km, money, percent } from "../text.js";

/** @import { Plan } from "../plan.js" */
/** @import { Study } from "../study-types.js" */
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
    ...(study ? studyFigures(plan, study) : []),
    ...(contest ? contestFigures(plan, contest) : []),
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
function contestFigures(plan, { bought, kept, least, gap, unprotected }) {
  const { fibers, amplifiers, edges, total } = bought;
  const broken = unprotected.length;
  const notes = [
    broken ? `Protection fails for ${counted(broken, "service")}` : "The plan passes every rule",
  ];
  if (kept) notes.push(`${money(`${BigInt(total) + BigInt(kept.total)}`)} with what was there`);
  const leastFibers = `At least ${counted(least.fibers, kept ? "new fiber" : "added fiber")}`;
  return [
    figure(kept ? "Newly bought" : "Total cost", money(total), notes, broken ? "danger" : ""),
    gapFigure("Gap to the bound", gap, least.cost, least.fibers ? [leastFibers] : []),
    fiberFigure(plan, fibers.count, fibers.cost, bought.km),
    itemFigure(kept ? "New amplifiers" : "Amplifiers", amplifiers.count, amplifiers.cost),
    itemFigure(kept ? "Edges of new paths" : "Edges traversed", edges.count, edges.cost),
  ];
}

/**
 * @param {Plan} plan
 * @param {Study} study
 */
function studyFigures(plan, study) {
  const bill = plan.year === undefined ? study.bill : study.years[plan.year];
  const label = (/** @type {string} */ things) =>
    capitalized(plan.keepsAny ? `new ${things}` : things) + plan.inYear;
  const gapLabel = plan.year === undefined ? "Gap to the bound" : "Gap, over all years";
  const more = study.boundIsCutShort ? ["More time may raise it"] : [];
  return [
    studyCostFigure(plan, study),
    study.isMet
      ? gapFigure(gapLabel, study.gap, study.bound, more)
      : figure(gapLabel, "–", ["The plan misses a limit"]),
    fiberFigure(plan, bill.fibers, bill.fiber_cost + bill.build_cost, bill.fiber_km),
    itemFigure(label(`${plan.words.amplifier}s`), bill.amplifiers, bill.amplifier_cost),
    ...(study.modes.length
      ? [itemFigure(label("transponders"), bill.transponders, bill.transponder_cost)]
      : []),
    itemFigure(`New paths${plan.inYear}`, bill.paths, bill.route_cost),
    ...(study.bill.moves
      ? [itemFigure(`Moved paths${plan.inYear}`, bill.moves, bill.move_cost)]
      : []),
  ];
}

/**
 * @param {Plan} plan
 * @param {Study} study
 */
function studyCostFigure(plan, { bill, years, discount }) {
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
  if (isDiscounted) notes.push(`${money(bill.spent)} before discounting`);
  return figure(
    isDiscounted ? `Cost, as of ${years[0].year}` : "Cost",
    money(bill.cost),
    notes,
    tone,
  );
}

/**
 * @param {Plan} plan
 * @param {number} count
 * @param {Money} cost
 * @param {number} length
 */
function fiberFigure(plan, count, cost, length) {
  const { links } = plan.data;
  const extended = links.filter((_, id) => plan.growth(id).after > plan.growth(id).before).length;
  const where = `${km(length)} on ${grouped(extended)} of ${counted(links.length, plan.words.link)}`;
  const label = (plan.keepsAny ? "New fibers" : "Added fibers") + plan.inYear;
  return figure(label, grouped(count), [`Cost ${money(cost)}`, where], "added");
}

/**
 * @param {string} label
 * @param {number} count
 * @param {Money} cost
 */
function itemFigure(label, count, cost) {
  return figure(label, grouped(count), [`Cost ${money(cost)}`]);
}

/**
 * @param {string} label
 * @param {number} gap
 * @param {Money} bound
 * @param {string[]} more
 */
function gapFigure(label, gap, bound, more) {
  const notes = [[`Bound ${money(bound)}`, ...more].join(". ")];
  if (!gap) return figure(label, "Optimal", notes, "good");
  const card = figure(label, percent(gap, 2), [...notes, GAP_MEANING]);
  card.classList.add("wide");
  return card;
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
