/**
 * The data that `html.rs` puts in the page.
 *
 * @typedef {object} Data
 * @property {{total: number, fibers: number, amplifiers: number, edges: number}} cost
 * @property {{fiber: number, amplifier: number}} prices
 * @property {{cost: number, fibers: number}} bound
 * @property {Convergence | null} convergence
 * @property {number} channels
 * @property {Grade[]} grades
 * @property {boolean} automatic The points come from link distances, not from coordinates.
 * @property {number} guessedSites Sites that came without coordinates.
 * @property {number[]} distances Of each original edge.
 * @property {number[]} copies For each added edge, its original.
 * @property {string[] | null} names
 * @property {Point[]} points
 * @property {Link[]} links
 * @property {Service[]} services
 */

/**
 * @typedef {object} Link
 * @property {[number, number]} ends
 * @property {number} wrap Added to the second end's x to go the short way around the Earth.
 * @property {number} distance
 * @property {number} before How many of `edges` are originals.
 * @property {number[]} edges
 * @property {number} paths
 * @property {"existing" | "bridge" | "wide_service" | "channel_load" | "surplus"} cause
 * @property {number | null} bridgeFloor On a bridge, the fibers that every plan has.
 * @property {{paths: number, id: number}} busiestChannel
 * @property {{paths: number, id: number}} widestService
 */

/**
 * @typedef {object} Service
 * @property {[number, number]} ends
 * @property {number} paths
 * @property {number} sharedLinks Links that carry two or more of its paths.
 * @property {number} fatalLinks Shared links that carry all of them.
 * @property {number} fatalBridges Fatal links that no route can avoid.
 * @property {number} worstCut The most paths that one cut takes.
 */

/**
 * @typedef {object} Path
 * @property {number} channel
 * @property {number[]} links
 * @property {number[]} nodes One more than `links`.
 * @property {number[]} amplifiers Positions in `nodes`.
 * @property {number} distance
 */

/** @typedef {{service: number, channel: number, fiber: number}} Slot A path's place on a link. */
/** @typedef {{improvements: [number, number][], seconds: number}} Convergence */
/** @typedef {{least: number, most: number, label: string, color: string, width: number}} Grade */
/** @typedef {{kind: "link" | "service", id: number}} Choice */
/** @typedef {[number, number]} Point */

export {};
