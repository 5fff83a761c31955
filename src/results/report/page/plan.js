// The plan, and the questions that the page asks of it.

import { byId } from "./dom.js";
import { Routes } from "./routes.js";

/** @import { Choice, Data, Link, Path, Service } from "./types.js" */

export class Plan {
  /** The year of a study that is on view, or undefined for all. @type {number | undefined} */
  year;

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
    this.data = data;
    this.routes = new Routes(data, routes);
    this.names = data.names ?? data.points.map((_, node) => `${node}`);
    const { study } = data;
    this.hasYears = Boolean(study && study.years[0].year !== null);
    /** What a link and a service are called, and the number of the first channel. */
    this.words = study
      ? { link: "cable", service: "circuit", firstChannel: 1 }
      : { link: "link", service: "service", firstChannel: 0 };
    study?.cables.forEach(({ name }, id) => (data.links[id].name = name));
    study?.circuits.forEach(({ demand, number, kept }, id, all) => {
      const hasOthers = [all[id - 1], all[id + 1]].some((other) => other?.demand === demand);
      const name = study.demands[demand] + (hasOthers ? ` #${number}` : "");
      Object.assign(data.services[id], { name, kept });
    });
    this.keepsAny = Boolean(data.kept) || data.services.some((service) => service.kept);
  }

  /**
   * Its name and its ends, unless the name is made from them.
   * @param {{ends: [number, number], name?: string}} linkOrService
   */
  title({ ends, name }) {
    const sites = ends.map((node) => this.names[node]);
    if (name === undefined) return sites.join(" – ");
    return sites.every((site) => name.includes(site)) ? name : `${name}: ${sites.join(" – ")}`;
  }

  /**
   * The link or service, or the links of a cut.
   * @param {Choice} choice
   * @returns {(Link | Service)[]}
   */
  itemsOf(choice) {
    return choice.kind === "service" ? [this.data.services[choice.id]] : this.linksOf(choice);
  }

  /**
   * The limits of a study that a cable or a circuit misses.
   * @param {Choice} choice
   */
  misses({ kind, id }) {
    const { study } = this.data;
    if (!study || kind === "cut") return [];
    return (kind === "link" ? study.cables : study.circuits)[id].misses;
  }

  /** @param {Choice} choice */
  linksOf({ kind, id }) {
    const ids = { link: [id], service: [], cut: this.data.study?.bottlenecks[id]?.links }[kind];
    return (ids ?? []).map((link) => this.data.links[link]);
  }

  /**
   * A link's fibers before and after the year on view, and the share of them that is then used.
   * @param {number} id
   */
  growth(id) {
    const [link, years] = [this.data.links[id], this.data.study?.cables[id].years];
    if (this.year === undefined || !years) {
      return { before: link.before, after: link.edges.length, fill: this.utilization(link) };
    }
    const { fibers, fill } = years[this.year];
    return { before: years[this.year - 1]?.fibers ?? link.before, after: fibers, fill };
  }

  /** @param {Link} link */
  utilization(link) {
    return link.paths / (link.edges.length * this.data.channels || 1);
  }

  /** @param {number} edge */
  distance(edge) {
    const { distances, copies } = this.data;
    return distances[edge < distances.length ? edge : copies[edge - distances.length]];
  }

  /**
   * What all paths of a service add up to.
   * @param {number} service
   * @param {"firstStep" | "firstAmplifier"} starts
   */
  total(service, starts) {
    const { firstPath, [starts]: first } = this.routes;
    return first[firstPath[service + 1]] - first[firstPath[service]];
  }

  /**
   * @param {number} service
   * @returns {Path[]}
   */
  paths(service) {
    const { routes } = this;
    const { paths, ends } = this.data.services[service];
    return Array.from({ length: paths }, (_, offset) => {
      const path = routes.firstPath[service] + offset;
      const firstStep = routes.firstStep[path];
      const links = [...routes.stepLinks.subarray(firstStep, routes.firstStep[path + 1])];
      const nodes = [ends[0]];
      const distances = links.map((id, step) => {
        const link = this.data.links[id];
        nodes.push(link.ends[0] ^ link.ends[1] ^ nodes[step]);
        return this.distance(link.edges[routes.stepFibers[firstStep + step]]);
      });
      const [first, last] = routes.firstAmplifier.subarray(path, path + 2);
      const amplifiers = [...routes.amplifiers.subarray(first, last)];
      const distance = distances.reduce((sum, step) => sum + step, 0);
      return { channel: routes.channels[path], links, distances, nodes, amplifiers, distance };
    });
  }
}

/** @param {Link} link */
export function addedFibers(link) {
  return link.edges.length - link.before;
}

/**
 * How much longer a service's longest path is than its shortest route, as a share of that.
 * @param {Service} service
 */
export function detour({ longest, shortest }) {
  return shortest ? longest / shortest - 1 : undefined;
}

/**
 * The choice lives in the page's address, so it can be bookmarked and Back undoes it.
 * @param {Choice} choice
 */
export function addressOf({ kind, id }) {
  return `#${kind}=${id}`;
}

/**
 * @param {Plan} plan
 * @returns {Choice | undefined}
 */
export function currentChoice(plan) {
  const [, kind, digits] = /^#(link|service|cut)=(\d+)$/.exec(location.hash) ?? [];
  const id = Number(digits);
  if (kind === "link" && id < plan.data.links.length) return { kind, id };
  if (kind === "service" && id < plan.data.services.length) return { kind, id };
  if (kind === "cut" && plan.data.study?.bottlenecks[id]) return { kind, id };
  return undefined;
}

/** @param {string} id An element that holds deflated bytes in Base64. */
function unpacked(id) {
  const text = atob(byId(id).textContent ?? "");
  const bytes = new Uint8Array(text.length);
  for (let index = 0; index < text.length; index++) bytes[index] = text.charCodeAt(index);
  return new Response(new Blob([bytes]).stream().pipeThrough(new DecompressionStream("deflate")));
}
