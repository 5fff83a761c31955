// How the map marks the links and what is chosen, and the legend that explains it.

import { byId, html, swatch, themeColor } from "./dom.js";
import { sharedCables } from "./risks.js";
import { counted } from "./text.js";

/** @import { Painter } from "./painter.js" */
/** @import { Plan } from "./plan.js" */
/** @import { Link, Path } from "./types.js" */

/** One for each path of a service. Red is kept for shared cables. */
export const PATH_COLORS = [
  "#1f78e0",
  "#12a366",
  "#e0a100",
  "#9354e0",
  "#0aa9c2",
  "#e0569f",
  "#7a9a12",
  "#96613a",
  "#5560b8",
  "#6f7d8c",
];

/**
 * The links by what becomes of them in the year on view.
 * @param {Plan} plan
 */
export function layersOf(plan) {
  const { links, grades } = plan.data;
  const growth = links.map((_, id) => plan.growth(id));
  /** @type {(keep: (before: number, after: number, link: Link) => boolean) => Link[]} */
  const where = (keep) =>
    links.filter((link, id) => keep(growth[id].before, growth[id].after, link));
  return {
    unbuilt: where((_, after) => after === 0),
    built: where((_, after) => after > 0),
    unchanged: where((_, after, link) => after > 0 && after === link.before),
    earlier: where((before, after, link) => after === before && before > link.before),
    graded: grades.map((grade) => ({
      ...grade,
      links: where(
        (before, after) => grade.least <= after - before && after - before <= grade.most,
      ),
    })),
  };
}

/**
 * @param {Painter} frame
 * @param {Link[]} links
 */
export function drawLinks(frame, links) {
  const ends = links.flatMap((link) => link.ends);
  frame.links(links, frame.colors.paper, 12);
  frame.links(links, themeColor("accent"), 7);
  frame.sites(ends, 5.5, frame.colors.ink);
  frame.labels(ends, { bold: true });
}

/**
 * @param {Painter} frame
 * @param {Path[]} paths
 * @param {Link[]} links
 */
export function drawPaths(frame, paths, links) {
  const width = paths.length > 4 ? 1.8 : 2.6;
  const lane = (/** @type {number} */ index) => index - (paths.length - 1) / 2;
  const shared = sharedCables(paths).map(({ link }) => links[link]);
  frame.links(shared, themeColor("shared"), width * paths.length + 9);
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
 * @param {Plan} plan
 * @param {ReturnType<typeof layersOf>} layers
 * @param {boolean} ofService
 */
export function showLegend({ data }, { unbuilt, earlier }, ofService) {
  const { grades, automatic, guessedSites, study } = data;
  const roles = study ? ["working", "protection"] : ["path"];
  const dashes = "repeating-linear-gradient(90deg, var(--unchanged) 0 5px, transparent 0 8px)";
  const entries = ofService
    ? [
        ...roles.map((role, index) => [swatch(PATH_COLORS[index], 3), role]),
        ["▲ amplifier"],
        [swatch("var(--shared)", 10), "shared cable"],
      ]
    : [
        [swatch("var(--unchanged)", 2), "no fiber added"],
        ...(unbuilt.length ? [[swatch(dashes, 2), "candidate, not built"]] : []),
        ...(earlier.length ? [[swatch("var(--earlier)", 3), "added earlier"]] : []),
        ...grades.map(({ color, width, label }) => [swatch(color, 1.4 * width), label]),
      ];
  const guessed = guessedSites ? `, ${counted(guessedSites, "site")} placed from neighbors` : "";
  entries.push([automatic ? "Automatic layout from link lengths" : `Site coordinates${guessed}`]);
  byId("legend").replaceChildren(...entries.map((entry) => html("span", {}, ...entry)));
}
