/**
 * What a study adds to the data. A `year` is a position in `years`, unless it is a bill's.
 *
 * @typedef {object} Study
 * @property {StudyBill[]} years At least one.
 * @property {number} discount
 * @property {boolean} boundIsCutShort
 * @property {boolean} isMet The bound is only for plans that meet the study.
 * @property {boolean} sameChannel
 * @property {Mode[]} modes
 * @property {{name: string, thz: number | null}[]} channels
 * @property {number} channelsPerFiber Lit paths may lie outside these, so `channels` may have more.
 * @property {number | null} stepGhz The width of a channel, where frequencies are known.
 * @property {StudyCable[]} cables
 * @property {string[]} services Their names.
 * @property {StudyCircuit[]} circuits Those of one service stand together.
 * @property {StudyPath[]} paths
 * @property {string[]} columns The titles of the planner's own.
 * @property {string[][]} cells Each distinct row under those.
 * @property {Purchase[]} purchases
 * @property {Equipment[]} equipment
 * @property {Move[]} moves In order.
 * @property {Miss[]} misses
 * @property {Bottleneck[]} bottlenecks
 * @property {Answer[]} answers
 */

/**
 * What the bills of a study have beyond those of every plan.
 *
 * @typedef {object} StudyItems
 * @property {number | null} year The calendar year. Null in a study without years.
 * @property {number} paths
 * @property {number} transponders
 * @property {number} transponder_cost
 * @property {number} moves
 * @property {number} move_cost
 * @property {number} spent
 * @typedef {import("./types.js").Bill<number> & StudyItems} StudyBill
 */

/**
 * @typedef {object} Mode
 * @property {string} name
 * @property {number} gbps
 * @property {number} ghz
 * @property {number} transponder
 * @property {number | null} regenerator
 */

/**
 * @typedef {object} StudyCable
 * @property {string} name
 * @property {number} price Of each added fiber.
 * @property {boolean} hasOwnPrice
 * @property {number} buildPrice
 * @property {number | null} maxFibers
 * @property {number[]} reserved Channels, counted from 0.
 * @property {{name: string, share: number}[]} amplifierSites `share` of the way from its first end.
 * @property {{year: number, when: number | null} | null} retired `when` is the calendar year.
 * @property {number | null} offered The calendar year from which a candidate can be had.
 * @property {{fibers: number, paths: number, fill: number}[]} years At the end of each.
 */

/**
 * @typedef {object} StudyCircuit
 * @property {number} service
 * @property {number} number From 1.
 * @property {number} cells A position in the study's `cells`.
 */

/**
 * A path is lit from `year` on, and no longer in the year `until`. Only the place that a moved
 * path leaves has an `until`.
 *
 * @typedef {object} StudyPath
 * @property {string} role
 * @property {"kept" | "new" | "moved"} state
 * @property {number} year
 * @property {number} [until]
 * @property {number} ms
 * @property {string} [mode]
 * @property {number} [thz]
 * @property {number} [ghz]
 * @property {[number, number][]} [inside] Its amplifiers inside cables: a link, and a site of it.
 */

/**
 * @typedef {object} Equipment
 * @property {number} year
 * @property {number | null} site Null inside a cable.
 * @property {number | null} link The cable that it is inside.
 * @property {string} name Of its site.
 * @property {string | null} mode
 * @property {number} transponders
 * @property {number} regenerators
 * @property {number} price
 */

/**
 * @typedef {object} Move
 * @property {number} step
 * @property {number} year
 * @property {number} circuit
 * @property {number} before A path.
 * @property {number} after A path.
 * @property {boolean} hitless
 */

/**
 * @typedef {object} Miss
 * @property {string} message
 * @property {number} year The first in which it is missed.
 * @property {number | null} link Only for a limit of the cable itself.
 * @property {number[]} circuits Those that miss it, or that the cable has no room for.
 */

/**
 * A cut with fewer fibers than its traffic needs.
 *
 * @typedef {object} Bottleneck
 * @property {number[]} links
 * @property {number[]} services Those that must cross it.
 * @property {number} paths The new ones of those.
 * @property {number} fibers The fewest that any plan adds here.
 * @property {number} channels Those that the new paths need.
 * @property {number} lit The channels of the existing fibers that lit paths take.
 * @property {number} free Those that are left for new paths.
 */

/**
 * What `explain` found for a cable: the best plan with a fiber fewer there, or with it built.
 *
 * @typedef {object} Answer
 * @property {number} link
 * @property {number} bought
 * @property {number | null} otherwise
 * @property {"dearer" | "equal" | "cheaper" | "impossible" | "not_found" | "not_tried"} finding
 * @property {{link: number, fibers: number}[]} instead More fibers, or fewer.
 * @property {number[]} services Those that take other routes.
 */

/** @typedef {{year: number, link: number, fibers: number, price: number}} Purchase */

export {};
