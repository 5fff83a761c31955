// Draws one frame of the map.

import { freshContext, themeColor } from "../dom.js";
import { shortened } from "../text.js";

/** @import { Plan } from "../plan.js" */
/** @import { Point } from "../types.js" */
/** @import { Viewport } from "./viewport.js" */

const LABEL_CELL = 8;
const LANE_PIXELS = 18;
const MOST_LABELS = 120;

export class Painter {
  #context;
  #plan;
  #view;
  /** Cells of the screen that a label covers. @type {Set<number>} */
  #taken = new Set();
  /** @type {Set<number>} */
  #labeled = new Set();

  /**
   * @param {HTMLCanvasElement} canvas
   * @param {Plan} plan
   * @param {Viewport} view
   */
  constructor(canvas, plan, view) {
    this.#context = freshContext(canvas);
    this.#context.lineCap = this.#context.lineJoin = "round";
    this.#plan = plan;
    this.#view = view;
    this.colors = {
      ink: themeColor("ink"),
      paper: themeColor("paper"),
      muted: themeColor("muted"),
    };
    /** Where each node is on the screen. */
    this.at = plan.data.points.map((point) => view.toScreen(point));
  }

  /** @param {number} opacity Of all that is drawn from now on. */
  fade(opacity) {
    this.#context.globalAlpha = opacity;
  }

  /**
   * @param {number[]} pattern The lengths of a dash and of a gap.
   * @param {() => void} draw
   */
  dashed(pattern, draw) {
    this.#context.setLineDash(pattern);
    draw();
    this.#context.setLineDash([]);
  }

  /**
   * One straight stroke. Two for a link that bends away from another with the same ends, or that
   * leaves one side of the map and enters the other.
   * @param {number} link
   * @returns {[Point, Point][]}
   */
  strokesOf(link) {
    const { ends, wrap, lane } = this.#plan.data.links[link];
    const [from, to] = [this.at[ends[0]], this.at[ends[1]]];
    if (!wrap && !lane) return [[from, to]];
    const shift = wrap * this.#view.scale;
    const [dx, dy] = [to[0] + shift - from[0], to[1] - from[1]];
    const side = lane * Math.min(LANE_PIXELS / (Math.hypot(dx, dy) || 1), 0.25);
    const [x, y] = [from[0] + dx / 2 - dy * side, from[1] + dy / 2 + dx * side];
    return [
      [from, [x, y]],
      [[x - shift, y], to],
    ];
  }

  /**
   * Where a link is on the screen, `share` of the way from its first end.
   * @param {number} link
   * @param {number} share
   * @returns {Point}
   */
  along(link, share) {
    const strokes = this.strokesOf(link);
    const index = Math.min(Math.floor(share * strokes.length), strokes.length - 1);
    const [[[x0, y0], [x1, y1]], part] = [strokes[index], share * strokes.length - index];
    return [x0 + part * (x1 - x0), y0 + part * (y1 - y0)];
  }

  /**
   * @param {number[]} links
   * @param {string} color
   * @param {number} width
   * @param {(index: number) => number} offset Pixels to the side, for paths that run together.
   */
  links(links, color, width, offset = () => 0) {
    const context = this.#context;
    const { width: right, height: bottom } = this.#view;
    context.strokeStyle = color;
    context.lineWidth = width;
    links.forEach((link, index) => {
      for (const [[x0, y0], [x1, y1]] of this.strokesOf(link)) {
        if (Math.max(x0, x1) < 0 || Math.min(x0, x1) > right) continue;
        if (Math.max(y0, y1) < 0 || Math.min(y0, y1) > bottom) continue;
        const side = offset(index) / (Math.hypot(x1 - x0, y1 - y0) || 1);
        const [dx, dy] = [(y0 - y1) * side, (x1 - x0) * side];
        // Many small paths draw much faster than one that crosses itself.
        context.beginPath();
        context.moveTo(x0 + dx, y0 + dy);
        context.lineTo(x1 + dx, y1 + dy);
        context.stroke();
      }
    });
  }

  /**
   * @param {number[]} nodes
   * @param {number} radius
   * @param {string} color
   */
  sites(nodes, radius, color) {
    const context = this.#context;
    context.fillStyle = this.colors.paper;
    context.strokeStyle = color;
    context.lineWidth = radius / 2.6;
    for (const node of nodes) {
      context.beginPath();
      context.arc(...this.at[node], radius, 0, 2 * Math.PI);
      context.fill();
      context.stroke();
    }
  }

  /**
   * @param {Point} at On the screen.
   * @param {string} color
   * @param {number} shift Pixels to the right, beside the amplifiers of other paths.
   */
  amplifier(at, color, shift = 0) {
    const context = this.#context;
    const [x, y] = [at[0] + shift, at[1]];
    context.fillStyle = color;
    context.strokeStyle = this.colors.paper;
    context.lineWidth = 2.5;
    context.beginPath();
    context.moveTo(x, y - 8);
    context.lineTo(x + 6.5, y + 4.5);
    context.lineTo(x - 6.5, y + 4.5);
    context.closePath();
    context.stroke();
    context.fill();
  }

  /**
   * Names the nodes in order, leaving out those whose name would touch an earlier one.
   * @param {number[]} nodes
   * @param {{bold?: boolean, air?: number}} style `air` is the least space around a name.
   */
  labels(nodes, { bold = false, air = 0 }) {
    const context = this.#context;
    context.font = `${bold ? "bold 13px" : "11px"} system-ui, Helvetica, Arial, sans-serif`;
    context.fillStyle = this.colors.ink;
    context.strokeStyle = this.colors.paper;
    context.lineWidth = 3;
    let room = MOST_LABELS;
    for (const node of nodes.slice(0, 10 * MOST_LABELS)) {
      if (this.#labeled.has(node)) continue;
      const name = shortened(this.#plan.names[node], 28);
      const { width } = context.measureText(name);
      const [x, y] = [this.at[node][0], this.at[node][1] - 7];
      const left = [x + 7, x - 7 - width].find((start) => this.#claim(start, y, width, air));
      if (left === undefined) continue;
      this.#labeled.add(node);
      context.strokeText(name, left, y);
      context.fillText(name, left, y);
      if (--room === 0) break;
    }
  }

  /**
   * Takes the room for a label if it is free.
   * @param {number} left
   * @param {number} baseline
   * @param {number} width
   * @param {number} air
   */
  #claim(left, baseline, width, air) {
    if (baseline < 10 || left < 0 || left + width > this.#view.width) return false;
    const cell = (/** @type {number} */ pixels) => Math.floor(pixels / LABEL_CELL);
    const cells = [];
    for (let row = cell(baseline - 9 - air); row <= cell(baseline + air); row++) {
      for (let column = cell(left - air); column <= cell(left + width + air); column++) {
        if (this.#taken.has(row * 4096 + column)) return false;
        cells.push(row * 4096 + column);
      }
    }
    cells.forEach((taken) => this.#taken.add(taken));
    return true;
  }
}
