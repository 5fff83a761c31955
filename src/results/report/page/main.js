// Unpacks the plan, builds the page, and keeps its parts on one choice and one year.

import { addressOf, addressedChoice, addressedYear, followAddress, go } from "./address.js";
import { showConvergence } from "./charts/convergence.js";
import { showTrace } from "./charts/trace.js";
import { showYearCharts } from "./charts/years.js";
import { button, byId, isStacked } from "./dom.js";
import { addShortcuts, keepingFocus, revealPanel } from "./focus.js";
import { showRules } from "./head/rules.js";
import { showSummary } from "./head/summary.js";
import { Lists } from "./lists/tabs.js";
import { NetworkMap } from "./map/map.js";
import { bottleneckPanel } from "./panel/bottleneck.js";
import { ductPanel } from "./panel/failure.js";
import { guidePanel } from "./panel/guide.js";
import { linkPanel } from "./panel/link.js";
import { servicePanel } from "./panel/service.js";
import { sitePanel } from "./panel/site.js";
import { Plan } from "./plan.js";
import { printTablesWhole } from "./table.js";

/** @import { Source } from "./address.js" */
/** @import { Panel } from "./types.js" */

const PANELS = {
  link: linkPanel,
  service: servicePanel,
  site: sitePanel,
  duct: ductPanel,
  cut: bottleneckPanel,
};

class Page {
  #plan;
  #lists;
  #map;
  #yearButtons;
  /** Undefined until the page is first shown. @type {Panel | undefined} */
  #panel;

  /** @param {Plan} plan */
  constructor(plan) {
    const years = plan.hasYears ? (plan.data.study?.years ?? []).map(({ year }) => year) : [];
    this.#plan = plan;
    this.#lists = new Lists(plan);
    this.#map = new NetworkMap(plan);
    this.#yearButtons = (years.length ? [null, ...years] : []).map((year) =>
      button(`${year ?? "All years"}`, () => go(addressOf(addressedChoice(), year), "year")),
    );
    byId("year-buttons").append(...this.#yearButtons);
    byId("year-buttons").hidden = !plan.hasYears;
  }

  /** What Back returns to. The panel's own nodes hold the pages and the order of its tables. */
  save() {
    const scrollers = [...byId("detail").querySelectorAll(".scroller")];
    const scrolls = scrollers.map((element) => ({ element, top: element.scrollTop }));
    return { lists: this.#lists.view, map: this.#map.view.place, panel: this.#panel, scrolls };
  }

  /**
   * Shows what the address names.
   * @param {Source} source
   * @param {ReturnType<Page["save"]>} [saved]
   */
  show(source, saved) {
    const plan = this.#plan;
    this.#showYear();
    const choice = [addressedChoice()].find((one) => one && plan.has(one));
    this.#panel = saved?.panel ?? (choice ? PANELS[choice.kind](plan, choice) : guidePanel(plan));
    byId("detail").replaceChildren(...this.#panel.parts);
    byId("side").classList.toggle("chosen", Boolean(choice));
    this.#map.show(this.#panel.marks);
    if (saved) {
      this.#lists.view = saved.lists;
      this.#map.view.place = saved.map;
      saved.scrolls.forEach(({ element, top }) => (element.scrollTop = top));
      return;
    }
    this.#lists.revealChoice();
    if (!choice || source === "year") return;
    // What is chosen on the map itself stays under the pointer.
    if (source !== "map") this.#map.bringMarksIntoView();
    if (source === "keyboard") byId("detail").focus({ preventScroll: true });
    if (source !== "map" || isStacked()) revealPanel();
  }

  #showYear() {
    const plan = this.#plan;
    const position = plan.data.study?.years.findIndex(({ year }) => year === addressedYear()) ?? -1;
    const year = position < 0 ? undefined : position;
    if (this.#panel && year === plan.year) return;
    plan.year = year;
    this.#yearButtons.forEach((step, at) => (step.ariaPressed = `${at === position + 1}`));
    showSummary(plan);
    showRules(plan);
    this.#lists.showYear();
  }
}

/** @param {Plan} plan */
function start(plan) {
  const { convergence, trace, study } = plan.data;
  document.querySelector("main")?.removeAttribute("hidden");
  if (study && plan.hasYears) showYearCharts(plan, study);
  if (convergence.improvements.length) showConvergence(convergence);
  if (trace.length) showTrace(trace);
  const page = new Page(plan);
  followAddress(
    () => page.save(),
    (source, saved) => keepingFocus(() => page.show(source, saved)),
  );
  addShortcuts();
  printTablesWhole();
  // The canvases hold the colors that they were drawn in.
  matchMedia("(prefers-color-scheme: dark)").addEventListener("change", () => page.show("year"));
}

byId("status").textContent = "Opening the plan…";
try {
  start(await Plan.load());
} catch (error) {
  byId("status").textContent =
    `The plan cannot be shown. The file may be damaged, or the browser too old. ${error}`;
  throw error;
}
