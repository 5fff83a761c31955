// The chosen link: why it has its fibers, and what they carry.

import { html, swatch } from "./dom.js";
import { addedFibers, addressOf } from "./plan.js";
import { spectrum } from "./spectrum.js";
import { Table } from "./table.js";
import { counted, grouped, km, percent } from "./text.js";

/** @import { Child } from "./dom.js" */
/** @import { Plan } from "./plan.js" */
/** @import { Link, Slot } from "./types.js" */

/**
 * @param {Plan} plan
 * @param {number} id
 */
export function linkDetail(plan, id) {
  const link = plan.data.links[id];
  const slots = plan.routes.slots(id);
  const facts = [
    `Link ${id}`,
    km(link.distance),
    ...(link.cables > 1 ? [counted(link.cables, "cable")] : []),
    `fibers ${grouped(link.before)} → ${grouped(link.edges.length)}`,
    counted(link.paths, "path"),
    `${percent(plan.utilization(link))} used`,
    ...plan.data.rules.ducts
      .filter((duct) => duct.links.includes(id))
      .map(({ name }) => `in duct “${name}”`),
  ];
  const key = [
    ["used", "on an existing fiber"],
    ["used-added", "on an added fiber"],
    ["rule", "free"],
  ];
  const full = fullChannels(plan, link, slots);
  // When many channels are full, none of them stands out.
  const fewAreFull =
    link.cause === "channel_load" && full.length <= Math.max(1, plan.data.channels / 8);
  const marked = slots.filter(({ channel, service }) =>
    link.cause === "wide_service"
      ? service === link.widestService.id
      : fewAreFull && full.includes(channel),
  );
  if (marked.length) key.push(["danger", "sets the count"]);
  return [
    html(
      "div",
      {},
      html("h2", {}, plan.title(link)),
      html("p", { class: "muted" }, facts.join(" · ")),
    ),
    html("p", {}, ...explanation(plan, link, full.length)),
    html("h3", {}, "Fibers by channel"),
    spectrum(plan, link, slots, new Set(marked)),
    html(
      "div",
      { class: "key" },
      ...key.map(([color, label]) => html("span", {}, swatch(`var(--${color})`, 9), label)),
    ),
    html("h3", {}, "Paths on this link"),
    slotTable(plan, link, slots).element,
  ];
}

/**
 * The channels that are taken on every fiber.
 * @param {Plan} plan
 * @param {Link} link
 * @param {Slot[]} slots
 */
function fullChannels(plan, link, slots) {
  const loads = new Uint32Array(plan.data.channels);
  for (const { channel } of slots) loads[channel]++;
  return [...loads.keys()].filter((channel) => loads[channel] === link.edges.length);
}

/**
 * @param {Plan} plan
 * @param {Link} link
 * @param {number} fullCount Channels that are taken on every fiber.
 * @returns {Child[]}
 */
function explanation(plan, link, fullCount) {
  const { busiestChannel: channel, widestService: widest, bridgeFloor } = link;
  const fibers = counted(link.edges.length, "fiber");
  const floor =
    bridgeFloor === null
      ? ""
      : ` It is a bridge: every plan has at least ${counted(bridgeFloor, "fiber")} here.`;
  switch (link.cause) {
    case "existing":
      return [`No fiber is added: what is there carries its paths.${floor}`];
    case "bridge":
      return [`It is a bridge: its paths have no other way, so every plan needs ${fibers} here.`];
    case "wide_service": {
      const href = addressOf({ kind: "service", id: widest.id });
      return [
        html("a", { href }, `Service ${widest.id} (${plan.title(plan.data.services[widest.id])})`),
        ` has ${widest.paths} paths here, and each needs a fiber of its own.${floor}`,
      ];
    }
    case "channel_load": {
      const subject = fullCount > 1 ? `Each of ${fullCount} channels` : `Channel ${channel.id}`;
      return [
        `${subject} carries ${grouped(channel.paths)} paths here, which need a fiber each.${floor}`,
      ];
    }
    case "planning_rules":
      return [
        `Its paths need ${fibers}, since some may not move to another cable or off a lit fiber.${floor}`,
      ];
    case "surplus": {
      const spare = Math.min(
        link.edges.length - Math.max(channel.paths, widest.paths),
        addedFibers(link),
      );
      return [
        `The same routes and channels would fit in ${counted(link.edges.length - spare, "fiber")}.${floor}`,
      ];
    }
  }
}

/**
 * @param {Plan} plan
 * @param {Link} link
 * @param {Slot[]} slots
 */
function slotTable(plan, link, slots) {
  const { services } = plan.data;
  return new Table(
    [
      { title: "Channel", width: 74, text: true, value: (slot) => slot.channel },
      { title: "Service", text: true, value: (slot) => plan.title(services[slot.service]) },
      { title: "Fiber", width: 60, value: (slot) => slot.fiber + 1 },
      {
        title: "Edge",
        width: 70,
        value: (slot) => link.edges[slot.fiber],
        show: (slot) => `${link.edges[slot.fiber]}`,
        hint: "Its number in the plan file",
      },
    ],
    slots.toSorted((a, b) => a.fiber - b.fiber),
    (slot) => addressOf({ kind: "service", id: slot.service }),
    "Channel",
  );
}
