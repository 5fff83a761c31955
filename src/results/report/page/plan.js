// The plan as it stands in the year on view, and what the page calls its parts.

import { byId } from "./dom.js";
import { Risks } from "./risks.js";
import { Routes } from "./routes.js";
import { chooseMoneyFormat } from "./text.js";

/** @import { Choice, Data, Service } from "./types.js" */

export class Plan {
  /** The year on view, as a position in the study's. Undefined for all. @type {number | undefined} */
  year;
  /** @type {Map<number, Risks>} */
  #risksByYear = new Map();

  static async load() {
    const [data, routes] = await Promise.all([
      unpacked("data").json(),
      unpacked("routes").arrayBuffer(),
    ]);
    return new Plan(data, new Uint8Array(routes));
  }

  /**
   * @param {Data} data
   * @param {Uint8Array} routes
   */
  constructor(data, routes) {
    const { study, contest, circuits } = data;
    this.data = data;
    this.routes = new Routes(data, routes);
    this.names = data.names ?? data.points.map((_, node) => `${node}`);
    this.hasYears = Boolean(study && study.years[0].year !== null);
    this.keepsAny = Boolean(contest?.kept) || circuits.some((circuit) => circuit.kept);
    this.words = {
      link: study ? "cable" : "link",
      circuit: study ? "circuit" : "service",
      amplifier: study?.modes.length ? "regenerator" : "amplifier",
    };
    /** @type {Service[]} */
    this.services = [];
    circuits.forEach(({ ends }, id) => {
      const service = this.serviceOf(id);
      this.services[service] ??= { name: study?.services[service], ends, circuits: [] };
      this.services[service].circuits.push(id);
    });
    this.linksAt = data.points.map(() => /** @type {number[]} */ ([]));
    data.links.forEach(({ ends }, id) => new Set(ends).forEach((at) => this.linksAt[at].push(id)));
    this.cablesOfLink = data.links.map(() => /** @type {number[]} */ ([]));
    this.cablesOfDuct = data.ducts.map(() => /** @type {number[]} */ ([]));
    data.cables.forEach(({ link, ducts }, id) => {
      this.cablesOfLink[link].push(id);
      ducts.forEach((duct) => this.cablesOfDuct[duct].push(id));
    });
    if (!study) return;
    const prices = [study.purchases, study.equipment, study.cables].flat().map((row) => row.price);
    const bills = study.years.flatMap(({ cost, spent }) => [cost, spent]);
    chooseMoneyFormat([...prices, ...bills, Number(data.bill.cost), ...Object.values(data.prices)]);
  }

  /** The year at whose end the network is shown. */
  get lastYear() {
    return this.year ?? (this.data.study?.years.length ?? 1) - 1;
  }

  /** Such as " in 2028". Empty for all years. */
  get inYear() {
    return this.year === undefined ? "" : ` in ${this.yearName(this.year)}`;
  }

  /** Of the year on view. */
  get bill() {
    const { bill, study } = this.data;
    return study && this.year !== undefined ? study.years[this.year] : bill;
  }

  /** What each failure takes down in the year on view. */
  get risks() {
    const risks = this.#risksByYear.get(this.lastYear) ?? new Risks(this);
    this.#risksByYear.set(this.lastYear, risks);
    return risks;
  }

  /** The limits that are missed by the year on view. */
  get misses() {
    return this.data.study?.misses.filter(({ year }) => year <= this.lastYear) ?? [];
  }

  /** @param {number} year */
  yearName(year) {
    return `${this.data.study?.years[year].year}`;
  }

  /**
   * Whether something that is bought or done in that year belongs to the year on view.
   * @param {{year: number}} row
   */
  isOfYear({ year }) {
    return this.year === undefined || year === this.year;
  }

  /** @param {number} path */
  isLit(path) {
    const { year = 0, until = Infinity } = this.data.study?.paths[path] ?? {};
    return year <= this.lastYear && this.lastYear < until;
  }

  /**
   * In any year.
   * @param {number} circuit
   */
  allPaths(circuit) {
    const first = this.routes.firstPath[circuit];
    return Array.from({ length: this.data.circuits[circuit].paths }, (_, at) => first + at);
  }

  /** @param {number} circuit */
  litPaths(circuit) {
    return this.allPaths(circuit).filter((path) => this.isLit(path));
  }

  /** @param {number} service */
  litCircuits(service) {
    return this.services[service].circuits.filter((circuit) => this.litPaths(circuit).length);
  }

  /**
   * The first year in which it is lit.
   * @param {number} circuit
   */
  firstYear(circuit) {
    const years = this.allPaths(circuit).map((path) => this.data.study?.paths[path].year ?? 0);
    return years.reduce((a, b) => Math.min(a, b));
  }

  /** @param {number} circuit */
  serviceOf(circuit) {
    return this.data.study?.circuits[circuit].service ?? circuit;
  }

  /**
   * @param {number} circuit
   * @returns {Choice}
   */
  choiceOf(circuit) {
    const id = this.serviceOf(circuit);
    return { kind: "service", id, ...(this.services[id].circuits.length > 1 ? { circuit } : {}) };
  }

  /** @param {Choice} choice */
  has({ kind, id }) {
    const { links, points, ducts, study } = this.data;
    const cuts = study?.bottlenecks ?? [];
    const all = { link: links, service: this.services, site: points, duct: ducts, cut: cuts };
    return id < all[kind].length;
  }

  /**
   * A name with its ends, unless it is made from them.
   * @param {string | undefined} name
   * @param {[number, number]} ends
   */
  #title(name, ends) {
    const sites = ends.map((node) => this.names[node]);
    if (name === undefined) return sites.join(" – ");
    return sites.every((site) => name.includes(site)) ? name : `${name}: ${sites.join(" – ")}`;
  }

  /** @param {number} link */
  linkTitle(link) {
    return this.#title(this.data.study?.cables[link].name, this.data.links[link].ends);
  }

  /** @param {number} service */
  serviceTitle(service) {
    return this.#title(this.services[service].name, this.services[service].ends);
  }

  /** @param {number} circuit */
  circuitTitle(circuit) {
    const { name, circuits } = this.services[this.serviceOf(circuit)];
    const number = this.data.study?.circuits[circuit].number;
    const { ends } = this.data.circuits[circuit];
    return this.#title(circuits.length > 1 ? `${name} #${number}` : name, ends);
  }

  /**
   * As the study or the plan file has it.
   * @param {number} channel
   */
  channelName(channel) {
    return this.data.study?.channels[channel].name ?? `${channel}`;
  }

  /**
   * The planner's own cells of a circuit that are not empty, each as "title: cell".
   * @param {number} circuit
   */
  ownCells(circuit) {
    const { study } = this.data;
    const cells = study?.cells[study.circuits[circuit].cells] ?? [];
    return cells.flatMap((cell, at) => (cell ? [`${study?.columns[at]}: ${cell}`] : []));
  }

  /**
   * A link's fibers before and after the year on view, its paths, and the share of it that they use.
   * @param {number} id
   */
  growth(id) {
    const { links, study, contest } = this.data;
    const { before, fibers } = links[id];
    if (!study) {
      const { paths = 0, utilization: fill = 0 } = contest?.links[id] ?? {};
      return { before, after: fibers.length, paths, fill };
    }
    const { years } = study.cables[id];
    const { fibers: after, paths, fill } = years[this.lastYear];
    return { before: this.year ? years[this.year - 1].fibers : before, after, paths, fill };
  }

  /**
   * The fibers that a link gets in the year on view.
   * @param {number} link
   */
  added(link) {
    const { before, after } = this.growth(link);
    return after - before;
  }

  /** @param {number} link */
  isRetired(link) {
    return (this.data.study?.cables[link].retired?.year ?? Infinity) <= this.lastYear;
  }

  /** @param {number} link */
  ductsOf(link) {
    return [...new Set(this.cablesOfLink[link].flatMap((cable) => this.data.cables[cable].ducts))];
  }

  /**
   * The longest path of these circuits, and the shortest route between their ends.
   * @param {number[]} circuits
   */
  lengths(circuits) {
    const paths = circuits.flatMap((circuit) => this.litPaths(circuit));
    const longest = paths.reduce((most, path) => Math.max(most, this.routes.lengthOf(path)), 0);
    const shortest = this.data.circuits[circuits[0]]?.shortest ?? null;
    // Sums of decimals leave dust, which is no detour.
    const detour = shortest ? Math.max(Math.round((longest / shortest - 1) * 1e9) / 1e9, 0) : null;
    return { longest, shortest, detour };
  }
}

/** @param {string} id An element that holds deflated bytes in Base64. */
function unpacked(id) {
  const text = atob(byId(id).textContent ?? "");
  const bytes = new Uint8Array(text.length);
  for (let index = 0; index < text.length; index++) bytes[index] = text.charCodeAt(index);
  return new Response(new Blob([bytes]).stream().pipeThrough(new DecompressionStream("deflate")));
}
