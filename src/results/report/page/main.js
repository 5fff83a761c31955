// Unpacks the plan, builds the page, and keeps its parts on one choice.

import { showConvergence } from "./convergence.js";
import { byId, html } from "./dom.js";
import { linkDetail } from "./link-detail.js";
import { showLists } from "./lists.js";
import { NetworkMap } from "./map.js";
import { Plan, currentChoice } from "./plan.js";
import { showPlanning } from "./planning.js";
import { serviceDetail } from "./service-detail.js";
import { bottleneckDetail } from "./study/bottleneck-detail.js";
import { showYears } from "./study/years.js";
import { showSummary } from "./summary.js";

const DETAILS = { link: linkDetail, service: serviceDetail, cut: bottleneckDetail };

/** @param {Plan} plan */
function start(plan) {
  document.querySelector("main")?.removeAttribute("hidden");
  showSummary(plan);
  showPlanning(plan);
  const lists = showLists(plan);
  const map = new NetworkMap(plan);
  const { convergence, study } = plan.data;
  if (convergence) showConvergence(convergence);
  const showChoice = () => {
    const choice = currentChoice(plan);
    const detail = choice ? DETAILS[choice.kind](plan, choice.id) : guide(plan);
    byId("detail").replaceChildren(...detail);
    byId("side").classList.toggle("chosen", Boolean(choice));
    map.show(choice);
    lists.revealChoice();
  };
  if (study && plan.hasYears) {
    showYears(plan, study, () => {
      map.showYear();
      lists.showYear();
    });
  }
  addEventListener("hashchange", showChoice);
  matchMedia("(prefers-color-scheme: dark)").addEventListener("change", showChoice);
  showChoice();
}

/** @param {Plan} plan */
function guide({ data, words }) {
  const ofStudy = [
    ["Circuit", "one channel of a service. It has a working path, and maybe protection paths."],
    ["Utilization", "the share of a cable's channels, on all of its fibers, that carry a path."],
    ["Bottleneck", "cables that part the network in two, with too few fibers for what must cross."],
  ];
  const ofInstance = [
    ["Channel load", "one channel is taken on every fiber of the link."],
    ["Wide service", "one service has a path on every fiber, though the load would fit in fewer."],
    ["Bridge", "the link is the only way, so every plan needs these fibers."],
    ["Planning rules", "paths may not move to another cable, or off a lit fiber."],
    ["Surplus", "the same routes and channels would fit in fewer fibers."],
  ];
  const terms = [
    ...(data.study ? ofStudy : ofInstance),
    [
      "Shared risk",
      "several paths of a service in one cable or duct: one cut takes them together.",
    ],
  ];
  return [
    html("h2", {}, `Choose a ${words.link} or a service`),
    html(
      "p",
      { class: "muted" },
      `Click a row, or a ${words.link} on the map. Drag the map to pan; scroll to zoom.`,
    ),
    html(
      "details",
      {},
      html("summary", {}, "What the tables' words mean"),
      ...terms.map(([term, meaning]) => html("p", {}, html("b", {}, `${term}: `), meaning)),
    ),
  ];
}

byId("status").textContent = "Opening the plan…";
try {
  start(await Plan.load());
} catch (error) {
  byId("status").textContent =
    `The plan cannot be shown. The file may be damaged, or the browser too old. ${error}`;
  throw error;
}
