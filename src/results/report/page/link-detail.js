// The chosen link: why it has its fibers, and what they carry.

import { detailHead } from "./detail.js";
import { html, swatch } from "./dom.js";
import { addedFibers, addressOf } from "./plan.js";
import { spectrum } from "./spectrum.js";
import { Table } from "./table.js";
import { counted, grouped, km, percent } from "./text.js";

/** @import { Child } from "./dom.js" */
/** @import { Plan } from "./plan.js" */
/** @import { Column } from "./table.js" */
/** @import { Link, Slot } from "./types.js" */

/**
 * @param {Plan} plan
 * @param {number} id
 */
export function linkDetail(plan, id) {
  const link = plan.data.links[id];
  const slots = plan.routes.slots(id);
  const cable = plan.data.study?.cables[id];
  const facts = [
    cable ? "Cable" : `Link ${id}`,
    km(link.distance),
    ...(link.cables > 1 ? [counted(link.cables, "cable")] : []),
    `fibers ${grouped(link.before)} → ${grouped(link.edges.length)}`,
    ...(typeof cable?.maxFibers === "number" ? [`at most ${grouped(cable.maxFibers)}`] : []),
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
  if (cable?.reserved.length) key.push(["unchanged", "reserved"]);
  const full = fullChannels(plan, link, slots);
  // When many channels are full, none of them stands out.
  const fewAreFull =
    link.cause === "channel_load" && full.length <= Math.max(1, plan.data.channels / 8);
  const setsCount = (/** @type {Slot} */ { channel, service }) =>
    link.cause === "wide_service"
      ? service === link.widestService.id
      : fewAreFull && full.includes(channel);
  // In a study, limits and years set the count too.
  const marked = cable ? [] : slots.filter(setsCount);
  if (marked.length) key.push(["danger", "sets the count"]);
  const head = [
    ...detailHead(plan, { kind: "link", id }, facts),
    html("p", {}, ...(cable ? [purchases(plan, id)] : explanation(plan, link, full.length))),
  ];
  if (!link.edges.length) return head;
  return [
    ...head,
    html("h3", {}, "Fibers by channel"),
    spectrum(plan, link, slots, new Set(marked), new Set(cable?.reserved)),
    html(
      "div",
      { class: "key" },
      ...key.map(([color, label]) => html("span", {}, swatch(`var(--${color})`, 9), label)),
    ),
    html("h3", {}, `Paths on this ${plan.words.link}`),
    slotTable(plan, link, slots).element,
  ];
}

/**
 * What a study buys for a cable.
 * @param {Plan} plan
 * @param {number} id
 */
function purchases({ data: { study, links }, hasYears }, id) {
  const bought = (study?.purchases ?? []).filter(({ link }) => link === id);
  const list = bought.map(({ fibers, price, year }) => {
    const when = hasYears ? ` in ${study?.years[year].year}` : "";
    return `${counted(fibers, "fiber")}${when} for ${grouped(price)}`;
  });
  if (links[id].before) return list.length ? `Buy ${list.join("; ")}.` : "No fiber is added.";
  return list.length ? `Build this candidate: ${list.join("; ")}.` : "This candidate is not built.";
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
  const { services, study } = plan.data;
  const { firstChannel } = plan.words;
  /** @type {Column<Slot>} */
  const edge = {
    title: "Edge",
    width: 70,
    value: (slot) => link.edges[slot.fiber],
    show: (slot) => `${link.edges[slot.fiber]}`,
    hint: "Its number in the plan file",
  };
  return new Table(
    [
      { title: "Channel", width: 74, text: true, value: (slot) => slot.channel + firstChannel },
      { title: "Service", text: true, value: (slot) => plan.title(services[slot.service]) },
      { title: "Fiber", width: 60, value: (slot) => slot.fiber + 1 },
      ...(study ? [] : [edge]),
    ],
    slots.toSorted((a, b) => a.fiber - b.fiber),
    (slot) => addressOf({ kind: "service", id: slot.service }),
    "Channel",
  );
}
