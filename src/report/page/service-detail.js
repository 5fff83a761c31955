// The chosen service: its paths, and the links that they share.

import { html, swatch } from "./dom.js";
import { PATH_COLORS } from "./marks.js";
import { addressOf, sharedLinks } from "./plan.js";
import { Table } from "./table.js";
import { counted, grouped } from "./text.js";

/** @import { Plan } from "./plan.js" */
/** @import { Path, Service } from "./types.js" */

/**
 * @param {Plan} plan
 * @param {number} id
 */
export function serviceDetail(plan, id) {
  const service = plan.data.services[id];
  const paths = plan.paths(id);
  const facts = `Service ${id} · ${counted(paths.length, "path")}`;
  const parts = [
    html("div", {}, html("h2", {}, plan.title(service)), html("p", { class: "muted" }, facts)),
    verdict(service),
    html("div", {}, ...paths.map((path, index) => pathEntry(plan, path, index))),
  ];
  if (!service.sharedLinks) return parts;
  return [...parts, html("h3", {}, "Shared links"), sharedTable(plan, paths).element];
}

/** @param {Service} service */
function verdict({ paths, sharedLinks: shared, fatalLinks, fatalBridges, worstCut }) {
  if (paths === 1) return html("p", {}, "It has one path, so it is not protected.");
  if (!shared)
    return html("p", { class: "good" }, "Its paths share no link: one cut takes one path.");
  if (!fatalLinks) {
    return html(
      "p",
      {},
      `Its paths share ${counted(shared, "link")}: one cut takes up to ${worstCut} of the ${paths}.`,
    );
  }
  const bridges = fatalBridges
    ? ` No route can avoid ${fatalBridges === fatalLinks ? "that" : `the ${counted(fatalBridges, "bridge")} among them`}.`
    : "";
  return html(
    "p",
    { class: "danger" },
    `All of its paths run together on ${counted(fatalLinks, "link")}, where one cut takes the service down.${bridges}`,
  );
}

/**
 * @param {Plan} plan
 * @param {Path} path
 * @param {number} index
 */
function pathEntry(plan, { channel, links, nodes, amplifiers, distance }, index) {
  const facts = [
    counted(links.length, "link"),
    `length ${grouped(distance)}`,
    counted(amplifiers.length, "amplifier"),
  ];
  const heading = html(
    "summary",
    {},
    swatch(PATH_COLORS[index], 4),
    html("b", {}, `Channel ${channel}`),
    ` · ${facts.join(" · ")}`,
  );
  const route = html("p", { class: "route" });
  const amplified = new Set(amplifiers);
  nodes.forEach((node, step) => {
    if (step > 0)
      route.append(
        " ",
        html("a", { href: addressOf({ kind: "link", id: links[step - 1] }) }, "→"),
        " ",
      );
    route.append(
      amplified.has(step) ? html("b", {}, `▲\u00a0${plan.names[node]}`) : plan.names[node],
    );
  });
  return html("details", index === 0 && links.length <= 30 ? { open: "" } : {}, heading, route);
}

/**
 * @param {Plan} plan
 * @param {Path[]} paths
 */
function sharedTable(plan, paths) {
  const { links } = plan.data;
  return new Table(
    [
      { title: "Link", text: true, value: ([id]) => plan.title(links[id]) },
      {
        title: "A cut takes",
        width: 110,
        value: ([, count]) => count,
        show: ([, count]) => `${count} of ${paths.length} paths`,
      },
      {
        title: "Bridge",
        width: 80,
        text: true,
        value: ([id]) => (links[id].bridgeFloor === null ? "no" : "yes"),
      },
    ],
    sharedLinks(paths),
    ([id]) => addressOf({ kind: "link", id }),
    "A cut takes",
  );
}
