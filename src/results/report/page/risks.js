// What the failure of a cable, a duct or a site takes down, counted from the paths of one year.

import { km } from "./text.js";

/** @import { Plan } from "./plan.js" */
/** @import { Choice, Risk } from "./types.js" */

/**
 * How the paths of one circuit lie together.
 *
 * @typedef {object} Sharing
 * @property {number} paths
 * @property {number} shared The risks that carry two or more of them.
 * @property {number} fatal Those among them that carry all.
 * @property {number} unavoidable Those among them that no route can avoid.
 * @property {number} worst The most paths that one of those risks takes.
 */

export class Risks {
  #plan;
  /** By cable: itself, its ducts and its ends. */
  #ofCable;
  /** By risk: the paths of the circuit at hand that run it. All 0 between circuits. */
  #counts;
  /** By risk: the last path that was counted there. */
  #lastPath;

  /** @param {Plan} plan */
  constructor(plan) {
    const { cables, circuits, ducts, links, points, disjoint, study } = plan.data;
    this.#plan = plan;
    this.firstDuct = cables.length;
    this.firstSite = this.firstDuct + ducts.length;
    const count = this.firstSite + points.length;
    /** The paths of a circuit should not share the risks below this. */
    this.guardedCount = disjoint === "site" ? count : this.firstSite;
    /** The worst failure is among the risks below this. */
    this.rankedCount = study ? count : this.guardedCount;
    this.#ofCable = cables.map((cable, id) => [
      id,
      ...cable.ducts.map((duct) => this.firstDuct + duct),
      ...links[cable.link].ends.map((site) => this.firstSite + site),
    ]);
    this.#counts = new Uint32Array(count);
    this.#lastPath = new Int32Array(count).fill(-1);
    /** By risk. The circuits that end at a site count only as `ending`: no plan can save them. */
    this.harm = Array.from({ length: count }, () => {
      return { paths: 0, down: 0, protectedDown: 0, unprotected: 0, ending: 0 };
    });
    /** By circuit. */
    this.sharing = circuits.map((_, circuit) => this.#count(circuit));
  }

  /**
   * Calls `visit` with each risk that the paths run, and with how many of them do.
   * @param {number} circuit
   * @param {number[]} paths
   * @param {(risk: Risk, taken: number) => void} visit
   */
  #meet(circuit, paths, visit) {
    const [counts, lastPath] = [this.#counts, this.#lastPath];
    const met = [];
    for (const path of paths) {
      for (const cable of this.#plan.routes.cablesOf(path)) {
        for (const risk of this.#ofCable[cable]) {
          if (lastPath[risk] !== path && counts[risk]++ === 0) met.push(risk);
          lastPath[risk] = path;
        }
      }
    }
    const [source, target] = this.#plan.data.circuits[circuit].ends;
    for (const risk of met) {
      const site = risk - this.firstSite;
      if (site !== source && site !== target) visit(risk, counts[risk]);
      counts[risk] = 0;
      lastPath[risk] = -1;
    }
  }

  /**
   * Adds a circuit to `harm`.
   * @param {number} circuit
   * @returns {Sharing}
   */
  #count(circuit) {
    const paths = this.#plan.litPaths(circuit);
    const { ends, unavoidable } = this.#plan.data.circuits[circuit];
    if (paths.length) ends.forEach((site) => this.harm[this.firstSite + site].ending++);
    const sharing = { paths: paths.length, shared: 0, fatal: 0, unavoidable: 0, worst: 1 };
    this.#meet(circuit, paths, (risk, taken) => {
      const [harm, left] = [this.harm[risk], paths.length - taken];
      harm.paths += taken;
      if (left === 0) harm.down++;
      if (left === 0 && taken > 1) harm.protectedDown++;
      if (left === 1) harm.unprotected++;
      if (taken < 2 || risk >= this.guardedCount) return;
      sharing.shared++;
      sharing.worst = Math.max(sharing.worst, taken);
      if (left === 0) sharing.fatal++;
      if (left === 0 && unavoidable.includes(risk)) sharing.unavoidable++;
    });
    return sharing;
  }

  /**
   * The risks that two or more of these paths of a circuit run, sites included.
   * @param {number} circuit
   * @param {number[]} paths
   */
  shared(circuit, paths) {
    /** @type {{risk: Risk, taken: number}[]} */
    const shared = [];
    this.#meet(circuit, paths, (risk, taken) => taken > 1 && shared.push({ risk, taken }));
    return shared;
  }

  /** The risk that takes down the most circuits, and among equals the most paths. */
  worst() {
    const ranked = this.harm.slice(0, this.rankedCount);
    const worst = ranked.reduce((best, { down, paths }, risk) => {
      return (down - ranked[best].down || paths - ranked[best].paths) > 0 ? risk : best;
    }, 0);
    return ranked[worst]?.paths ? worst : undefined;
  }

  /**
   * The circuits that go down, also by ending there, and those that are left with one path.
   * @param {Risk} risk
   */
  victims(risk) {
    const { data, routes } = this.#plan;
    const isCut = this.#ofCable.map((risks) => risks.includes(risk));
    const [down, unprotected] = /** @type {number[][]} */ ([[], []]);
    data.circuits.forEach((_, circuit) => {
      const paths = this.#plan.litPaths(circuit);
      const left = paths.filter((path) => !routes.cablesOf(path).some((cable) => isCut[cable]));
      if (left.length < paths.length) [down, unprotected][left.length]?.push(circuit);
    });
    return { down, unprotected };
  }

  /** @param {Risk} risk */
  kind(risk) {
    if (risk < this.firstDuct) return "cable";
    return risk < this.firstSite ? "duct" : "site";
  }

  /**
   * @param {Risk} risk
   * @returns {Choice}
   */
  choiceOf(risk) {
    if (risk >= this.firstSite) return { kind: "site", id: risk - this.firstSite };
    if (risk >= this.firstDuct) return { kind: "duct", id: risk - this.firstDuct };
    return { kind: "link", id: this.#plan.data.cables[risk].link };
  }

  /** @param {Risk} risk */
  title(risk) {
    const plan = this.#plan;
    const { kind, id } = this.choiceOf(risk);
    if (kind === "site") return `Site ${plan.names[id]}`;
    if (kind === "duct") return `Duct “${plan.data.ducts[id]}”`;
    const which = `, the cable of ${km(plan.data.cables[risk].distance)}`;
    return plan.linkTitle(id) + (plan.cablesOfLink[id].length > 1 ? which : "");
  }
}
