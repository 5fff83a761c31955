// What the map's colors and lines mean.

import { byId, html, swatch } from "../dom.js";
import { counted } from "../text.js";
import { DASHES, sharedLinks, sitesInside } from "./marks.js";

/** @import { Child } from "../dom.js" */
/** @import { Plan } from "../plan.js" */
/** @import { DrawnPath, Marks } from "../types.js" */
/** @import { layersOf } from "./marks.js" */

/**
 * @param {string} color
 * @param {number[]} pattern
 */
function dashedSwatch(color, [dash, gap]) {
  const stops = `${color} 0 ${dash + 1}px, transparent 0 ${dash + gap}px`;
  return swatch(`repeating-linear-gradient(90deg, ${stops})`, 3);
}

/** @param {DrawnPath} path */
export function pathSwatch({ color, isFormer }) {
  return isFormer ? dashedSwatch(color, DASHES.former) : swatch(color, 3);
}

/**
 * @param {Plan} plan
 * @param {ReturnType<typeof layersOf>} layers
 * @param {Marks} marks
 */
export function showLegend(plan, { unbuilt, retired, earlier, graded }, { links = [], paths }) {
  const { automatic, guessedSites } = plan.data;
  /** @type {(things: unknown[], ...entry: Child[]) => Child[][]} */
  const ifAny = (things, ...entry) => (things.length ? [entry] : []);
  const entries = paths
    ? [
        ...paths.map((path) => [pathSwatch(path), path.label]),
        [`▲ ${plan.words.amplifier}`],
        ...ifAny(sharedLinks(plan, paths), swatch("var(--shared)", 10), "shared cable"),
      ]
    : [
        [swatch("var(--unchanged)", 2), "no fiber added"],
        ...ifAny(earlier, swatch("var(--earlier)", 3), "added earlier"),
        ...graded.map(({ color, width, label }) => [swatch(color, 1.4 * width), label]),
        ...ifAny(links, swatch("var(--accent)", 7), "chosen"),
        ...ifAny(sitesInside(plan, links), `▲ ${plan.words.amplifier} site`),
      ];
  const guessed = guessedSites ? `, ${counted(guessedSites, "site")} placed from neighbors` : "";
  entries.push(
    ...ifAny(unbuilt, dashedSwatch("var(--unchanged)", DASHES.unbuilt), "candidate, not built"),
    ...ifAny(retired, dashedSwatch("var(--danger)", DASHES.retired), "retired"),
    [automatic ? "Automatic layout" : `Site coordinates${guessed}`],
  );
  byId("legend").replaceChildren(...entries.map((entry) => html("span", {}, ...entry)));
}
