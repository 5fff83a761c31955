/**
 * The data that `page_data.rs` puts in the page. It has either `contest` or `study`.
 *
 * @typedef {object} Data
 * @property {{amplifiers: number, steps: number}} sizes Of all paths together.
 * @property {number} channels
 * @property {Grade[]} grades
 * @property {boolean} automatic The points come from link distances, not from coordinates.
 * @property {number} guessedSites Sites that came without coordinates.
 * @property {string[] | null} names
 * @property {Point[]} points
 * @property {Link[]} links
 * @property {Cable[]} cables
 * @property {string[]} ducts Their names.
 * @property {Circuit[]} circuits
 * @property {"fiber" | "cable" | "site"} disjoint
 * @property {Bill<Money>} bill Of what is newly bought, over all years.
 * @property {Money} bound No plan buys that for less.
 * @property {number} gap
 * @property {Prices} prices
 * @property {Convergence} convergence It has no improvements if the run is not known.
 * @property {TraceRow[]} trace
 * @property {Contest} [contest]
 * @property {import("./study-types.js").Study} [study]
 */

/**
 * One line on the map. In a study it is one cable, and has that cable's number.
 *
 * @typedef {object} Link
 * @property {[number, number]} ends
 * @property {number} lane How far it bends to the side of others with the same ends.
 * @property {number} wrap Added to the second end's x to go the short way around the Earth.
 * @property {number} distance Of its shortest cable.
 * @property {number[]} fibers The cable of each, old ones first.
 * @property {number} before How many of those are old.
 */

/** @typedef {{link: number, distance: number, ducts: number[]}} Cable */

/**
 * Paths that stand in for each other. In the contest, each service is one circuit.
 *
 * @typedef {object} Circuit
 * @property {[number, number]} ends
 * @property {number} paths
 * @property {number | null} shortest The length of the shortest route between its ends.
 * @property {Risk[]} unavoidable The risks that carry all of its paths, and that no route can avoid.
 * @property {boolean} kept
 */

/**
 * What may fail, as a number: the cables come first, then the ducts, and then the sites.
 *
 * @typedef {number} Risk
 */

/**
 * What the page says of a plan that is no study's.
 *
 * @typedef {object} Contest
 * @property {Bill<Money> | null} kept What an old plan had laid and lit.
 * @property {number} leastFibers No plan buys fewer.
 * @property {LinkUse[]} links
 * @property {number[]} unprotected The services that break the rules' protection.
 */

/** @typedef {string | number} Money An instance's sums are digits: a number may not hold them. */

/**
 * As in `summary.json`. Only `cost` is discounted.
 *
 * @template Sum
 * @typedef {object} Bill
 * @property {Sum} cost
 * @property {number} fibers
 * @property {number} fiber_km
 * @property {Sum} fiber_cost
 * @property {Sum} build_cost
 * @property {number} amplifiers
 * @property {Sum} amplifier_cost
 * @property {Sum} route_cost
 * @property {number} [edges] An instance counts those that its paths traverse.
 */

/**
 * @typedef {object} Prices
 * @property {number} fiber
 * @property {number} fiber_km
 * @property {number} amplifier
 * @property {number} edge
 * @property {number} [route_km]
 * @property {number} [move]
 */

/**
 * @typedef {object} LinkUse
 * @property {number[]} edges The number of each fiber in the plan file.
 * @property {number} paths
 * @property {number} utilization
 * @property {Cause} cause
 * @property {number | null} bridgeFloor On a bridge, the fibers that every plan has.
 * @property {{paths: number, id: number}} busiestChannel
 * @property {{paths: number, id: number}} widestService
 */

/**
 * @typedef {object} TraceRow
 * @property {number} seconds
 * @property {string} stage
 * @property {number | null} temperature
 * @property {number | null} conflicts
 * @property {number | null} acceptance
 * @property {number} fibers
 * @property {number} best
 */

/** @typedef {"existing" | "bridge" | "wide_service" | "channel_load" | "planning_rules" | "surplus"} Cause */
/** @typedef {{improvements: [number, number][], seconds: number, bound: number}} Convergence */
/** @typedef {{least: number, most: number, label: string, color: string, width: number}} Grade */
/** @typedef {[number, number]} Point */

// The page makes the following of that data.

/** @typedef {{name?: string, ends: [number, number], circuits: number[]}} Service */

/**
 * @typedef {object} Path
 * @property {number} id
 * @property {number} channel The lowest that it takes, counted from 0.
 * @property {number} width In channels.
 * @property {number[]} links
 * @property {number[]} cables
 * @property {number[]} nodes One more than `links`.
 * @property {number[]} amplifiers Positions in `nodes`.
 * @property {number} distance
 */

/**
 * A path's place on a link.
 *
 * @typedef {{path: number, circuit: number, channel: number, width: number, fiber: number}} Slot
 */

/**
 * What the user has chosen. The optional numbers tell apart the rows that lead to one thing.
 *
 * @typedef {object} Choice
 * @property {"link" | "service" | "site" | "duct" | "cut"} kind
 * @property {number} id
 * @property {number} [circuit]
 * @property {number} [purchase]
 * @property {number} [equipment]
 * @property {number} [miss]
 * @property {number} [move]
 */

/**
 * What the map marks for a choice.
 *
 * @typedef {object} Marks
 * @property {number[]} [links]
 * @property {number[]} [sites]
 * @property {DrawnPath[]} [paths]
 * @typedef {Path & {color: string, label: string, isFormer: boolean}} DrawnPath
 */

/** @typedef {{parts: Node[], marks: Marks}} Panel */

export {};
