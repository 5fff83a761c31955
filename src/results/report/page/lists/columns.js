// Columns that several tables have.

import { html } from "../dom.js";
import { km, money, signed } from "../text.js";

/** @import { Plan } from "../plan.js" */
/** @import { Column } from "../table.js" */

/**
 * The column that takes the rest of the width.
 * @param {string} title
 * @param {(row: number) => string} value
 * @returns {Column<number>}
 */
export function nameColumn(title, value) {
  return { title, text: true, value };
}

/**
 * A figure that a row may lack.
 * @param {string} title
 * @param {number} width
 * @param {(row: number) => number | null} figure
 * @param {(figure: number) => string} format
 * @returns {Column<number>}
 */
export function figureColumn(title, width, figure, format, hint = "") {
  const show = (/** @type {number} */ row) => {
    const known = figure(row);
    return known === null ? "–" : format(known);
  };
  return { title, width, value: (row) => figure(row) ?? -Number.MAX_VALUE, show, hint };
}

/**
 * @param {string} title
 * @param {(row: number) => number | null} length
 * @param {string} [hint]
 */
export function lengthColumn(title, length, hint) {
  return figureColumn(title, 92, length, km, hint);
}

/**
 * @param {string} title
 * @param {(row: number) => number | null} amount
 * @param {string} [hint]
 */
export function moneyColumn(title, amount, hint) {
  return figureColumn(title, 116, amount, money, hint);
}

/**
 * @param {string} title
 * @param {(row: number) => number} value
 * @returns {Column<number>}
 */
export function addedColumn(title, value, hint = "") {
  const show = (/** @type {number} */ row) =>
    value(row) ? html("span", { class: "added" }, signed(value(row))) : "–";
  return { title, width: 58, value, show, hint };
}

/**
 * None in a study without years.
 * @param {Plan} plan
 * @param {(row: number) => number} year
 * @returns {Column<number>[]}
 */
export function yearColumns(plan, year) {
  const show = (/** @type {number} */ row) => plan.yearName(year(row));
  return plan.hasYears ? [{ title: "Year", width: 60, text: true, value: year, show }] : [];
}
