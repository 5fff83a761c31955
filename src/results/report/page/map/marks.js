// How the map marks the links and what is chosen.

import { themeColor } from "../dom.js";

/** @import { Plan } from "../plan.js" */
/** @import { DrawnPath, Marks } from "../types.js" */
/** @import { Painter } from "./painter.js" */

/** The dash and the gap of a line that carries nothing. */
export const DASHES = { unbuilt: [5, 5], retired: [1, 4], former: [2, 6] };

/**
 * The links by what becomes of them in the year on view.
 * @param {Plan} plan
 */
export function layersOf(plan) {
  const { links, grades } = plan.data;
  const growth = links.map((link, id) => ({ id, old: link.before, ...plan.growth(id) }));
  /** @type {(keep: (link: (typeof growth)[number]) => boolean) => number[]} */
  const where = (keep) =>
    growth.filter((link) => !plan.isRetired(link.id) && keep(link)).map(({ id }) => id);
  return {
    retired: [...links.keys()].filter((id) => plan.isRetired(id)),
    unbuilt: where(({ after }) => after === 0),
    built: where(({ after }) => after > 0),
    unchanged: where(({ after, old }) => after > 0 && after === old),
    earlier: where(({ before, after, old }) => after === before && before > old),
    graded: grades.map((grade) => ({
      ...grade,
      links: where(({ before, after }) => {
        return grade.least <= after - before && after - before <= grade.most;
      }),
    })),
  };
}

/**
 * The amplifier sites inside chosen cables.
 * @param {Plan} plan
 * @param {number[]} links
 */
export function sitesInside({ data: { study } }, links) {
  return links.flatMap((link) => {
    return (study?.cables[link].amplifierSites ?? []).map(({ share }) => ({ link, share }));
  });
}

/**
 * The links on which two of the paths that are lit lie in one cable.
 * @param {Plan} plan
 * @param {DrawnPath[]} paths
 */
export function sharedLinks({ risks, routes, data }, paths) {
  const lit = paths.filter(({ isFormer }) => !isFormer).map(({ id }) => id);
  const shared = lit.length ? risks.shared(routes.circuits[lit[0]], lit) : [];
  return shared.flatMap(({ risk }) => data.cables[risk]?.link ?? []);
}

/**
 * @param {Painter} frame
 * @param {Plan} plan
 * @param {Marks} marks
 */
export function drawMarks(frame, plan, { links = [], sites = [], paths }) {
  const ends = links.flatMap((link) => plan.data.links[link].ends);
  frame.links(links, frame.colors.paper, 12);
  frame.links(links, themeColor("accent"), 7);
  for (const { link, share } of sitesInside(plan, links)) {
    frame.amplifier(frame.along(link, share), frame.colors.ink);
  }
  frame.sites(ends, 5.5, frame.colors.ink);
  frame.sites(sites, 9, themeColor("accent"));
  frame.labels([...sites, ...ends], { bold: true });
  if (paths) drawPaths(frame, plan, paths);
}

/**
 * @param {Painter} frame
 * @param {Plan} plan
 * @param {DrawnPath[]} paths
 */
function drawPaths(frame, plan, paths) {
  const { links, study } = plan.data;
  const width = paths.length > 4 ? 1.8 : 2.6;
  const lane = (/** @type {number} */ index) => index - (paths.length - 1) / 2;
  frame.links(sharedLinks(plan, paths), themeColor("shared"), width * paths.length + 9);
  paths.forEach((path, index) => {
    const offset = (/** @type {number} */ step) =>
      lane(index) * width * (links[path.links[step]].ends[0] === path.nodes[step] ? 1 : -1);
    const dashes = path.isFormer ? DASHES.former : [];
    frame.dashed(dashes, () => frame.links(path.links, path.color, width, offset));
  });
  paths.forEach(({ id, amplifiers, nodes, color, isFormer }, index) => {
    if (isFormer) return;
    const inside = (study?.paths[id].inside ?? []).map(([link, site]) => {
      return frame.along(link, study?.cables[link].amplifierSites[site].share ?? 0);
    });
    const places = [...amplifiers.map((step) => frame.at[nodes[step]]), ...inside];
    places.forEach((at) => frame.amplifier(at, color, 3 * lane(index)));
  });
  const ends = [paths[0].nodes[0], ...paths[0].nodes.slice(-1)];
  frame.sites(ends, 6.5, frame.colors.ink);
  frame.labels(ends, { bold: true });
}
