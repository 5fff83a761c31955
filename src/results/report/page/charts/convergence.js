// The best cost over the run's time.

import { addTooltip, byId, html, svg } from "../dom.js";
import { money } from "../text.js";
import { chart, gridLines, linearScale, ticks, timeLabels } from "./axes.js";

/** @import { Convergence } from "../types.js" */
/** @import { Frame } from "./axes.js" */

/** @param {Convergence} run */
export function showConvergence(run) {
  const section = byId("convergence");
  const { improvements } = run;
  const { picture, shareAt } = chart("The best cost over time", 110, (frame) => plot(run, frame));
  const [[, first], [seconds, last]] = [improvements[0], improvements[improvements.length - 1]];
  const story = `From ${money(first)} to ${money(last)}, reached after ${seconds.toFixed(1)} s of ${run.seconds.toFixed(1)} s.`;
  section.append(html("p", { class: "muted" }, story), picture);
  section.hidden = false;
  addTooltip(section, (event) => {
    const time = shareAt(event) * run.seconds;
    const best = improvements.findLast(([reached]) => reached <= time);
    return best && time <= run.seconds ? `${time.toFixed(2)} s: ${money(best[1])}` : undefined;
  });
}

/**
 * @param {Convergence} run
 * @param {Frame} frame
 */
function plot({ improvements, seconds, bound }, frame) {
  const { left, right, top, bottom } = frame;
  const end = Math.max(seconds, 0.001);
  const [first, last] = [improvements[0][1], improvements[improvements.length - 1][1]];
  // A first plan can cost many times the last; showing it would flatten the rest of the curve.
  const early = improvements.findLast(([time]) => time <= end / 10)?.[1] ?? first;
  const highest = Math.min(first, Math.max(early + (early - bound) / 4, last + (last - bound) / 2));
  const range = Math.max(1.05 * (highest - bound), 4);
  const lowest = Math.max(0, bound - range / 15);
  const x = linearScale([0, end], [left, right]);
  const y = linearScale([lowest, bound + range], [bottom, top]);
  const steps = improvements.map(([time, cost]) => `H${x(time)}V${Math.max(y(cost), -9)}`);
  const start = `M${x(improvements[0][0])} ${Math.max(y(first), -9)}`;
  return [
    ...gridLines(frame, ticks(lowest, bound + range, 4), y, money),
    ...timeLabels(frame, end),
    svg("path", { class: "bound", d: `M${left} ${y(bound)}H${right}` }),
    svg("text", { x: right, y: y(bound) - 6, "text-anchor": "end" }, "lower bound"),
    svg("path", { class: "curve", d: `${start}${steps.join("")}H${right}` }),
  ];
}
