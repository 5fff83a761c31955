// The map: what it shows, and what a click on it chooses.

import { addTooltip, byId, html, swatch, themeColor } from "./dom.js";
import { Painter } from "./painter.js";
import { addedFibers, addressOf, sharedLinks } from "./plan.js";
import { counted, percent } from "./text.js";
import { Viewport } from "./viewport.js";

/** @import { Plan } from "./plan.js" */
/** @import { Choice, Data, Link, Path, Point } from "./types.js" */

/** One for each path of a service. Red is kept for shared links. */
export const PATH_COLORS = [
  "#1f78e0",
  "#12a366",
  "#9354e0",
  "#0aa9c2",
  "#d99a00",
  "#e0569f",
  "#7a9a12",
  "#96613a",
  "#5560b8",
  "#6f7d8c",
];
const PICK_PIXELS = 9;
/** With more sites on view, node numbers are only clutter. */
const MOST_NUMBERED_SITES = 150;

export class NetworkMap {
  #plan;
  #canvas = /** @type {HTMLCanvasElement} */ (byId("map-canvas"));
  #view;
  #layers;
  #nodesByRank;
  /** @type {Painter | undefined} The frame on the screen. */
  #frame;
  #frameRequested = false;
  /** @type {{link?: Link, paths?: Path[]}} */
  #chosen = {};

  /** @param {Plan} plan */
  constructor(plan) {
    const { links, points, grades } = plan.data;
    this.#plan = plan;
    this.#layers = [{ least: 0, most: 0, color: "", width: 1 }, ...grades].map((grade) => ({
      ...grade,
      links: links.filter(
        (link) => grade.least <= addedFibers(link) && addedFibers(link) <= grade.most,
      ),
    }));
    const rank = new Float64Array(points.length);
    for (const link of links) link.ends.forEach((node) => (rank[node] += addedFibers(link) + 0.01));
    this.#nodesByRank = [...points.keys()].sort((a, b) => rank[b] - rank[a]);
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
    const { links, points } = this.#plan.data;
    const link = choice?.kind === "link" ? links[choice.id] : undefined;
    const paths = choice?.kind === "service" ? this.#plan.paths(choice.id) : undefined;
    this.#chosen = { link, paths };
    // Close enough to tell links apart, yet with their surroundings in view.
    const mostZoom = Math.max(1, Math.sqrt(links.length) / 10);
    if (paths) {
      this.#view.fit(
        paths.flatMap((path) => path.nodes.map((node) => points[node])),
        mostZoom,
      );
    } else if (link && !this.#canvas.matches(":hover")) {
      this.#view.fit(
        link.ends.map((node) => points[node]),
        mostZoom,
      );
    }
    showLegend(this.#plan.data, Boolean(paths));
    this.#redraw();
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
    const { link, paths } = this.#chosen;
    const onView = this.#nodesByRank.filter((node) => this.#view.shows(frame.at[node]));
    const stroke = Math.min(Math.max(20 / Math.sqrt(onView.length), 0.35), 1.5);
    frame.fade(paths ? 0.45 : 1);
    for (const { links, color, width } of this.#layers) {
      frame.links(
        links,
        (!paths && color) || themeColor("unchanged"),
        paths ? Math.max(stroke, 0.8) : width * stroke,
      );
    }
    if (stroke > 0.45) frame.sites(onView, 2.2 * stroke, frame.colors.muted);
    frame.fade(1);
    if (link) drawLink(frame, link);
    if (paths) drawPaths(frame, paths, this.#plan.data.links);
    const onPaths = new Set(paths?.flatMap((path) => path.nodes));
    const named = paths ? onView.filter((node) => onPaths.has(node)) : onView;
    if (this.#plan.data.names || onView.length <= MOST_NUMBERED_SITES) {
      frame.labels(named, { air: Math.min(onView.length / 40, 18) });
    }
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
    const link = this.#plan.data.links[id];
    const used = percent(this.#plan.utilization(link));
    return `${this.#plan.title(link)}\nFibers ${link.before} → ${link.edges.length}, ${used} used`;
  }
}

/**
 * @param {Painter} frame
 * @param {Link} link
 */
function drawLink(frame, link) {
  frame.links([link], frame.colors.paper, 12);
  frame.links([link], themeColor("accent"), 7);
  frame.sites(link.ends, 5.5, frame.colors.ink);
  frame.labels(link.ends, { bold: true });
}

/**
 * @param {Painter} frame
 * @param {Path[]} paths
 * @param {Link[]} links
 */
function drawPaths(frame, paths, links) {
  const width = paths.length > 4 ? 1.8 : 2.6;
  const lane = (/** @type {number} */ index) => index - (paths.length - 1) / 2;
  const shared = sharedLinks(paths).map(([id]) => links[id]);
  frame.links(
    shared,
    `color-mix(in srgb, ${themeColor("danger")} 28%, ${frame.colors.paper})`,
    width * paths.length + 9,
  );
  paths.forEach((path, index) => {
    const taken = path.links.map((id) => links[id]);
    const direction = (/** @type {number} */ step) =>
      taken[step].ends[0] === path.nodes[step] ? 1 : -1;
    frame.links(taken, PATH_COLORS[index], width, (step) => lane(index) * width * direction(step));
  });
  paths.forEach(({ amplifiers, nodes }, index) => {
    for (const at of amplifiers) frame.amplifier(nodes[at], PATH_COLORS[index], 3 * lane(index));
  });
  const ends = [paths[0].nodes[0], ...paths[0].nodes.slice(-1)];
  frame.sites(ends, 6.5, frame.colors.ink);
  frame.labels(ends, { bold: true });
}

/**
 * @param {Data} data
 * @param {boolean} ofService
 */
function showLegend({ grades, automatic, guessedSites }, ofService) {
  const entries = ofService
    ? [
        [swatch(PATH_COLORS[0], 3), "path"],
        ["▲ amplifier"],
        [swatch("color-mix(in srgb, var(--danger) 28%, var(--paper))", 10), "shared link"],
      ]
    : [
        [swatch("var(--unchanged)", 2), "no fiber added"],
        ...grades.map(({ color, width, label }) => [swatch(color, 1.4 * width), label]),
      ];
  const guessed = guessedSites ? `, ${counted(guessedSites, "site")} placed from neighbors` : "";
  entries.push([automatic ? "Automatic layout from link lengths" : `Site coordinates${guessed}`]);
  byId("legend").replaceChildren(...entries.map((entry) => html("span", {}, ...entry)));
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
