// The map: what it shows, and what a click on it chooses.

import { addressOf, go } from "../address.js";
import { addTooltip, byId, themeColor } from "../dom.js";
import { percent } from "../text.js";
import { showLegend } from "./legend.js";
import { DASHES, drawMarks, layersOf } from "./marks.js";
import { Painter } from "./painter.js";
import { Viewport, boxAround } from "./viewport.js";

/** @import { Plan } from "../plan.js" */
/** @import { Choice, Marks, Point } from "../types.js" */

const PICK_PIXELS = 9;
/** With more sites on view, node numbers are only clutter. */
const MOST_NUMBERED_SITES = 150;

export class NetworkMap {
  #plan;
  #canvas = /** @type {HTMLCanvasElement} */ (byId("map-canvas"));
  /** The links by how they are drawn. @type {ReturnType<typeof layersOf>} */
  #layers;
  #addedAt;
  /** Those that most deserve a label come first. */
  #nodesByRank;
  /** @type {Painter | undefined} The frame on the screen. */
  #frame;
  #frameRequested = false;
  /** @type {Marks} */
  #marks = {};

  /** @param {Plan} plan */
  constructor(plan) {
    const { links, points } = plan.data;
    this.#plan = plan;
    this.#layers = layersOf(plan);
    const added = plan.linksAt.map((ids) =>
      ids.reduce((sum, id) => sum + links[id].fibers.length - links[id].before, 0),
    );
    this.#addedAt = added;
    this.#nodesByRank = [...points.keys()].sort(
      (a, b) => added[b] - added[a] || plan.linksAt[b].length - plan.linksAt[a].length,
    );
    const choose = (/** @type {Point} */ at) => go(addressOf(this.#choiceAt(at)), "map");
    this.view = new Viewport(this.#canvas, points, () => this.#redraw(), choose);
    byId("zoom-in").addEventListener("click", () => this.view.zoomStep(1));
    byId("zoom-out").addEventListener("click", () => this.view.zoomStep(-1));
    byId("zoom-fit").addEventListener("click", () => this.view.fit());
    addTooltip(this.#canvas, (event) => this.#describe([event.offsetX, event.offsetY]));
  }

  /**
   * Draws the year on view, with these marks.
   * @param {Marks} marks
   */
  show(marks) {
    this.#marks = marks;
    this.#layers = layersOf(this.#plan);
    this.view.pivot = this.#middleOfMarks();
    showLegend(this.#plan, this.#layers, marks);
    this.#redraw();
  }

  bringMarksIntoView() {
    const { links, points } = this.#plan.data;
    const { links: chosen = [], sites = [], paths = [] } = this.#marks;
    const ends = chosen.flatMap((link) => links[link].ends);
    const nodes = [...ends, ...sites, ...paths.flatMap((path) => path.nodes)];
    const marked = nodes.map((node) => points[node]);
    // Close enough to tell links apart, yet with their surroundings in view.
    const mostZoom = Math.sqrt(links.length) / 10;
    if (!marked.length) return;
    if (mostZoom < 1.5) this.view.fit();
    else this.view.fit(marked, mostZoom);
  }

  /** Of the sites and the middles of the links that are marked, the most central. */
  #middleOfMarks() {
    const { links, points } = this.#plan.data;
    const { links: chosen = [], sites = [], paths = [] } = this.#marks;
    const middles = [...chosen, ...paths.flatMap((path) => path.links)].map((link) => {
      const [from, to] = links[link].ends.map((node) => points[node]);
      return links[link].wrap ? from : boxAround([from, to]).center;
    });
    const spots = [...middles, ...sites.map((site) => points[site])];
    const [x, y] = boxAround(spots).center;
    const offset = (/** @type {Point} */ spot) => Math.hypot(spot[0] - x, spot[1] - y);
    return spots.sort((a, b) => offset(a) - offset(b)).at(0);
  }

  #redraw() {
    if (this.#frameRequested) return;
    this.#frameRequested = true;
    requestAnimationFrame(() => {
      this.#frameRequested = false;
      this.#draw();
    });
  }

  #draw() {
    const frame = (this.#frame = new Painter(this.#canvas, this.#plan, this.view));
    const { paths } = this.#marks;
    const onView = this.#nodesByRank.filter((node) => this.view.shows(frame.at[node]));
    this.#drawNetwork(frame, onView, Boolean(paths));
    drawMarks(frame, this.#plan, this.#marks);
    const onPaths = new Set(paths?.flatMap((path) => path.nodes));
    const named = paths ? onView.filter((node) => onPaths.has(node)) : onView;
    if (this.#plan.data.names || named.length <= MOST_NUMBERED_SITES) {
      frame.labels(named, { air: Math.min(3 + named.length / 40, 18) });
    }
  }

  /**
   * @param {Painter} frame
   * @param {number[]} onView
   * @param {boolean} asBackdrop In gray, behind the paths of a circuit.
   */
  #drawNetwork(frame, onView, asBackdrop) {
    const stroke = strokeAmong(onView.length);
    const extended = onView.filter((node) => this.#addedAt[node] > 0);
    const addedStroke = (stroke + strokeAmong(extended.length)) / 2;
    const [gray, thin] = [themeColor("unchanged"), Math.max(stroke, 0.7)];
    frame.fade(asBackdrop ? 0.55 : 1);
    const { unbuilt, retired, built, unchanged, earlier, graded } = this.#layers;
    frame.dashed(DASHES.unbuilt, () => frame.links(unbuilt, gray, thin));
    frame.dashed(DASHES.retired, () => frame.links(retired, themeColor("danger"), 2));
    frame.links(asBackdrop ? built : unchanged, gray, thin);
    if (!asBackdrop) frame.links(earlier, themeColor("earlier"), 1.6 * addedStroke);
    // On a crowded map, sites on top would hide the added fibers.
    const crowded = stroke < 1.1;
    if (crowded && stroke > 0.7) frame.sites(onView, 1.7 * stroke, frame.colors.muted);
    for (const { links, color, width } of asBackdrop ? [] : graded) {
      frame.links(links, color, width * addedStroke);
    }
    if (!crowded) frame.sites(onView, 2.1 * stroke, frame.colors.muted);
    frame.fade(1);
  }

  /**
   * The site or the link at a spot of the screen, if one is near.
   * @param {Point} at
   * @returns {Choice | undefined}
   */
  #choiceAt(at) {
    const frame = this.#frame;
    if (!frame) return undefined;
    const toLinks = this.#plan.data.links.map((_, id) =>
      Math.min(...frame.strokesOf(id).map((stroke) => distanceToStroke(at, stroke))),
    );
    const toSites = frame.at.map((site) => distanceToStroke(at, [site, site]));
    const [link, site] = [toLinks, toSites].map(nearestWithinReach);
    if (link === undefined) return site === undefined ? undefined : { kind: "site", id: site };
    // The middle half of even a short link stays the link's.
    const [from, to] = this.#plan.data.links[link].ends.map((end) => frame.at[end]);
    const siteRadius = Math.max(distanceToStroke(from, [to, to]) / 4, toLinks[link] + 0.5);
    const isOnSite = site !== undefined && toSites[site] <= siteRadius;
    return isOnSite ? { kind: "site", id: site } : { kind: "link", id: link };
  }

  /** @param {Point} at */
  #describe(at) {
    const choice = this.#choiceAt(at);
    this.#canvas.style.cursor = choice ? "pointer" : "";
    if (choice?.kind !== "link") return choice && `Site ${this.#plan.names[choice.id]}`;
    const { before, after, fill } = this.#plan.growth(choice.id);
    const figures = `Fibers ${before} → ${after}, ${percent(fill)} used${this.#plan.inYear}`;
    return `${this.#plan.linkTitle(choice.id)}\n${figures}`;
  }
}

/**
 * A line width that is finer where more sites must share the view.
 * @param {number} sites
 */
function strokeAmong(sites) {
  return Math.min(Math.max(22 / Math.sqrt(sites), 0.42), 1.6);
}

/** @param {number[]} distances */
function nearestWithinReach(distances) {
  const least = distances.reduce((a, b) => Math.min(a, b), Infinity);
  return least < PICK_PIXELS ? distances.indexOf(least) : undefined;
}

/**
 * @param {Point} at
 * @param {[Point, Point]} stroke
 */
function distanceToStroke([x, y], [[x0, y0], [x1, y1]]) {
  const [dx, dy] = [x1 - x0, y1 - y0];
  const along = ((x - x0) * dx + (y - y0) * dy) / (dx * dx + dy * dy || 1);
  const share = Math.min(Math.max(along, 0), 1);
  return Math.hypot(x0 + share * dx - x, y0 + share * dy - y);
}
