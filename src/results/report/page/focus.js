// Where the focus goes: the shortcuts, and what happens when the focused element is replaced.

import { addressOf, addressedChoice, go } from "./address.js";
import { byId, isStacked } from "./dom.js";

export function addShortcuts() {
  const search = /** @type {HTMLInputElement} */ (byId("filter"));
  byId("skip-to-search").addEventListener("click", () => search.focus());
  byId("skip-to-panel").addEventListener("click", () => byId("detail").focus());
  search.addEventListener("keydown", (event) => {
    if (event.key !== "Enter" && event.key !== "ArrowDown") return;
    event.preventDefault();
    rowOfList()?.focus();
  });
  addEventListener("keydown", (event) => {
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    if (event.key === "/" && !(event.target instanceof HTMLInputElement)) {
      event.preventDefault();
      search.focus();
    }
    if (event.key === "Escape" && addressedChoice()) {
      // The next Escape empties the search.
      event.preventDefault();
      const [wasInPanel, row] = [byId("detail").contains(document.activeElement), rowOfList()];
      if (wasInPanel) (row ?? search).focus();
      go(addressOf(undefined), "pointer");
    }
  });
}

/** The link of the row that is the list's stop for the Tab key. */
function rowOfList() {
  return /** @type {HTMLElement | null} */ (document.querySelector('#list a[tabindex="0"]'));
}

/**
 * Runs `change`. If that removes the element with the focus, the panel gets it.
 * @param {() => void} change
 */
export function keepingFocus(change) {
  const focused = document.activeElement;
  change();
  if (focused !== document.body && document.activeElement === document.body) {
    byId("detail").focus({ preventScroll: true });
  }
}

/** Scrolls as little as it takes to show the start of the panel. */
export function revealPanel() {
  const panel = byId("detail");
  const { top, height } = panel.getBoundingClientRect();
  const wanted = Math.min(height, innerHeight * (isStacked() ? 0.6 : 0.2));
  if (top < byId("year-buttons").getBoundingClientRect().bottom) panel.scrollIntoView();
  else if (top + wanted > innerHeight) scrollBy(0, top + wanted - innerHeight);
}
