// Elements are built from nodes and text alone, so a site's name is never read as markup.

/** @typedef {Node | string} Child */

/**
 * @template {Element} T
 * @param {T} element
 * @param {Record<string, string | number>} attributes
 * @param {Child[]} children
 */
function filled(element, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, `${value}`);
  element.append(...children);
  return element;
}

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Record<string, string | number>} attributes
 * @param {Child[]} children
 */
export function html(tag, attributes, ...children) {
  return filled(document.createElement(tag), attributes, children);
}

/**
 * @param {string} tag
 * @param {Record<string, string | number>} attributes
 * @param {Child[]} children
 */
export function svg(tag, attributes, ...children) {
  return filled(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);
}

/**
 * @param {Child[]} children
 * @param {string} separator
 */
export function joined(children, separator) {
  return children.flatMap((child, index) => (index ? [separator, child] : [child]));
}

/** @param {string} id */
export function byId(id) {
  return /** @type {HTMLElement} */ (document.getElementById(id));
}

/**
 * @param {Child} label
 * @param {() => void} action
 * @param {Record<string, string>} attributes
 */
export function button(label, action, attributes = {}) {
  const element = html("button", attributes, label);
  element.addEventListener("click", action);
  return element;
}

/**
 * A section that opens on demand, and only then builds its content.
 * @param {string} title
 * @param {() => Child[]} content
 */
export function disclosure(title, content) {
  const element = html("details", {}, html("summary", {}, title));
  element.addEventListener("toggle", () => element.append(...content()), { once: true });
  return element;
}

/**
 * A row of colors with their meanings.
 * @param {{color: string, label: string}[]} entries
 */
export function colorKey(entries) {
  const spans = entries.map(({ color, label }) => html("span", {}, swatch(color, 9), label));
  return html("div", { class: "key" }, ...spans);
}

/** Whether the map, the lists and the panel stand in one column, as `media.css` has it. */
export function isStacked() {
  return matchMedia("(max-width: 1100px)").matches;
}

/**
 * A short stroke, as on the map.
 * @param {string} color
 * @param {number} height
 */
export function swatch(color, height) {
  return html("span", { class: "swatch", style: `background: ${color}; height: ${height}px` });
}

/** @param {string} name A color of `theme.css`. */
export function themeColor(name) {
  return getComputedStyle(document.documentElement).getPropertyValue(`--${name}`);
}

/**
 * Clears a canvas and returns a context that draws on it sharply, in CSS pixels.
 * @param {HTMLCanvasElement} canvas
 */
export function freshContext(canvas) {
  canvas.width = canvas.clientWidth * devicePixelRatio;
  canvas.height = canvas.clientHeight * devicePixelRatio;
  const context = /** @type {CanvasRenderingContext2D} */ (canvas.getContext("2d"));
  context.scale(devicePixelRatio, devicePixelRatio);
  return context;
}

/**
 * Shows what `describe` says about the spot under the pointer, if anything.
 * @param {HTMLElement} element
 * @param {(event: PointerEvent) => string | undefined} describe
 */
export function addTooltip(element, describe) {
  const tooltip = byId("tooltip");
  element.addEventListener("pointermove", (event) => {
    const text = event.buttons ? undefined : describe(event);
    tooltip.hidden = !text;
    tooltip.textContent = text ?? "";
    const left = Math.min(event.clientX + 14, innerWidth - tooltip.offsetWidth - 20);
    tooltip.style.left = `${Math.max(0, left)}px`;
    tooltip.style.top = `${event.clientY - tooltip.offsetHeight - 10}px`;
  });
  for (const type of ["pointerleave", "pointerdown"]) {
    element.addEventListener(type, () => (tooltip.hidden = true));
  }
}
