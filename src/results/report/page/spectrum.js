// A link's fibers by channel: a row for each fiber and a column for each channel.

import { addTooltip, freshContext, html, themeColor } from "./dom.js";
import { addressOf } from "./plan.js";

/** @import { Plan } from "./plan.js" */
/** @import { Link, Slot } from "./types.js" */

/** @typedef {(fiber: number, channel: number) => string} CellColor A color of `theme.css`. */

const AXIS = { left: 30, top: 16 };
/** Browsers refuse a canvas that is much taller. */
const MOST_HEIGHT = 8000;

/**
 * @param {Plan} plan
 * @param {Link} link
 * @param {Slot[]} slots
 * @param {Set<Slot>} marked Those that set the number of fibers.
 * @param {Set<number>} reserved Channels that no new path may take.
 */
export function spectrum(plan, link, slots, marked, reserved) {
  const { channels, services, study } = plan.data;
  const { firstChannel } = plan.words;
  const fibers = link.edges.length;
  const rowHeight = Math.min(Math.max(Math.floor(190 / fibers), 5), 20, MOST_HEIGHT / fibers);
  const canvas = html("canvas", {
    class: "spectrum",
    role: "img",
    "aria-label": "Fibers by channel. The table below lists the same paths.",
    style: `height: ${AXIS.top + rowHeight * fibers + 4}px`,
  });
  const cellWidth = () => Math.min((canvas.clientWidth - AXIS.left) / channels, 40);
  const slotAt = new Map(slots.map((slot) => [slot.fiber * channels + slot.channel, slot]));
  const cellAt = (/** @type {MouseEvent} */ { offsetX, offsetY }) => {
    const channel = Math.floor((offsetX - AXIS.left) / cellWidth());
    const fiber = Math.floor((offsetY - AXIS.top) / rowHeight);
    if (channel < 0 || channel >= channels || fiber < 0 || fiber >= fibers) return undefined;
    return { channel, fiber, id: slotAt.get(fiber * channels + channel)?.service };
  };
  addTooltip(canvas, (event) => {
    const cell = cellAt(event);
    if (!cell) return undefined;
    const { channel, fiber, id } = cell;
    const edge = study ? "" : ` (edge ${link.edges[fiber]})`;
    const place = `Fiber ${fiber + 1}${edge}, channel ${channel + firstChannel}`;
    if (id === undefined) return `${place}\n${reserved.has(channel) ? "Reserved" : "Free"}`;
    return `${place}\n${study ? "" : `Service ${id}: `}${plan.title(services[id])}`;
  });
  canvas.addEventListener("click", (event) => {
    const id = cellAt(event)?.id;
    if (id !== undefined) location.hash = addressOf({ kind: "service", id });
  });
  /** @type {CellColor} */
  const colorOf = (fiber, channel) => {
    const slot = slotAt.get(fiber * channels + channel);
    if (!slot) return reserved.has(channel) ? "unchanged" : "rule";
    if (marked.has(slot)) return "danger";
    return fiber < link.before ? "used" : "used-added";
  };
  new ResizeObserver(() => {
    if (canvas.clientWidth) drawSpectrum(canvas, plan, link, colorOf, [cellWidth(), rowHeight]);
  }).observe(canvas);
  return html("div", { class: "scroller" }, canvas);
}

/**
 * @param {HTMLCanvasElement} canvas
 * @param {Plan} plan
 * @param {Link} link
 * @param {CellColor} colorOf
 * @param {[number, number]} cellSize
 */
function drawSpectrum(canvas, { data: { channels }, words }, link, colorOf, [width, height]) {
  const context = freshContext(canvas);
  const names = ["rule", "unchanged", "used", "used-added", "danger"];
  const colors = Object.fromEntries(names.map((name) => [name, themeColor(name)]));
  const [gapX, gapY] = [width, height].map((side) => Math.min(side / 5, 1));
  const pixel = (/** @type {number} */ x) => Math.round(x * devicePixelRatio) / devicePixelRatio;
  for (let fiber = 0; fiber < link.edges.length; fiber++) {
    for (let channel = 0; channel < channels; channel++) {
      context.fillStyle = colors[colorOf(fiber, channel)];
      const [left, right] = [pixel(channel * width), pixel((channel + 1) * width)];
      context.fillRect(
        AXIS.left + left,
        AXIS.top + fiber * height,
        right - left - gapX,
        height - gapY,
      );
    }
  }
  context.font = "10px system-ui, Helvetica, Arial, sans-serif";
  context.fillStyle = themeColor("muted");
  const stride = (/** @type {number} */ least) =>
    [1, 2, 5, 10, 20, 50].find((step) => step >= least) ?? Math.ceil(least);
  for (let channel = 0; channel < channels; channel += stride(30 / width)) {
    context.fillText(`${channel + words.firstChannel}`, AXIS.left + channel * width, AXIS.top - 5);
  }
  context.textAlign = "right";
  for (let fiber = 0; fiber < link.edges.length; fiber += stride(12 / height)) {
    context.fillText(`${fiber + 1}`, AXIS.left - 5, AXIS.top + (fiber + 0.5) * height + 3);
  }
}
