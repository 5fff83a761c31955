// What the charts have in common.

import { svg } from "../dom.js";

/** @typedef {{left: number, right: number, top: number, bottom: number}} Frame In pixels. */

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

/**
 * Maps a range of values onto a range of pixels.
 * @param {number[]} values
 * @param {number[]} pixels
 */
export function linearScale([least, most], [from, to]) {
  return (/** @type {number} */ value) => from + ((value - least) / (most - least)) * (to - from);
}

/**
 * A labelled line across the frame for each value.
 * @param {Frame} frame
 * @param {number[]} values
 * @param {(value: number) => number} y
 * @param {(value: number) => string} format
 */
export function gridLines({ left, right }, values, y, format) {
  return values.flatMap((value) => [
    svg("path", { d: `M${left} ${y(value)}H${right}` }),
    svg("text", { x: left - 8, y: y(value) + 4, "text-anchor": "end" }, format(value)),
  ]);
}

/**
 * @param {Frame} frame
 * @param {number} seconds At its right edge.
 */
export function timeLabels({ left, right, bottom }, seconds) {
  const x = linearScale([0, seconds], [left, right]);
  return ticks(0, seconds, (right - left) / 130).map((time) =>
    svg("text", { x: x(time), y: bottom + 18, "text-anchor": "middle" }, `${+time.toFixed(4)} s`),
  );
}

/**
 * A picture that is drawn again whenever its size changes.
 * @param {string} label
 * @param {number} left The room for the labels of the values.
 * @param {(frame: Frame) => Element[]} draw
 */
export function chart(label, left, draw) {
  const picture = svg("svg", { class: "chart", role: "img", "aria-label": label });
  const frame = () => {
    const { clientWidth: width, clientHeight: height } = picture;
    return { left, right: Math.max(width - 20, left + 1), top: 20, bottom: height - 24 };
  };
  new ResizeObserver(() => {
    // The printer changes the size without a word, and then the picture is scaled.
    picture.setAttribute("viewBox", `0 0 ${picture.clientWidth} ${picture.clientHeight}`);
    picture.replaceChildren(...draw(frame()));
  }).observe(picture);
  /** How far across the frame the pointer is, from 0 to 1. */
  const shareAt = (/** @type {PointerEvent} */ { clientX }) =>
    linearScale([left, frame().right], [0, 1])(clientX - picture.getBoundingClientRect().left);
  return { picture, shareAt };
}
