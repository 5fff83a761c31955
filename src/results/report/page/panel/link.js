// The chosen link: why it has its fibers, what they carry, and what a cut takes down.

import { anchor } from "../address.js";
import { disclosure, html } from "../dom.js";
import { Table } from "../table.js";
import { capitalized, counted, grouped, km, percent } from "../text.js";
import { cableFacts, cableParts } from "./cable.js";
import { cause } from "./cause.js";
import { failureParts } from "./failure.js";
import { groupedBy, panelHead, yearFact } from "./parts.js";
import { spectrum } from "./spectrum.js";

/** @import { Plan } from "../plan.js" */
/** @import { Column } from "../table.js" */
/** @import { Choice, Panel, Slot } from "../types.js" */

/**
 * @param {Plan} plan
 * @param {Choice} choice
 * @returns {Panel}
 */
export function linkPanel(plan, choice) {
  const { id } = choice;
  const { links, ducts, study, contest } = plan.data;
  const cables = plan.cablesOfLink[id];
  const { before, after, paths, fill } = plan.growth(id);
  const slots = plan.routes.slots(id).filter(({ path }) => plan.isLit(path));
  const facts = [
    study ? "Cable" : `Link ${id}`,
    km(links[id].distance),
    cables.length > 1 && counted(cables.length, "cable"),
    `fibers ${grouped(before)} → ${grouped(after)}`,
    counted(paths, "path"),
    `${percent(fill)} used`,
    yearFact(plan),
    ...(study ? cableFacts(study.cables[id]) : []),
    ...plan
      .ductsOf(id)
      .map((duct) => anchor({ kind: "duct", id: duct }, `in duct “${ducts[duct]}”`)),
  ];
  const misses = plan.misses.filter(({ link }) => link === id);
  const parts = panelHead(plan.linkTitle(id), facts, misses);
  const { words, marked } = contest ? cause(plan, contest.links[id], id, slots) : {};
  parts.push(...(study ? cableParts(plan, study, choice) : [html("p", {}, ...(words ?? []))]));
  if (after) parts.push(html("h3", {}, "Fibers by channel"), ...spectrum(plan, id, slots, marked));
  if (slots.length) parts.push(...loadParts(plan, id, slots), ...cutParts(plan, cables));
  return { parts, marks: { links: [id] } };
}

/**
 * @param {Plan} plan
 * @param {number} id
 * @param {Slot[]} slots
 */
function loadParts(plan, id, slots) {
  const paths = () => [slotTable(plan, id, slots).element];
  if (!plan.data.study) return [html("h3", {}, "Paths on this link"), ...paths()];
  return [
    html("h3", {}, "Services on this cable"),
    loadTable(plan, slots).element,
    disclosure(`${counted(slots.length, "path")}, by channel`, paths),
  ];
}

/**
 * @param {Plan} plan
 * @param {number[]} cables
 */
function cutParts(plan, cables) {
  if (cables.length === 1)
    return [html("h3", {}, "If it is cut"), ...failureParts(plan, cables[0])];
  const section = (/** @type {number} */ cable) =>
    disclosure(`The cable of ${km(plan.data.cables[cable].distance)}`, () =>
      failureParts(plan, cable),
    );
  return [html("h3", {}, "If one of its cables is cut"), ...cables.map(section)];
}

/**
 * The paths, summed by service.
 * @param {Plan} plan
 * @param {Slot[]} slots
 */
function loadTable(plan, slots) {
  const rows = groupedBy(slots, ({ circuit }) => plan.serviceOf(circuit));
  const { stepGhz, paths = [] } = plan.data.study ?? {};
  /** @type {(title: string, value: (slot: Slot) => number) => Column<(typeof rows)[number]>} */
  const sumColumn = (title, value) => ({
    title,
    width: 78,
    value: ({ members }) => members.reduce((sum, slot) => sum + value(slot), 0),
  });
  return new Table(
    {
      columns: [
        { title: "Service", text: true, value: ({ id }) => plan.serviceTitle(id) },
        sumColumn("Paths", () => 1),
        sumColumn("Working", ({ path }) => Number(paths[path].role === "working")),
        sumColumn("Protection", ({ path }) => Number(paths[path].role !== "working")),
        ...(stepGhz ? [sumColumn("GHz", ({ width }) => width * stepGhz)] : []),
      ],
      choice: ({ members }) => plan.choiceOf(members[0].circuit),
      sortBy: "Paths",
    },
    rows,
  );
}

/**
 * @param {Plan} plan
 * @param {number} id
 * @param {Slot[]} slots
 */
function slotTable(plan, id, slots) {
  const { contest, study } = plan.data;
  /** @type {Column<Slot>[]} */
  const columns = [
    {
      title: "Channel",
      width: 74,
      text: true,
      value: (slot) => slot.channel,
      show: (slot) => plan.channelName(slot.channel),
    },
    {
      title: capitalized(plan.words.circuit),
      text: true,
      value: (slot) => plan.circuitTitle(slot.circuit),
    },
    { title: "Fiber", width: 60, value: (slot) => slot.fiber + 1 },
  ];
  if (contest) {
    const edge = (/** @type {Slot} */ slot) => contest.links[id].edges[slot.fiber];
    const hint = "Its number in the plan file";
    columns.push({ title: "Edge", width: 70, value: edge, show: (slot) => `${edge(slot)}`, hint });
  }
  if (study?.modes.length) {
    const mode = (/** @type {Slot} */ slot) => study.paths[slot.path].mode ?? "–";
    columns.push({ title: "Mode", width: 80, text: true, value: mode });
  }
  if (study?.stepGhz) {
    const thz = (/** @type {Slot} */ slot) => study.paths[slot.path].thz ?? 0;
    columns.push({ title: "THz", width: 84, value: thz, show: (slot) => `${thz(slot)}` });
  }
  return new Table(
    { columns, choice: (slot) => plan.choiceOf(slot.circuit), sortBy: "Channel" },
    slots.toSorted((a, b) => a.fiber - b.fiber),
  );
}
