// Every path of the plan, in flat arrays. `routes.rs` describes the encoding.

/** @import { Data, Slot } from "./types.js" */

export class Routes {
  /**
   * @param {Data} data
   * @param {Uint8Array} bytes
   */
  constructor(data, bytes) {
    const next = numberReader(bytes);
    /** For each service, its first path. */
    this.firstPath = new Uint32Array(data.services.length + 1);
    data.services.forEach(({ paths }, id) => (this.firstPath[id + 1] = this.firstPath[id] + paths));
    const pathCount = this.firstPath[data.services.length];
    this.channels = new Uint16Array(pathCount);
    /** For each path, its first step. A step is one traversed edge. */
    this.firstStep = new Uint32Array(pathCount + 1);
    /** For each path, its first entry in `amplifiers`. */
    this.firstAmplifier = new Uint32Array(pathCount + 1);
    /** How many steps into its path each amplifier stands. */
    this.amplifiers = new Uint32Array(data.sizes.amplifiers);
    this.stepLinks = new Uint32Array(data.sizes.edges);
    this.stepFibers = new Uint32Array(data.sizes.edges);
    this.#readHeads(next);
    this.#readTurns(next, data);
    for (let step = 0; step < this.stepFibers.length; step++) this.stepFibers[step] = next();
  }

  /** @param {() => number} next */
  #readHeads(next) {
    for (let path = 0, amplifier = 0; path < this.channels.length; path++) {
      this.channels[path] = next();
      this.firstStep[path + 1] = this.firstStep[path] + next();
      this.firstAmplifier[path + 1] = amplifier + next();
      for (let position = 0; amplifier < this.firstAmplifier[path + 1]; amplifier++) {
        this.amplifiers[amplifier] = position += next();
      }
    }
  }

  /**
   * @param {() => number} next
   * @param {Data} data
   */
  #readTurns(next, data) {
    const linksAt = data.points.map(() => /** @type {number[]} */ ([]));
    data.links.forEach(({ ends }, link) => ends.forEach((node) => linksAt[node].push(link)));
    const bothEnds = Uint32Array.from(data.links, ({ ends }) => ends[0] ^ ends[1]);
    data.services.forEach(({ ends }, service) => {
      for (let path = this.firstPath[service]; path < this.firstPath[service + 1]; path++) {
        let node = ends[0];
        for (let step = this.firstStep[path]; step < this.firstStep[path + 1]; step++) {
          this.stepLinks[step] = linksAt[node][next()];
          node ^= bothEnds[this.stepLinks[step]];
        }
      }
    });
  }

  /**
   * The paths on a link.
   * @param {number} link
   */
  slots(link) {
    /** @type {Slot[]} */
    const slots = [];
    let [path, service, step] = [0, 0, -1];
    while ((step = this.stepLinks.indexOf(link, step + 1)) >= 0) {
      while (this.firstStep[path + 1] <= step) path++;
      while (this.firstPath[service + 1] <= path) service++;
      slots.push({ service, channel: this.channels[path], fiber: this.stepFibers[step] });
    }
    return slots;
  }
}

/**
 * Reads one LEB128 number a call.
 * @param {Uint8Array} bytes
 */
function numberReader(bytes) {
  let position = 0;
  return () => {
    for (let number = 0, shift = 0; ; shift += 7) {
      const byte = bytes[position++];
      number |= (byte & 0x7f) << shift;
      if (!(byte & 0x80)) return number;
    }
  };
}
