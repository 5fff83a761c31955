// Finds rows by what the page calls them.

import { cellOf } from "../table.js";

/** @import { List } from "./tabs.js" */

/**
 * Letters that Unicode does not split into a plain letter and an accent.
 * @type {Record<string, string | undefined>}
 */
const PLAIN = {
  ø: "o",
  ł: "l",
  đ: "d",
  ð: "d",
  þ: "th",
  æ: "ae",
  œ: "oe",
  ß: "ss",
  ı: "i",
  ħ: "h",
};

/**
 * The words alone, with no case, accents or punctuation, and with a space before and after each.
 * @param {string} text
 */
function folded(text) {
  const letters = text.normalize("NFKD").replace(/\p{M}/gu, "").toLowerCase();
  const plain = letters.replace(/[^ -~]/gu, (letter) => PLAIN[letter] ?? letter);
  return ` ${plain} `.replace(/[^\p{L}\p{N}]+/gu, " ");
}

/**
 * A number at either end of the words matches only whole, so that "Link 12" is not "Link 120".
 * @param {string[]} words
 */
function phraseOf(words) {
  const [before, after] = [words[0], words[words.length - 1]].map((word) => /^\d+$/.test(word));
  return `${before ? " " : ""}${words.join(" ")}${after ? " " : ""}`;
}

/** The texts of a list's rows, which are folded when they are first searched. */
export class RowTexts {
  #list;
  /** @type {string[]} */
  #names = [];
  /** @type {string[]} */
  #everything = [];

  /** @param {List} list */
  constructor(list) {
    this.#list = list;
  }

  /**
   * Its cells that are words.
   * @param {number} row
   */
  #words(row) {
    const values = this.#list.columns.flatMap(({ text, value }) => (text ? [value(row)] : []));
    return values.filter((value) => typeof value === "string");
  }

  /**
   * Those and its other names. No phrase runs from one into the next.
   * @param {number} row
   */
  names(row) {
    const all = () => [...this.#words(row), ...(this.#list.otherNames?.(row) ?? [])];
    return (this.#names[row] ??= all().map(folded).join("|"));
  }

  /**
   * The other name that the query has found a row by, if the row does not show why it matches.
   * @param {number} row
   * @param {string} query
   */
  reason(row, query) {
    const matches = (/** @type {string} */ name) => folded(name).includes(folded(query).trim());
    return this.#words(row).some(matches) ? undefined : this.#list.otherNames?.(row).find(matches);
  }

  /**
   * With its figures.
   * @param {number} row
   */
  everything(row) {
    const text = (/** @type {Node | string} */ cell) =>
      typeof cell === "string" ? cell : cell.textContent;
    const cells = () => this.#list.columns.map((column) => text(cellOf(column, row))).join(" ");
    return (this.#everything[row] ??= this.names(row) + folded(cells()));
  }
}

/**
 * For each list, the rows that match the query. A looser test is only tried if no list has a match.
 * @param {{rows: number[], texts: RowTexts}[]} lists
 * @param {string} query
 */
export function matchingRows(lists, query) {
  const words = folded(query).split(" ").filter(Boolean);
  if (!words.length) return lists.map(({ rows }) => rows);
  const [phrase, parts] = [phraseOf(words), words.map((word) => phraseOf([word]))];
  /** @type {((texts: RowTexts, row: number) => boolean)[]} */
  const tests = [
    (texts, row) => texts.names(row).includes(phrase),
    (texts, row) => texts.everything(row).includes(phrase),
    (texts, row) => parts.every((part) => texts.everything(row).includes(part)),
    (texts, row) => texts.everything(row).replaceAll(" ", "").includes(words.join("")),
  ];
  for (const test of tests) {
    const found = lists.map(({ rows, texts }) => rows.filter((row) => test(texts, row)));
    if (found.some((rows) => rows.length)) return found;
  }
  return lists.map(() => []);
}
