// One path in words: its channel, its figures and its route.

import { addressOf, anchor } from "../address.js";
import { html } from "../dom.js";
import { pathSwatch } from "../map/legend.js";
import { capitalized, counted, grouped, km } from "../text.js";

/** @import { Child } from "../dom.js" */
/** @import { Plan } from "../plan.js" */
/** @import { DrawnPath } from "../types.js" */

/** A longer route is folded away at first. */
const MOST_OPEN_STEPS = 30;

/**
 * Its mode, centre and width, as far as the study knows them.
 * @param {Plan} plan
 * @param {number} path
 */
export function spectrumFacts(plan, path) {
  const { mode, thz, ghz } = plan.data.study?.paths[path] ?? {};
  return [mode, thz && `${thz}\u00a0THz`, ghz && `${ghz}\u00a0GHz`].flatMap((fact) => fact || []);
}

/**
 * @param {Plan} plan
 * @param {DrawnPath} path
 * @param {boolean} isOpen
 */
export function pathEntry(plan, path, isOpen) {
  const { id, label, channel, links, amplifiers, distance } = path;
  const { study } = plan.data;
  const inside = study?.paths[id].inside ?? [];
  const facts = [
    ...spectrumFacts(plan, id),
    counted(links.length, plan.words.link),
    km(distance),
    ...(study ? [`${grouped(study.paths[id].ms)}\u00a0ms`] : []),
    counted(amplifiers.length + inside.length, plan.words.amplifier),
  ];
  const name = html("b", {}, `${capitalized(label)}, channel ${plan.channelName(channel)}`);
  const heading = html("summary", {}, pathSwatch(path), name, ` · ${facts.join(" · ")}`);
  const cables = `Cables: ${links.map((link) => study?.cables[link].name).join(" | ")}`;
  return html(
    "details",
    isOpen && links.length <= MOST_OPEN_STEPS ? { open: "" } : {},
    heading,
    routeInWords(plan, path),
    ...(study ? [html("p", { class: "cables muted" }, cables)] : []),
  );
}

/**
 * Each arrow leads to its link.
 * @param {Plan} plan
 * @param {DrawnPath} path
 */
function routeInWords(plan, { id, links, nodes, amplifiers }) {
  const { study } = plan.data;
  const amplified = (/** @type {string} */ name) => html("b", {}, `▲\u00a0${name}`);
  const route = html("p", { class: "route" });
  /** @type {(link: number, place: Child) => void} */
  const goOn = (link, place) => {
    const href = addressOf({ kind: "link", id: link });
    route.append(" ", html("a", { href, title: plan.linkTitle(link) }, "→"), " ", place);
  };
  nodes.forEach((node, step) => {
    const name = amplifiers.includes(step) ? amplified(plan.names[node]) : plan.names[node];
    const site = anchor({ kind: "site", id: node }, name);
    // The arrows are stops enough for the Tab key. The list of sites leads to each too.
    site.tabIndex = -1;
    site.className = "site";
    if (step === 0) return route.append(site);
    const link = links[step - 1];
    for (const [, at] of study?.paths[id].inside?.filter(([one]) => one === link) ?? []) {
      goOn(link, amplified(study?.cables[link].amplifierSites[at].name ?? ""));
    }
    return goOn(link, site);
  });
  return route;
}
