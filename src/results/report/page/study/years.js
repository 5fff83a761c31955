// The buttons that step through a study's years, and the charts of spending and of fill.

import { ticks } from "../convergence.js";
import { button, byId, html, svg, swatch } from "../dom.js";
import { grouped, percent } from "../text.js";

/** @import { Plan } from "../plan.js" */
/** @import { Study } from "./types.js" */

/** @typedef {{label: string, color: string, values: number[]}} Series One value a year. */

const BARS = { left: 90, right: 10, top: 22, bottom: 196 };

/**
 * @param {Plan} plan
 * @param {Study} study
 * @param {() => void} changed Called when `plan.year` has changed.
 */
export function showYears(plan, study, changed) {
  const labels = study.years.map(({ year }) => `${year}`);
  const steps = [undefined, ...labels.keys()].map((year) => {
    const step = button(year === undefined ? "All years" : labels[year], () => {
      plan.year = year;
      steps.forEach((other) => (other.ariaPressed = `${other === step}`));
      changed();
    });
    step.ariaPressed = `${year === plan.year}`;
    return step;
  });
  byId("year-buttons").append(...steps);
  byId("charts").append(spendingChart(study, labels), fillChart(study, labels));
  byId("charts").hidden = false;
}

/**
 * @param {Study} study
 * @param {string[]} labels
 */
function spendingChart({ years }, labels) {
  const parts = /** @type {const} */ ([
    ["fibers", "var(--used-added)"],
    ["amplifiers", "var(--used)"],
    ["routes", "var(--unchanged)"],
  ]);
  const series = parts.map(([label, color]) => {
    return { label, color, values: years.map((year) => year[label]) };
  });
  const totals = years.map(({ total }) => grouped(total));
  return barChart("spending", "Spending, before discounting", labels, series, totals);
}

/**
 * @param {Study} study
 * @param {string[]} labels
 */
function fillChart({ cables }, labels) {
  const fills = labels.map((_, year) =>
    cables.map(({ years }) => years[year]).filter(({ fibers }) => fibers > 0),
  );
  const bands = /** @type {const} */ ([
    ["under 50% full", "var(--unchanged)", 0, 0.5],
    ["50 to 75%", "var(--used)", 0.5, 0.75],
    ["75 to 90%", "var(--used-added)", 0.75, 0.9],
    ["90% or more", "var(--danger)", 0.9, Infinity],
  ]);
  const series = bands.map(([label, color, least, below]) => {
    const values = fills.map((all) => all.filter(({ fill }) => fill >= least && fill < below));
    return { label, color, values: values.map((inBand) => inBand.length) };
  });
  const means = fills.map((all) => {
    const sum = all.reduce((total, { fill }) => total + fill, 0);
    return `mean ${percent(sum / (all.length || 1))}`;
  });
  return barChart("fill", "Cables by their fill, at the end of each year", labels, series, means);
}

/**
 * A card with one stacked bar a year.
 * @param {string} id
 * @param {string} title
 * @param {string[]} labels Below the bars.
 * @param {Series[]} series
 * @param {string[]} captions Above them.
 */
function barChart(id, title, labels, series, captions) {
  const chart = svg("svg", { class: "chart", role: "img", "aria-label": title });
  const key = series.map(({ label, color }) => html("span", {}, swatch(color, 9), label));
  const heading = html("h2", {}, title);
  const card = html("div", { id, class: "card" }, heading, chart);
  card.append(html("div", { class: "key" }, ...key));
  const draw = () => chart.replaceChildren(...bars(labels, series, captions, chart.clientWidth));
  new ResizeObserver(draw).observe(card);
  return card;
}

/**
 * @param {string[]} labels
 * @param {Series[]} series
 * @param {string[]} captions
 * @param {number} width
 */
function bars(labels, series, captions, width) {
  const totals = labels.map((_, year) => series.reduce((sum, { values }) => sum + values[year], 0));
  const highest = Math.max(...totals, 4);
  const y = (/** @type {number} */ value) =>
    BARS.bottom - (value / highest) * (BARS.bottom - BARS.top);
  const slot = Math.max(width - BARS.left - BARS.right, 0) / labels.length;
  const thickness = Math.min(0.7 * slot, 90);
  const grid = ticks(0, highest, 4).flatMap((value) => [
    svg("path", { d: `M${BARS.left} ${y(value)}H${width - BARS.right}` }),
    svg("text", { x: BARS.left - 8, y: y(value) + 4, "text-anchor": "end" }, grouped(value)),
  ]);
  const stacks = labels.flatMap((name, year) => {
    const x = BARS.left + (year + 0.5) * slot;
    let below = 0;
    const parts = series.map(({ label, color, values: { [year]: value } }) => {
      below += value;
      const box = { x: x - thickness / 2, y: y(below), width: thickness, height: y(0) - y(value) };
      const tip = svg("title", {}, `${name}, ${label}: ${grouped(value)}`);
      return svg("rect", { ...box, fill: color }, tip);
    });
    const text = (/** @type {number} */ y, /** @type {string} */ words) =>
      svg("text", { x, y, "text-anchor": "middle" }, words);
    // Words that would run into their neighbors are left to the bar's tooltip.
    if (7 * captions[year].length < slot) parts.push(text(y(below) - 6, captions[year]));
    if (year % Math.ceil(36 / (slot || 1)) === 0) parts.push(text(BARS.bottom + 18, name));
    return parts;
  });
  return [...grid, ...stacks];
}
