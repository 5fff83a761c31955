// Unpacks the plan, builds the page, and keeps its parts on one choice.

import { showConvergence } from "./convergence.js";
import { byId, html } from "./dom.js";
import { linkDetail } from "./link-detail.js";
import { showLists } from "./lists.js";
import { NetworkMap } from "./map.js";
import { Plan, currentChoice } from "./plan.js";
import { showPlanning } from "./planning.js";
import { serviceDetail } from "./service-detail.js";
import { showSummary } from "./summary.js";

/** @param {Plan} plan */
function start(plan) {
  document.querySelector("main")?.removeAttribute("hidden");
  showSummary(plan);
  showPlanning(plan);
  const revealInLists = showLists(plan);
  const map = new NetworkMap(plan);
  if (plan.data.convergence) showConvergence(plan.data.convergence, plan.data.bound.cost);
  const showChoice = () => {
    const choice = currentChoice(plan);
    const detail = choice?.kind === "link" ? linkDetail : serviceDetail;
    byId("detail").replaceChildren(...(choice ? detail(plan, choice.id) : guide()));
    byId("side").classList.toggle("chosen", Boolean(choice));
    map.show(choice);
    revealInLists();
  };
  addEventListener("hashchange", showChoice);
  matchMedia("(prefers-color-scheme: dark)").addEventListener("change", showChoice);
  showChoice();
}

function guide() {
  const terms = [
    ["Channel load", "one channel is taken on every fiber of the link."],
    ["Wide service", "one service has a path on every fiber, though the load would fit in fewer."],
    ["Bridge", "the link is the only way, so every plan needs these fibers."],
    ["Planning rules", "paths may not move to another cable, or off a lit fiber."],
    ["Surplus", "the same routes and channels would fit in fewer fibers."],
    [
      "Shared risk",
      "several paths of a service in one cable or duct: one cut takes them together.",
    ],
  ];
  return [
    html("h2", {}, "Choose a link or a service"),
    html(
      "p",
      { class: "muted" },
      "Click a row, or a link on the map. Drag the map to pan; scroll to zoom.",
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
