/**
 * What a study adds to the data. There a link is one cable, and a service is one circuit.
 * A year is a position in `years`.
 *
 * @typedef {object} Study
 * @property {Year[]} years At least one.
 * @property {number} spent In all of them, before discounting.
 * @property {number} discount
 * @property {boolean} boundIsCutShort
 * @property {boolean} isMet The bound is only for plans that meet the study.
 * @property {boolean} sameChannel
 * @property {Cable[]} cables By link.
 * @property {Circuit[]} circuits By service. Those of one demand stand together.
 * @property {string[]} demands The names of the services.
 * @property {string[]} columns The titles of the planner's own.
 * @property {Purchase[]} purchases
 * @property {Bottleneck[]} bottlenecks
 */

/**
 * What is bought in a year, before discounting.
 *
 * @typedef {object} Year
 * @property {number | null} year Null in a study without years.
 * @property {number} fibers
 * @property {number} amplifiers
 * @property {number} routes
 * @property {number} total
 */

/**
 * @typedef {object} Cable
 * @property {string} name
 * @property {number | null} maxFibers
 * @property {number[]} reserved Channels, counted from 0.
 * @property {{fibers: number, paths: number, fill: number}[]} years At the end of each.
 * @property {string[]} misses The limits that it misses.
 */

/**
 * @typedef {object} Circuit
 * @property {number} demand
 * @property {number} number From 1.
 * @property {number} year
 * @property {boolean} kept
 * @property {string[]} own Its cells under `columns`.
 * @property {{role: string, ms: number, amplifiers: number}[]} paths
 * @property {string[]} misses The limits that it misses.
 */

/**
 * A cut with fewer fibers than its traffic needs.
 *
 * @typedef {object} Bottleneck
 * @property {number[]} links
 * @property {number[]} demands Those that must cross it.
 * @property {number} paths The new ones of those.
 * @property {number} fibers The fewest that any plan adds here.
 */

/** @typedef {{year: number, link: number, fibers: number, price: number}} Purchase */

export {};
