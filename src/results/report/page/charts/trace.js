// How the search went: a chart for each column of its trace, over the stages.

import { addTooltip, byId, colorKey, html, svg } from "../dom.js";
import { grouped, money, percent } from "../text.js";
import { chart, gridLines, linearScale, ticks, timeLabels } from "./axes.js";

/** @import { TraceRow } from "../types.js" */
/** @import { Frame } from "./axes.js" */

/**
 * @typedef {object} Quantity
 * @property {"best" | "fibers" | "conflicts" | "temperature" | "acceptance"} column
 * @property {string} title
 * @property {(value: number) => string} format
 * @property {boolean} [falls] It starts far above its end, so the axis leaves out the start.
 */

/** @type {Quantity[]} */
const QUANTITIES = [
  { column: "best", title: "Best cost", format: money, falls: true },
  { column: "fibers", title: "Fibers, as the search stands", format: grouped, falls: true },
  { column: "conflicts", title: "Conflicts", format: grouped },
  { column: "temperature", title: "Temperature", format: (value) => `${+value.toPrecision(3)}` },
  { column: "acceptance", title: "Acceptance", format: (value) => percent(value, 1) },
];

/** @param {TraceRow[]} rows At least one. */
export function showTrace(rows) {
  const stages = [...new Set(rows.map(({ stage }) => stage))];
  const colorOf = (/** @type {string} */ stage) =>
    `hsl(${(210 + 137.5 * stages.indexOf(stage)) % 360} 65% 55% / 22%)`;
  const end = Math.max(rows[rows.length - 1].seconds, 0.001);
  const given = QUANTITIES.filter(({ column }) => rows.some((row) => row[column] !== null));
  const figures = given.map((quantity) => {
    const { picture, shareAt } = chart(quantity.title, 110, (frame) => [
      ...stageBands(rows, end, colorOf, frame),
      ...traceCurve(rows, end, quantity, frame),
    ]);
    const element = html("div", {}, html("h3", {}, quantity.title), picture);
    addTooltip(element, (event) => {
      const time = shareAt(event) * end;
      const row = rows.find(({ seconds }) => seconds >= time);
      return row && time >= 0 ? describeRow(row) : undefined;
    });
    return element;
  });
  const key = colorKey(stages.map((stage) => ({ color: colorOf(stage), label: stage })));
  byId("trace").append(key, ...figures);
  byId("trace").hidden = false;
}

/** @param {TraceRow} row */
function describeRow(row) {
  const lines = QUANTITIES.flatMap(({ column, title, format }) => {
    const value = row[column];
    return value === null ? [] : [`${title}: ${format(value)}`];
  });
  return [`${row.seconds.toFixed(2)} s, ${row.stage}`, ...lines].join("\n");
}

/**
 * @param {TraceRow[]} rows
 * @param {number} end
 * @param {(stage: string) => string} colorOf
 * @param {Frame} frame
 */
function stageBands(rows, end, colorOf, { left, right, top, bottom }) {
  const x = linearScale([0, end], [left, right]);
  const lasts = rows.filter(({ stage }, at) => stage !== rows[at + 1]?.stage);
  return lasts.map(({ stage, seconds }, at) => {
    const start = x(lasts[at - 1]?.seconds ?? 0);
    const width = Math.max(x(seconds) - start, 0);
    return svg("rect", { x: start, y: top, width, height: bottom - top, fill: colorOf(stage) });
  });
}

/**
 * The line breaks where the quantity has no value.
 * @param {TraceRow[]} rows
 * @param {number} end
 * @param {Quantity} quantity
 * @param {Frame} frame
 */
function traceCurve(rows, end, { column, format, falls }, frame) {
  const values = rows.flatMap((row) => row[column] ?? []).sort((a, b) => a - b);
  const least = falls ? values[0] : 0;
  const usual = values[Math.floor(0.9 * (values.length - 1))];
  const top = Math.min(values[values.length - 1], falls ? least + 2 * (usual - least) : Infinity);
  const isWhole = column === "fibers" || column === "conflicts" || column === "best";
  const most = Math.max(top, isWhole ? least + 3 : 1.001 * least + 1e-9);
  const x = linearScale([0, end], [frame.left, frame.right]);
  const y = linearScale([least, most], [frame.bottom, frame.top]);
  const steps = rows.map((row, at) => {
    const value = row[column];
    if (value === null) return "";
    const point = `${x(row.seconds)} ${Math.max(y(value), -9)}`;
    return typeof rows[at - 1]?.[column] === "number" ? `L${point}` : `M${point}h0`;
  });
  return [
    ...gridLines(frame, ticks(least, most, 3), y, format),
    ...timeLabels(frame, end),
    svg("path", { class: "curve", d: steps.join("") }),
  ];
}
