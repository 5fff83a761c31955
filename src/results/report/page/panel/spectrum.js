// A link's fibers by channel: a row for each fiber, and each path as wide as its channels.

import { addressOf, go } from "../address.js";
import { addTooltip, colorKey, freshContext, html, themeColor } from "../dom.js";
import { spectrumFacts } from "./path.js";

/** @import { Plan } from "../plan.js" */
/** @import { Slot } from "../types.js" */

/**
 * One rectangle, in a color of `theme.css`.
 * @typedef {{fiber: number, channel: number, width: number, color: string, label?: string}} Block
 */

const AXIS = { left: 30, top: 16 };
/** Browsers refuse a canvas that is much taller. */
const MOST_HEIGHT = 8000;
const BLOCK_MEANINGS = {
  used: "on an existing fiber",
  "used-added": "on an added fiber",
  rule: "free",
  unchanged: "reserved",
  danger: "sets the count",
};

/**
 * The picture and its key.
 * @param {Plan} plan
 * @param {number} link
 * @param {Slot[]} slots
 * @param {Slot[]} marked Those that set the number of fibers.
 */
export function spectrum(plan, link, slots, marked = []) {
  const { channels, study } = plan.data;
  const fibers = plan.growth(link).after;
  const rowHeight = Math.min(Math.max(Math.floor(190 / fibers), 5), 20, MOST_HEIGHT / fibers);
  const canvas = html("canvas", {
    class: "spectrum",
    role: "img",
    "aria-label": "Fibers by channel. A table below lists the same paths.",
    style: `height: ${AXIS.top + rowHeight * fibers + 4}px`,
  });
  const cellWidth = () => Math.min((canvas.clientWidth - AXIS.left) / channels, 40);
  const cellAt = (/** @type {MouseEvent} */ { offsetX, offsetY }) => {
    const channel = Math.floor((offsetX - AXIS.left) / cellWidth());
    const fiber = Math.floor((offsetY - AXIS.top) / rowHeight);
    if (channel < 0 || channel >= channels || fiber < 0 || fiber >= fibers) return undefined;
    const covers = (/** @type {Slot} */ slot) =>
      slot.fiber === fiber && slot.channel <= channel && channel < slot.channel + slot.width;
    return { channel, fiber, slot: slots.find(covers) };
  };
  addTooltip(canvas, (event) => {
    const cell = cellAt(event);
    return cell && describeCell(plan, link, cell);
  });
  canvas.addEventListener("click", (event) => {
    const slot = cellAt(event)?.slot;
    if (slot) go(addressOf(plan.choiceOf(slot.circuit)), "pointer");
  });
  const standsOut = new Set(marked);
  const taken = slots.map((slot) => {
    const age = slot.fiber < plan.data.links[link].before ? "used" : "used-added";
    const label = study?.paths[slot.path].mode;
    return { ...slot, color: standsOut.has(slot) ? "danger" : age, label };
  });
  const blocks = [...emptyBlocks(plan, link, fibers, slots), ...taken];
  new ResizeObserver(() => {
    if (canvas.clientWidth) drawSpectrum(canvas, plan, blocks, fibers, [cellWidth(), rowHeight]);
  }).observe(canvas);
  const key = Object.entries(BLOCK_MEANINGS)
    .filter(([name]) => blocks.some(({ color }) => color === name))
    .map(([name, label]) => ({ color: `var(--${name})`, label }));
  return [html("div", { class: "scroller" }, canvas), colorKey(key)];
}

/**
 * One for each channel that no path takes.
 * @param {Plan} plan
 * @param {number} link
 * @param {number} fibers
 * @param {Slot[]} slots
 * @returns {Block[]}
 */
function emptyBlocks({ data: { channels, study } }, link, fibers, slots) {
  const reserved = new Set(study?.cables[link].reserved);
  const isTaken = new Uint8Array(fibers * channels);
  for (const { fiber, channel, width } of slots) {
    isTaken.fill(1, fiber * channels + channel, fiber * channels + channel + width);
  }
  return [...isTaken.keys()]
    .filter((cell) => !isTaken[cell])
    .map((cell) => {
      const [fiber, channel] = [Math.floor(cell / channels), cell % channels];
      return { fiber, channel, width: 1, color: reserved.has(channel) ? "unchanged" : "rule" };
    });
}

/**
 * @param {Plan} plan
 * @param {number} link
 * @param {{fiber: number, channel: number, slot?: Slot}} cell
 */
function describeCell(plan, link, { fiber, channel, slot }) {
  const { study, contest } = plan.data;
  const edge = contest ? ` (edge ${contest.links[link].edges[fiber]})` : "";
  const place = `Fiber ${fiber + 1}${edge}, channel ${plan.channelName(slot?.channel ?? channel)}`;
  if (slot) {
    const number = contest ? `Service ${slot.circuit}: ` : "";
    const facts = [place, ...spectrumFacts(plan, slot.path)].join(" · ");
    return `${facts}\n${number}${plan.circuitTitle(slot.circuit)}`;
  }
  const thz = study?.channels[channel].thz;
  const state = study?.cables[link].reserved.includes(channel) ? "Reserved" : "Free";
  return `${place}${thz ? ` · ${thz} THz` : ""}\n${state}`;
}

/**
 * @param {HTMLCanvasElement} canvas
 * @param {Plan} plan
 * @param {Block[]} blocks
 * @param {number} fibers
 * @param {[number, number]} cellSize
 */
function drawSpectrum(canvas, plan, blocks, fibers, [cellWidth, height]) {
  const context = freshContext(canvas);
  const names = [...Object.keys(BLOCK_MEANINGS), "ink", "muted"];
  const colors = Object.fromEntries(names.map((name) => [name, themeColor(name)]));
  const edge = (/** @type {number} */ channel) =>
    AXIS.left + Math.round(channel * cellWidth * devicePixelRatio) / devicePixelRatio;
  const middle = (/** @type {number} */ fiber) => AXIS.top + (fiber + 0.5) * height + 3;
  const gap = (/** @type {number} */ side) => (side >= 3 ? 1 : 0);
  context.font = "10px system-ui, Helvetica, Arial, sans-serif";
  for (const { fiber, channel, width, color, label } of blocks) {
    const [left, size] = [edge(channel), edge(channel + width) - edge(channel)];
    const drawn = size - gap(width * cellWidth);
    context.fillStyle = colors[color];
    context.fillRect(left, AXIS.top + fiber * height, drawn, height - gap(height));
    context.fillStyle = colors.ink;
    if (label && height >= 12 && context.measureText(label).width + 3 < size) {
      context.fillText(label, left + 2, middle(fiber));
    }
  }
  context.fillStyle = colors.muted;
  const stride = (/** @type {number} */ least) =>
    [1, 2, 5, 10, 20, 50].find((step) => step >= least) ?? Math.ceil(least);
  for (let channel = 0; channel < plan.data.channels; channel += stride(30 / cellWidth)) {
    context.fillText(plan.channelName(channel), edge(channel), AXIS.top - 5);
  }
  context.textAlign = "right";
  for (let fiber = 0; fiber < fibers; fiber += stride(12 / height)) {
    context.fillText(`${fiber + 1}`, AXIS.left - 5, middle(fiber));
  }
}
