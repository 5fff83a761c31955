// The best cost over the run's time.

import { addTooltip, byId, html, svg } from "./dom.js";
import { grouped } from "./text.js";

/** @import { Convergence } from "./types.js" */

const PLOT = { left: 110, right: 24, top: 16, bottom: 236 };

/** @param {Convergence} run */
export function showConvergence(run) {
  const section = byId("convergence");
  const chart = svg("svg", {
    class: "chart",
    role: "img",
    "aria-label": "The best cost over time",
  });
  const [[, first], [seconds, last]] = [
    run.improvements[0],
    run.improvements[run.improvements.length - 1],
  ];
  const story = `From ${grouped(first)} to ${grouped(last)}, reached after ${seconds.toFixed(1)} s of ${run.seconds.toFixed(1)} s.`;
  section.append(html("p", { class: "muted" }, story), chart);
  section.hidden = false;
  new ResizeObserver(() => chart.replaceChildren(...plot(run, chart.clientWidth))).observe(section);
  addTooltip(section, (event) => {
    const x = event.clientX - chart.getBoundingClientRect().left - PLOT.left;
    const time = (x / (chart.clientWidth - PLOT.left - PLOT.right)) * run.seconds;
    const best = run.improvements.findLast(([reached]) => reached <= time);
    return best && time <= run.seconds ? `${time.toFixed(2)} s: ${grouped(best[1])}` : undefined;
  });
}

/**
 * @param {Convergence} run
 * @param {number} width
 */
function plot({ improvements, seconds, bound }, width) {
  const right = width - PLOT.right;
  const end = Math.max(seconds, 0.001);
  const [first, last] = [improvements[0][1], improvements[improvements.length - 1][1]];
  // A first plan can cost many times the last; showing it would flatten the rest of the curve.
  const early = improvements.findLast(([time]) => time <= end / 10)?.[1] ?? first;
  const highest = Math.min(first, Math.max(early + (early - bound) / 4, last + (last - bound) / 2));
  const range = Math.max(1.05 * (highest - bound), 4);
  const lowest = Math.max(0, bound - range / 15);
  const x = (/** @type {number} */ time) => PLOT.left + (time / end) * (right - PLOT.left);
  const y = (/** @type {number} */ cost) =>
    PLOT.bottom - ((cost - lowest) / (bound + range - lowest)) * (PLOT.bottom - PLOT.top);
  const steps = improvements.map(([time, cost]) => `H${x(time)}V${Math.max(y(cost), -9)}`);
  return [
    ...ticks(lowest, bound + range, 4).flatMap((cost) => [
      svg("path", { d: `M${PLOT.left} ${y(cost)}H${right}` }),
      svg("text", { x: PLOT.left - 8, y: y(cost) + 4, "text-anchor": "end" }, grouped(cost)),
    ]),
    ...ticks(0, end, width / 160).map((time) =>
      svg(
        "text",
        { x: x(time), y: PLOT.bottom + 18, "text-anchor": "middle" },
        `${+time.toFixed(4)} s`,
      ),
    ),
    svg("path", { class: "bound", d: `M${PLOT.left} ${y(bound)}H${right}` }),
    svg("text", { x: right, y: y(bound) - 6, "text-anchor": "end" }, "lower bound"),
    svg("path", {
      class: "curve",
      d: `M${x(improvements[0][0])} ${Math.max(y(first), -9)}${steps.join("")}H${right}`,
    }),
  ];
}

/**
 * About `count` round numbers in a range.
 * @param {number} least
 * @param {number} most
 * @param {number} count
 */
export function ticks(least, most, count) {
  const rough = (most - least) / Math.max(count, 1);
  const power = 10 ** Math.floor(Math.log10(rough));
  const step = power * ([1, 2, 5].find((factor) => 1.4 * factor * power >= rough) ?? 10);
  const first = Math.ceil(least / step);
  return Array.from({ length: Math.floor(most / step) - first + 1 }, (_, i) => (first + i) * step);
}
