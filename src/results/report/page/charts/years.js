// A study's spending and the fill of its cables, year by year.

import { byId, colorKey, html, svg } from "../dom.js";
import { grouped, money, percent } from "../text.js";
import { chart, gridLines, linearScale, ticks } from "./axes.js";

/** @import { Plan } from "../plan.js" */
/** @import { Study, StudyBill } from "../study-types.js" */
/** @import { Frame } from "./axes.js" */

/**
 * One stacked bar a year.
 *
 * @typedef {object} Bars
 * @property {string[]} labels Below the bars.
 * @property {string[]} captions Above them.
 * @property {{label: string, color: string, values: number[]}[]} series One value a year.
 * @property {(value: number) => string} format
 */

/**
 * @param {Plan} plan
 * @param {Study} study
 */
export function showYearCharts(plan, study) {
  const labels = study.years.map(({ year }) => `${year}`);
  byId("charts").append(spendingChart(plan, study, labels), fillChart(study, labels));
  byId("charts").hidden = false;
}

/**
 * @param {Plan} plan
 * @param {Study} study
 * @param {string[]} labels
 */
function spendingChart({ words }, { years }, labels) {
  /** @type {[string, string, (bill: StudyBill) => number][]} */
  const parts = [
    ["fibers", "var(--used-added)", (one) => one.fiber_cost + one.build_cost],
    [`${words.amplifier}s`, "var(--used)", (one) => one.amplifier_cost],
    ["transponders", "var(--good)", (one) => one.transponder_cost],
    ["routes", "var(--unchanged)", (one) => one.route_cost],
    ["moves", "var(--danger)", (one) => one.move_cost],
  ];
  const series = parts
    .filter(([, , cost]) => years.some((year) => cost(year) > 0))
    .map(([label, color, cost]) => ({ label, color, values: years.map(cost) }));
  const captions = years.map(({ spent }) => money(spent));
  const title = "Spending, before discounting";
  return barChart("spending", title, { labels, captions, series, format: money });
}

/**
 * @param {Study} study
 * @param {string[]} labels
 */
function fillChart({ cables }, labels) {
  const fills = labels.map((_, year) =>
    cables
      .filter(({ years, retired }) => years[year].fibers > 0 && year < (retired?.year ?? Infinity))
      .map(({ years }) => years[year].fill),
  );
  const bands = /** @type {const} */ ([
    ["under 50% full", "var(--unchanged)", 0, 0.5],
    ["50 to 75%", "var(--used)", 0.5, 0.75],
    ["75 to 90%", "var(--used-added)", 0.75, 0.9],
    ["90% or more", "var(--danger)", 0.9, Infinity],
  ]);
  const series = bands.map(([label, color, least, below]) => {
    const values = fills.map((all) => all.filter((fill) => fill >= least && fill < below).length);
    return { label, color, values };
  });
  const captions = fills.map((all) => {
    return `mean ${percent(all.reduce((sum, fill) => sum + fill, 0) / (all.length || 1))}`;
  });
  const title = "Cables by their fill, at the end of each year";
  return barChart("fill", title, { labels, captions, series, format: grouped });
}

/**
 * @param {string} id
 * @param {string} title
 * @param {Bars} bars
 */
function barChart(id, title, bars) {
  const { picture } = chart(title, 100, (frame) => drawBars(bars, frame));
  return html("div", { id, class: "card" }, html("h2", {}, title), picture, colorKey(bars.series));
}

/**
 * @param {Bars} bars
 * @param {Frame} frame
 */
function drawBars({ labels, captions, series, format }, frame) {
  const totals = labels.map((_, year) => series.reduce((sum, { values }) => sum + values[year], 0));
  const highest = Math.max(...totals, 4);
  const y = linearScale([0, highest], [frame.bottom, frame.top]);
  const slot = (frame.right - frame.left) / labels.length;
  const thickness = Math.min(0.7 * slot, 90);
  const stacks = labels.flatMap((name, year) => {
    const x = frame.left + (year + 0.5) * slot;
    let below = 0;
    const parts = series.map(({ label, color, values: { [year]: value } }) => {
      below += value;
      const box = { x: x - thickness / 2, y: y(below), width: thickness, height: y(0) - y(value) };
      const tip = svg("title", {}, `${name}, ${label}: ${format(value)}`);
      return svg("rect", { ...box, fill: color }, tip);
    });
    const text = (/** @type {number} */ y, /** @type {string} */ words) =>
      svg("text", { x, y, "text-anchor": "middle" }, words);
    // Words that would run into their neighbors are left to the bar's tooltip.
    if (7 * captions[year].length < slot) parts.push(text(y(below) - 6, captions[year]));
    if (year % Math.ceil(36 / slot) === 0) parts.push(text(frame.bottom + 18, name));
    return parts;
  });
  return [...gridLines(frame, ticks(0, highest, 4), y, format), ...stacks];
}
