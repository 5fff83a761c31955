// What sets the number of fibers on a link, in a plan that is no study's.

import { anchor } from "../address.js";
import { counted, grouped } from "../text.js";

/** @import { Child } from "../dom.js" */
/** @import { Plan } from "../plan.js" */
/** @import { LinkUse, Slot } from "../types.js" */

/**
 * The cause in words, and the paths that stand out as the cause.
 * @param {Plan} plan
 * @param {LinkUse} use
 * @param {number} id
 * @param {Slot[]} slots
 */
export function cause(plan, use, id, slots) {
  const loads = new Uint32Array(plan.data.channels);
  for (const { channel } of slots) loads[channel]++;
  const full = [...loads.keys()].filter((channel) => loads[channel] === use.edges.length);
  // When many channels are full, none of them stands out.
  const fewAreFull = use.cause === "channel_load" && full.length <= Math.max(1, loads.length / 8);
  const marked = slots.filter(({ channel, circuit }) =>
    use.cause === "wide_service"
      ? circuit === use.widestService.id
      : fewAreFull && full.includes(channel),
  );
  const words = causeInWords(plan, use, plan.data.links[id].before, full.length);
  if (use.bridgeFloor !== null && use.cause !== "bridge") {
    words.push(
      ` It is a bridge: every plan has at least ${counted(use.bridgeFloor, "fiber")} here.`,
    );
  }
  return { words, marked };
}

/**
 * @param {Plan} plan
 * @param {LinkUse} use
 * @param {number} before Its old fibers.
 * @param {number} fullCount Channels that are taken on every fiber.
 * @returns {Child[]}
 */
function causeInWords(plan, use, before, fullCount) {
  const { busiestChannel: channel, widestService: widest } = use;
  const fibers = counted(use.edges.length, "fiber");
  switch (use.cause) {
    case "existing":
      return ["No fiber is added: what is there carries its paths."];
    case "bridge":
      return [`It is a bridge: its paths have no other way, so every plan needs ${fibers} here.`];
    case "wide_service":
      return [
        anchor(plan.choiceOf(widest.id), `Service ${widest.id} (${plan.serviceTitle(widest.id)})`),
        ` has ${widest.paths} paths here, and each needs a fiber of its own.`,
      ];
    case "channel_load": {
      const subject = fullCount > 1 ? `Each of ${fullCount} channels` : `Channel ${channel.id}`;
      return [`${subject} carries ${grouped(channel.paths)} paths here, which need a fiber each.`];
    }
    case "planning_rules":
      return [
        `Its paths need ${fibers}, since some may not move to another cable or off a lit fiber.`,
      ];
    case "surplus": {
      const enough = Math.max(channel.paths, widest.paths, before);
      return [`The same routes and channels would fit in ${counted(enough, "fiber")}.`];
    }
  }
}
