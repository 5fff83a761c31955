/**
 * The data that `page_data.rs` puts in the page.
 *
 * @typedef {object} Data
 * @property {{amplifiers: number, edges: number}} sizes Of all paths together.
 * @property {Bill} bought The whole plan, less what is `kept`.
 * @property {Bill | null} kept What an old plan had laid and lit.
 * @property {{cost: Money, fibers: number}} least The bound on what is `bought`.
 * @property {number} gap
 * @property {Rules} rules
 * @property {Cut | null} worstCut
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
 * @property {import("./study/types.js").Study} [study]
 */

/**
 * Sums of money may be digits, since they may be too large for a number. In a study, `edges`
 * counts paths, and only `total` is discounted.
 *
 * @typedef {string | number} Money
 * @typedef {{count: number, cost: Money}} Item
 * @typedef {{total: Money, km: number, fibers: Item, amplifiers: Item, edges: Item}} Bill
 */

/**
 * @typedef {object} Rules
 * @property {{fiber: number, fiber_km: number, amplifier: number, edge: number, route_km?: number}} prices
 * @property {"fiber" | "cable" | "site"} disjoint
 * @property {{name: string, links: number[]}[]} ducts
 */

/**
 * What one accident cuts: a duct, or else the cable of this distance on a link.
 *
 * @typedef {{duct: number, link: null} | {duct: null, link: number, distance: number}} Risk
 * @typedef {{paths: number, services: number, protected_services: number}} Harm
 * @typedef {Risk & Harm & {site?: string | null}} Cut In a study, it may be a site instead.
 */

/**
 * @typedef {object} Link
 * @property {string} [name] In a study, of its cable.
 * @property {[number, number]} ends
 * @property {number} lane How far it bends to the side of others with the same ends.
 * @property {number} wrap Added to the second end's x to go the short way around the Earth.
 * @property {number} distance
 * @property {number} before How many of `edges` are originals or were laid by an old plan.
 * @property {number} cables
 * @property {number[]} edges
 * @property {number} paths
 * @property {Cause} cause
 * @property {number | null} bridgeFloor On a bridge, the fibers that every plan has.
 * @property {{paths: number, id: number}} busiestChannel
 * @property {{paths: number, id: number}} widestService
 */

/**
 * @typedef {object} Service
 * @property {string} [name] In a study, of its circuit.
 * @property {[number, number]} ends
 * @property {number} paths
 * @property {number} longest The length of its longest path.
 * @property {number | null} shortest The length of the shortest route between its ends.
 * @property {number} shared Cables and ducts that carry two or more of its paths.
 * @property {number} fatal Those that carry all of them.
 * @property {number} unavoidable Fatal ones that no route can avoid.
 * @property {number[]} separatingLinks The cables among those.
 * @property {number[]} separatingDucts The ducts among those.
 * @property {number} worstCut The most paths that one cut takes.
 * @property {boolean} breaksProtection
 * @property {boolean} kept
 */

/**
 * @typedef {object} Path
 * @property {number} channel
 * @property {number[]} links
 * @property {number[]} distances Of the fiber that it takes on each link.
 * @property {number[]} nodes One more than `links`.
 * @property {number[]} amplifiers Positions in `nodes`.
 * @property {number} distance
 */

/** @typedef {"existing" | "bridge" | "wide_service" | "channel_load" | "planning_rules" | "surplus"} Cause */
/** @typedef {{service: number, channel: number, fiber: number}} Slot A path's place on a link. */
/** @typedef {{improvements: [number, number][], seconds: number, bound: number}} Convergence */
/** @typedef {{least: number, most: number, label: string, color: string, width: number}} Grade */
/** @typedef {{kind: "link" | "service" | "cut", id: number}} Choice */
/** @typedef {[number, number]} Point */

export {};
