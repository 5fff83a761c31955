// How the map marks the chosen link or service, and the legend that explains it.

import { byId, html, swatch, themeColor } from "./dom.js";
import { sharedCables } from "./risks.js";
import { counted } from "./text.js";

/** @import { Painter } from "./painter.js" */
/** @import { Data, Link, Path } from "./types.js" */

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
 * @param {Painter} frame
 * @param {Link} link
 */
export function drawLink(frame, link) {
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
 * @param {Data} data
 * @param {boolean} ofService
 */
export function showLegend({ grades, automatic, guessedSites }, ofService) {
  const entries = ofService
    ? [
        [swatch(PATH_COLORS[0], 3), "path"],
        ["▲ amplifier"],
        [swatch("var(--shared)", 10), "shared cable"],
      ]
    : [
        [swatch("var(--unchanged)", 2), "no fiber added"],
        ...grades.map(({ color, width, label }) => [swatch(color, 1.4 * width), label]),
      ];
  const guessed = guessedSites ? `, ${counted(guessedSites, "site")} placed from neighbors` : "";
  entries.push([automatic ? "Automatic layout from link lengths" : `Site coordinates${guessed}`]);
  byId("legend").replaceChildren(...entries.map((entry) => html("span", {}, ...entry)));
}
