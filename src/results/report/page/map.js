// The map: what it shows, and what a click on it chooses.

import { addTooltip, byId, themeColor } from "./dom.js";
import { drawLinks, drawPaths, layersOf, showLegend } from "./marks.js";
import { Painter } from "./painter.js";
import { addedFibers, addressOf } from "./plan.js";
import { percent } from "./text.js";
import { Viewport } from "./viewport.js";

/** @import { Plan } from "./plan.js" */
/** @import { Choice, Link, Path, Point } from "./types.js" */

const PICK_PIXELS = 9;
/** With more sites on view, node numbers are only clutter. */
const MOST_NUMBERED_SITES = 150;

export class NetworkMap {
  #plan;
  #canvas = /** @type {HTMLCanvasElement} */ (byId("map-canvas"));
  #view;
  /** The links by how they are drawn. @type {ReturnType<typeof layersOf>} */
  #layers;
  #addedAt;
  /** Those that most deserve a label come first. */
  #nodesByRank;
  /** @type {Painter | undefined} The frame on the screen. */
  #frame;
  #frameRequested = false;
  /** @type {{links: Link[], paths?: Path[]}} */
  #chosen = { links: [] };

  /** @param {Plan} plan */
  constructor(plan) {
    const { links, points } = plan.data;
    this.#plan = plan;
    this.#layers = layersOf(plan);
    const [added, degree] = [new Uint32Array(points.length), new Uint32Array(points.length)];
    for (const link of links) {
      for (const node of link.ends) {
        added[node] += addedFibers(link);
        degree[node]++;
      }
    }
    this.#addedAt = added;
    this.#nodesByRank = [...points.keys()].sort(
      (a, b) => added[b] - added[a] || degree[b] - degree[a],
    );
    const choose = (/** @type {Point} */ at) => {
      const id = this.#linkAt(at);
      location.hash = id < 0 ? "#none" : addressOf({ kind: "link", id });
    };
    this.#view = new Viewport(this.#canvas, points, () => this.#redraw(), choose);
    byId("zoom-in").addEventListener("click", () => this.#view.zoomBy(1.6));
    byId("zoom-out").addEventListener("click", () => this.#view.zoomBy(1 / 1.6));
    byId("zoom-fit").addEventListener("click", () => this.#view.fit());
    addTooltip(this.#canvas, (event) => this.#describe([event.offsetX, event.offsetY]));
  }

  /** @param {Choice | undefined} choice */
  show(choice) {
    const links = choice ? this.#plan.linksOf(choice) : [];
    const paths = choice?.kind === "service" ? this.#plan.paths(choice.id) : undefined;
    this.#chosen = { links, paths };
    const nodes = paths?.flatMap((path) => path.nodes) ?? links.flatMap((link) => link.ends);
    // A link chosen on the map itself stays under the pointer.
    if (choice && (paths || !this.#canvas.matches(":hover"))) this.#bringIntoView(nodes);
    this.#refresh();
  }

  /** Follows a change of the year on view. */
  showYear() {
    this.#layers = layersOf(this.#plan);
    this.#refresh();
  }

  #refresh() {
    showLegend(this.#plan, this.#layers, Boolean(this.#chosen.paths));
    this.#redraw();
  }

  /** @param {number[]} nodes */
  #bringIntoView(nodes) {
    const { links, points } = this.#plan.data;
    // Close enough to tell links apart, yet with their surroundings in view.
    const mostZoom = Math.sqrt(links.length) / 10;
    if (mostZoom < 1.5) this.#view.fit();
    else
      this.#view.fit(
        nodes.map((node) => points[node]),
        mostZoom,
      );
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
    const frame = (this.#frame = new Painter(this.#canvas, this.#plan, this.#view));
    const { links, paths } = this.#chosen;
    const onView = this.#nodesByRank.filter((node) => this.#view.shows(frame.at[node]));
    this.#drawNetwork(frame, onView, Boolean(paths));
    drawLinks(frame, links);
    if (paths) drawPaths(frame, paths, this.#plan.data.links);
    const onPaths = new Set(paths?.flatMap((path) => path.nodes));
    const named = paths ? onView.filter((node) => onPaths.has(node)) : onView;
    if (this.#plan.data.names || named.length <= MOST_NUMBERED_SITES) {
      frame.labels(named, { air: Math.min(3 + named.length / 40, 18) });
    }
  }

  /**
   * @param {Painter} frame
   * @param {number[]} onView
   * @param {boolean} asBackdrop In gray, behind the paths of a service.
   */
  #drawNetwork(frame, onView, asBackdrop) {
    const stroke = strokeAmong(onView.length);
    const extended = onView.filter((node) => this.#addedAt[node] > 0);
    const addedStroke = (stroke + strokeAmong(extended.length)) / 2;
    frame.fade(asBackdrop ? 0.55 : 1);
    const { unbuilt, built, unchanged, earlier, graded } = this.#layers;
    frame.dashed(() => frame.links(unbuilt, themeColor("unchanged"), Math.max(stroke, 0.7)));
    frame.links(asBackdrop ? built : unchanged, themeColor("unchanged"), Math.max(stroke, 0.7));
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
   * The link nearest to a spot of the screen, or -1 if none is near.
   * @param {Point} at
   */
  #linkAt(at) {
    let [nearest, least] = [-1, PICK_PIXELS];
    this.#plan.data.links.forEach((link, id) => {
      for (const stroke of this.#frame?.strokesOf(link) ?? []) {
        const distance = distanceToStroke(at, stroke);
        if (distance < least) [nearest, least] = [id, distance];
      }
    });
    return nearest;
  }

  /** @param {Point} at */
  #describe(at) {
    const id = this.#linkAt(at);
    this.#canvas.style.cursor = id < 0 ? "" : "pointer";
    if (id < 0) return undefined;
    const { before, after, fill } = this.#plan.growth(id);
    const title = this.#plan.title(this.#plan.data.links[id]);
    return `${title}\nFibers ${before} → ${after}, ${percent(fill)} used`;
  }
}

/**
 * A line width that is finer where more sites must share the view.
 * @param {number} sites
 */
function strokeAmong(sites) {
  return Math.min(Math.max(22 / Math.sqrt(sites), 0.42), 1.6);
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
