// A link's fibers by channel: a row for each fiber, and each path as wide as its channels.

import { addressOf, go } from "../address.js";
import { addTooltip, colorKey, freshContext, html, themeColor } from "../dom.js";
import { spectrumFacts } from "./path.js";

/** @import { Plan } from "../plan.js" */
/** @import { Slot } from "../types.js" */

/** @typedef {{color: string, label: string}} Look */
/** @typedef {{fiber: number, channel: number, width: number, look: Look}} Block One rectangle. */

const AXIS = { left: 30, top: 16, bottom: 16 };
/** Browsers refuse a canvas that is much taller. */
const MOST_HEIGHT = 8000;
const MODE_COLORS = ["#7fa6d6", "#f0a468", "#6fbf9a", "#b48fdc", "#dcc35a", "#e08fb0", "#5fbccb"];

/**
 * The picture and its key.
 * @param {Plan} plan
 * @param {number} link
 * @param {Slot[]} slots
 * @param {Slot[]} marked Those that set the number of fibers.
 */
export function spectrum(plan, link, slots, marked = []) {
  const { channels } = plan.data;
  const fibers = plan.growth(link).after;
  const rowHeight = Math.min(Math.max(Math.floor(190 / fibers), 5), 20, MOST_HEIGHT / fibers);
  const canvas = html("canvas", {
    class: "spectrum",
    role: "img",
    "aria-label": "Fibers by channel. A table below lists the same paths.",
    style: `height: ${AXIS.top + rowHeight * fibers + AXIS.bottom}px`,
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
  const blocks = [
    ...takenBlocks(plan, link, slots, marked),
    ...emptyBlocks(plan, link, fibers, slots),
  ];
  new ResizeObserver(() => {
    if (canvas.clientWidth) drawSpectrum(canvas, plan, link, blocks, [cellWidth(), rowHeight]);
  }).observe(canvas);
  const looks = [...new Set(blocks.map(({ look }) => look))];
  const key = colorKey(looks.sort((a, b) => a.label.localeCompare(b.label)));
  return [html("div", { class: "scroller" }, canvas), key];
}

/**
 * A path has the color of its mode, or else that of an old or an added fiber.
 * @param {Plan} plan
 * @param {number} link
 * @param {Slot[]} slots
 * @param {Slot[]} marked
 * @returns {Block[]}
 */
function takenBlocks({ data: { links, study } }, link, slots, marked) {
  const old = { color: themeColor("used"), label: "on an existing fiber" };
  const added = { color: themeColor("used-added"), label: "on an added fiber" };
  const cause = { color: themeColor("danger"), label: "sets the count" };
  const modeless = { color: themeColor("earlier"), label: "of no mode" };
  const ofModes = new Map(
    study?.modes.map(({ name, ghz }, at) => {
      return [name, { color: MODE_COLORS[at % MODE_COLORS.length], label: `${name}, ${ghz} GHz` }];
    }),
  );
  const standsOut = new Set(marked);
  const lookOf = (/** @type {Slot} */ slot) => {
    if (standsOut.has(slot)) return cause;
    if (ofModes.size) return ofModes.get(study?.paths[slot.path].mode ?? "") ?? modeless;
    return slot.fiber < links[link].before ? old : added;
  };
  return slots.map((slot) => ({ ...slot, look: lookOf(slot) }));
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
  const free = { color: themeColor("rule"), label: "free" };
  const barred = { color: themeColor("unchanged"), label: "reserved" };
  const isTaken = new Uint8Array(fibers * channels);
  for (const { fiber, channel, width } of slots) {
    isTaken.fill(1, fiber * channels + channel, fiber * channels + channel + width);
  }
  return [...isTaken.keys()]
    .filter((cell) => !isTaken[cell])
    .map((cell) => {
      const [fiber, channel] = [Math.floor(cell / channels), cell % channels];
      return { fiber, channel, width: 1, look: reserved.has(channel) ? barred : free };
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
 * @param {number} link
 * @param {Block[]} blocks
 * @param {[number, number]} cellSize
 */
function drawSpectrum(canvas, plan, link, blocks, [cellWidth, height]) {
  const { channels, links, study } = plan.data;
  const [context, fibers] = [freshContext(canvas), plan.growth(link).after];
  const edge = (/** @type {number} */ channel) =>
    AXIS.left + Math.round(channel * cellWidth * devicePixelRatio) / devicePixelRatio;
  const gap = (/** @type {number} */ side) => (side >= 4 ? 1 : 0);
  for (const { fiber, channel, width, look } of blocks) {
    const size = edge(channel + width) - edge(channel) - gap(width * cellWidth);
    context.fillStyle = look.color;
    context.fillRect(edge(channel), AXIS.top + fiber * height, size, height - gap(height));
  }
  context.font = "10px system-ui, Helvetica, Arial, sans-serif";
  context.fillStyle = themeColor("muted");
  const stride = (/** @type {number} */ least) =>
    [1, 2, 5, 10, 20, 50].find((step) => step >= least) ?? Math.ceil(least);
  /** @type {(y: number, room: number, label: (channel: number) => string) => void} */
  const axis = (y, room, label) => {
    for (let at = 0; at < channels; at += stride(room / cellWidth)) {
      const fits = edge(at) + context.measureText(label(at)).width <= canvas.clientWidth;
      if (fits) context.fillText(label(at), edge(at), y);
    }
  };
  axis(AXIS.top - 5, 30, (at) => plan.channelName(at));
  if (study?.stepGhz) axis(canvas.clientHeight - 4, 84, (at) => `${study.channels[at].thz} THz`);
  context.textAlign = "right";
  for (let fiber = 0; fiber < fibers; fiber += stride(12 / height)) {
    context.fillStyle = themeColor(fiber < links[link].before ? "muted" : "added");
    context.fillText(`${fiber + 1}`, AXIS.left - 5, AXIS.top + (fiber + 0.5) * height + 3);
  }
}
