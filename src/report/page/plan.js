// The plan, and the questions that the page asks of it.

import { byId } from "./dom.js";
import { Routes } from "./routes.js";

/** @import { Choice, Data, Link, Path, Service } from "./types.js" */

export class Plan {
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
  }

  /** @param {{ends: [number, number]}} linkOrService */
  title({ ends }) {
    return `${this.names[ends[0]]} – ${this.names[ends[1]]}`;
  }

  /** @param {Link} link */
  utilization(link) {
    return link.paths / (link.edges.length * this.data.channels);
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
  const [, kind, digits] = /^#(link|service)=(\d+)$/.exec(location.hash) ?? [];
  const id = Number(digits);
  if (kind === "link" && id < plan.data.links.length) return { kind, id };
  if (kind === "service" && id < plan.data.services.length) return { kind, id };
  return undefined;
}

/** @param {string} id An element that holds deflated bytes in Base64. */
function unpacked(id) {
  const text = atob(byId(id).textContent ?? "");
  const bytes = new Uint8Array(text.length);
  for (let index = 0; index < text.length; index++) bytes[index] = text.charCodeAt(index);
  return new Response(new Blob([bytes]).stream().pipeThrough(new DecompressionStream("deflate")));
}
