// The panel when nothing is chosen.

import { html } from "../dom.js";

/** @import { Plan } from "../plan.js" */
/** @import { Panel } from "../types.js" */

const STUDY_TERMS = [
  ["Circuit", "one connection of a service. It has a working path, and maybe protection paths."],
  ["Fiber", "a pair, one for each direction."],
  ["Amplifier", "a regenerator, which serves one path. It is not a line amplifier."],
  ["Fill", "the share of a cable's channels, on all of its fibers, that carry a path."],
  ["Bottleneck", "cables that part the network in two, with too few fibers for what must cross."],
];

const CONTEST_TERMS = [
  ["Channel load", "one channel is taken on every fiber of the link."],
  ["Wide service", "one service has a path on every fiber, though the load would fit in fewer."],
  ["Bridge", "the link is the only way, so every plan needs these fibers."],
  ["Planning rules", "paths may not move to another cable, or off a lit fiber."],
  ["Surplus", "the same routes and channels would fit in fewer fibers."],
];

/**
 * @param {Plan} plan
 * @returns {Panel}
 */
export function guidePanel({ data, words }) {
  const terms = [
    ...(data.study ? STUDY_TERMS : CONTEST_TERMS),
    ["Shared risk", `a cable, duct or site that carries several paths of one ${words.circuit}.`],
    ["Keys", "/ searches, the arrows move in a table, Enter chooses a row, and Escape clears."],
  ];
  const parts = [
    html("h2", {}, `Choose a ${words.link}, a site or a service`),
    html("p", { class: "muted" }, `Click a row, or a ${words.link} or a site on the map.`),
    html(
      "details",
      {},
      html("summary", {}, "Words and keys"),
      ...terms.map(([term, meaning]) => html("p", {}, html("b", {}, `${term}: `), meaning)),
    ),
  ];
  return { parts, marks: {} };
}
