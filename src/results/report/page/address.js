// The choice and the year live in the page's address, so they can be bookmarked and Back undoes them.

import { html } from "./dom.js";

/** @import { Child } from "./dom.js" */
/** @import { Choice } from "./types.js" */

/** @typedef {"pointer" | "keyboard" | "map" | "year" | "history"} Source What changed the address. */

const KINDS = /** @type {const} */ (["link", "service", "site", "duct", "cut"]);
const ROW_NUMBERS = /** @type {const} */ (["circuit", "purchase", "equipment", "miss", "move"]);

/** @param {string} name */
function numberInAddress(name) {
  const digits = new URLSearchParams(location.hash.slice(1)).get(name) ?? "";
  return /^\d+$/.test(digits) ? Number(digits) : undefined;
}

/** A calendar year. */
export function addressedYear() {
  return numberInAddress("year");
}

/** @returns {Choice | undefined} */
export function addressedChoice() {
  const kind = KINDS.find((one) => numberInAddress(one) !== undefined);
  if (!kind) return undefined;
  const numbers = ROW_NUMBERS.map((name) => [name, numberInAddress(name)]);
  return { kind, id: numberInAddress(kind), ...Object.fromEntries(numbers) };
}

/**
 * @param {Choice | undefined} choice
 * @param {number | null} [year] A calendar year, or null for all. By default it stays.
 */
export function addressOf(choice, year = addressedYear()) {
  const chosen = choice
    ? [[choice.kind, choice.id], ...ROW_NUMBERS.map((name) => [name, choice[name]])]
    : [];
  const given = [...chosen, ["year", year]].filter(([, number]) => typeof number === "number");
  return `#${given.map((pair) => pair.join("=")).join("&") || "none"}`;
}

/**
 * Whether both lead to one thing, and name no two different rows of it.
 * @param {Choice | undefined} a
 * @param {Choice | undefined} b
 */
export function isSameChoice(a, b) {
  if (!a || !b || a.kind !== b.kind || a.id !== b.id) return false;
  return ROW_NUMBERS.every((name) => (a[name] ?? b[name]) === (b[name] ?? a[name]));
}

/**
 * @param {Choice} choice
 * @param {Child[]} children
 */
export function anchor(choice, ...children) {
  return html("a", { href: addressOf(choice) }, ...children);
}

/** @type {(source: Source) => void} */
let arrive = () => {};

/**
 * Shows what the address names, also if it is shown already.
 * @param {string} address
 * @param {Source} source
 */
export function go(address, source) {
  if (address !== location.hash) history.pushState(null, "", address);
  arrive(source);
}

/**
 * Calls `show` for each new address. Back and Forward also give it what `save` returned when the
 * user left that address.
 * @template View
 * @param {() => View} save
 * @param {(source: Source, saved?: View) => void} show
 */
export function followAddress(save, show) {
  /** By the state of an entry in the history. @type {Map<unknown, View>} */
  const views = new Map();
  /** @type {unknown} */
  let entry;
  arrive = (source) => {
    if (entry) views.set(entry, save());
    if (!history.state) history.replaceState(`${Math.random()}`, "");
    entry = history.state;
    show(source, source === "history" ? views.get(entry) : undefined);
  };
  addEventListener("popstate", () => arrive("history"));
  addEventListener("click", (event) => {
    const address = /** @type {Element} */ (event.target).closest("a")?.getAttribute("href");
    if (!address || event.ctrlKey || event.metaKey || event.shiftKey) return;
    event.preventDefault();
    go(address, event.detail ? "pointer" : "keyboard");
  });
  arrive("history");
}
