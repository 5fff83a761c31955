// Every path of the plan, in flat arrays. `routes.rs` describes the encoding.

/** @import { Data, Path, Slot } from "./types.js" */

export class Routes {
  #data;

  /**
   * @param {Data} data
   * @param {Uint8Array} bytes
   */
  constructor(data, bytes) {
    const next = numberReader(bytes);
    this.#data = data;
    /** For each circuit, its first path. */
    this.firstPath = new Uint32Array(data.circuits.length + 1);
    data.circuits.forEach(({ paths }, id) => (this.firstPath[id + 1] = this.firstPath[id] + paths));
    const pathCount = this.firstPath[data.circuits.length];
    this.circuits = new Uint32Array(pathCount);
    data.circuits.forEach((_, id) => this.circuits.fill(id, ...this.firstPath.slice(id, id + 2)));
    this.channels = new Uint16Array(pathCount);
    this.widths = new Uint16Array(pathCount);
    /** For each path, its first step. A step is one crossing of a link. */
    this.firstStep = new Uint32Array(pathCount + 1);
    /** For each path, its first entry in `amplifiers`. */
    this.firstAmplifier = new Uint32Array(pathCount + 1);
    /** How many steps into its path each amplifier stands. */
    this.amplifiers = new Uint32Array(data.sizes.amplifiers);
    this.stepLinks = new Uint32Array(data.sizes.steps);
    this.#readHeads(next);
    this.#readTurns(next);
    this.stepFibers = this.stepLinks.map(next);
    this.stepCables = this.stepLinks.map(
      (link, step) => data.links[link].fibers[this.stepFibers[step]],
    );
  }

  /** @param {() => number} next */
  #readHeads(next) {
    for (let path = 0, amplifier = 0; path < this.channels.length; path++) {
      this.channels[path] = next();
      this.widths[path] = next();
      this.firstStep[path + 1] = this.firstStep[path] + next();
      this.firstAmplifier[path + 1] = amplifier + next();
      for (let position = 0; amplifier < this.firstAmplifier[path + 1]; amplifier++) {
        this.amplifiers[amplifier] = position += next();
      }
    }
  }

  /** @param {() => number} next */
  #readTurns(next) {
    const { circuits, links, points } = this.#data;
    const linksAt = points.map(() => /** @type {number[]} */ ([]));
    links.forEach(({ ends }, link) => ends.forEach((node) => linksAt[node].push(link)));
    const bothEnds = Uint32Array.from(links, ({ ends }) => ends[0] ^ ends[1]);
    this.circuits.forEach((circuit, path) => {
      let node = circuits[circuit].ends[0];
      for (let step = this.firstStep[path]; step < this.firstStep[path + 1]; step++) {
        this.stepLinks[step] = linksAt[node][next()];
        node ^= bothEnds[this.stepLinks[step]];
      }
    });
  }

  /** @param {number} path */
  cablesOf(path) {
    return this.stepCables.subarray(this.firstStep[path], this.firstStep[path + 1]);
  }

  /** @param {number} path */
  amplifiersOf(path) {
    return this.amplifiers.subarray(this.firstAmplifier[path], this.firstAmplifier[path + 1]);
  }

  /** @param {number} path */
  lengthOf(path) {
    return this.cablesOf(path).reduce((sum, cable) => sum + this.#data.cables[cable].distance, 0);
  }

  /**
   * @param {number} id
   * @returns {Path}
   */
  path(id) {
    const cables = [...this.cablesOf(id)];
    const links = cables.map((cable) => this.#data.cables[cable].link);
    const nodes = [this.#data.circuits[this.circuits[id]].ends[0]];
    links.forEach((link, step) => {
      const [a, b] = this.#data.links[link].ends;
      nodes.push(a ^ b ^ nodes[step]);
    });
    const [channel, width, distance] = [this.channels[id], this.widths[id], this.lengthOf(id)];
    const amplifiers = [...this.amplifiersOf(id)];
    return { id, channel, width, links, cables, nodes, amplifiers, distance };
  }

  /**
   * The paths on a link, in any year.
   * @param {number} link
   */
  slots(link) {
    /** @type {Slot[]} */
    const slots = [];
    let [path, step] = [0, -1];
    while ((step = this.stepLinks.indexOf(link, step + 1)) >= 0) {
      while (this.firstStep[path + 1] <= step) path++;
      const [circuit, fiber] = [this.circuits[path], this.stepFibers[step]];
      slots.push({ path, circuit, channel: this.channels[path], width: this.widths[path], fiber });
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
