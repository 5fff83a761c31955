// The part of the map that is on view, and the gestures that move it.

import { isStacked } from "../dom.js";

/** @import { Point } from "../types.js" */

/** @typedef {{center: Point, zoom: number}} MapPlace */

const PADDING = { side: 48, top: 32, bottom: 24 };
const ZOOM_LIMITS = { least: 0.5, most: 20000 };
/** A pointer that moves fewer pixels than this clicks. */
const CLICK_SLACK = 5;
/** @type {Record<string, Point | undefined>} */
const KEY_STEPS = {
  ArrowLeft: [60, 0],
  ArrowRight: [-60, 0],
  ArrowUp: [0, 60],
  ArrowDown: [0, -60],
};

export class Viewport {
  /** Pixels for one unit of the layout. */
  scale = 1;
  width = 0;
  height = 0;
  /** @type {Point} The point of the layout in the middle of the view. */
  #center = [0, 0];
  #home;
  #changed;
  /** @type {Map<number, Point>} */
  #pointers = new Map();
  #dragged = 0;
  /** @type {Point | undefined} The point of the layout that `zoomStep` holds on view. */
  pivot;

  /**
   * @param {HTMLElement} element
   * @param {Point[]} points The whole map.
   * @param {() => void} changed
   * @param {(at: Point) => void} clicked
   */
  constructor(element, points, changed, clicked) {
    this.#home = boxAround(points);
    this.#changed = changed;
    [this.width, this.height] = [element.clientWidth, element.clientHeight];
    this.fit();
    new ResizeObserver(() => {
      const { zoom } = this;
      [this.width, this.height] = [element.clientWidth, element.clientHeight];
      this.scale = zoom * this.#scaleFor(this.#home);
      changed();
    }).observe(element);
    element.addEventListener("pointerdown", (event) => {
      if (event.button !== 0) return;
      element.setPointerCapture(event.pointerId);
      this.#dragged = this.#pointers.size ? Infinity : 0;
      this.#pointers.set(event.pointerId, [event.offsetX, event.offsetY]);
    });
    element.addEventListener("pointermove", (event) => this.#drag(event));
    element.addEventListener("pointercancel", (event) => this.#pointers.delete(event.pointerId));
    element.addEventListener("pointerup", (event) => {
      const wasDown = this.#pointers.delete(event.pointerId);
      if (wasDown && this.#dragged < CLICK_SLACK) clicked([event.offsetX, event.offsetY]);
    });
    element.addEventListener("wheel", (event) => this.#wheel(event), { passive: false });
    element.addEventListener("keydown", (event) => this.#key(event));
  }

  /** 1 when the whole map just fits. */
  get zoom() {
    return this.scale / this.#scaleFor(this.#home);
  }

  /** @returns {MapPlace} */
  get place() {
    return { center: this.#center, zoom: this.zoom };
  }

  set place({ center, zoom }) {
    [this.#center, this.scale] = [center, zoom * this.#scaleFor(this.#home)];
    this.#changed();
  }

  /**
   * @param {Point} point
   * @returns {Point}
   */
  toScreen([x, y]) {
    const [centerX, centerY] = this.#center;
    return [
      (x - centerX) * this.scale + this.width / 2,
      (y - centerY) * this.scale + this.height / 2,
    ];
  }

  /** @param {Point} at On the screen. */
  shows([x, y]) {
    return x >= 0 && x <= this.width && y >= 0 && y <= this.height;
  }

  /**
   * Frames the points, or the whole map.
   * @param {Point[]} [points]
   */
  fit(points, mostZoom = 1) {
    const box = points ? boxAround(points) : this.#home;
    this.scale = Math.min(this.#scaleFor(box), mostZoom * this.#scaleFor(this.#home));
    this.#center = box.center;
    this.#pan([0, (PADDING.top - PADDING.bottom) / 2]);
  }

  /**
   * Zooms about the pivot, unless the user has left it behind.
   * @param {1 | -1} direction
   */
  zoomStep(direction) {
    const at = this.pivot && this.toScreen(this.pivot);
    this.#zoomBy(1.6 ** direction, at && this.shows(at) ? at : undefined);
  }

  /**
   * @param {number} factor
   * @param {Point} at The spot of the screen that stays put.
   */
  #zoomBy(factor, [x, y] = [this.width / 2, this.height / 2]) {
    const allowed = Math.min(Math.max(this.zoom * factor, ZOOM_LIMITS.least), ZOOM_LIMITS.most);
    this.#pan([this.width / 2 - x, this.height / 2 - y]);
    this.scale *= allowed / this.zoom;
    this.#pan([x - this.width / 2, y - this.height / 2]);
  }

  /** @param {{size: Point}} box */
  #scaleFor({ size }) {
    const width = Math.max(this.width - 2 * PADDING.side, 50);
    const height = Math.max(this.height - PADDING.top - PADDING.bottom, 50);
    return Math.min(width / size[0], height / size[1], 1e9);
  }

  /** @param {Point} pixels */
  #pan([x, y]) {
    this.#center = [this.#center[0] - x / this.scale, this.#center[1] - y / this.scale];
    this.#changed();
  }

  /**
   * One pointer pans; two pinch.
   * @param {PointerEvent} event
   */
  #drag({ pointerId, offsetX: x, offsetY: y }) {
    const last = this.#pointers.get(pointerId);
    if (!last) return;
    const other = [...this.#pointers.values()].find((pointer) => pointer !== last);
    this.#pointers.set(pointerId, [x, y]);
    this.#dragged += Math.hypot(x - last[0], y - last[1]);
    if (!other) return this.#pan([x - last[0], y - last[1]]);
    const spread = (/** @type {Point} */ at) => Math.hypot(at[0] - other[0], at[1] - other[1]) || 1;
    this.#zoomBy(spread([x, y]) / spread(last), other);
  }

  /** @param {WheelEvent} event */
  #wheel(event) {
    // A map as wide as the page would trap the wheel. A pinch on a touchpad comes with Ctrl.
    if (isStacked() && !event.ctrlKey) return;
    event.preventDefault();
    const pixels = event.deltaY * (event.deltaMode === event.DOM_DELTA_PIXEL ? 1 : 30);
    this.#zoomBy(Math.exp(-pixels / 350), [event.offsetX, event.offsetY]);
  }

  /** @param {KeyboardEvent} event */
  #key(event) {
    const step = KEY_STEPS[event.key];
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    if (step) this.#pan(step);
    else if (event.key === "+" || event.key === "=") this.zoomStep(1);
    else if (event.key === "-") this.zoomStep(-1);
    else return;
    event.preventDefault();
  }
}

/**
 * @param {Point[]} points
 * @returns {{center: Point, size: Point}}
 */
export function boxAround(points) {
  const [[left, right], [top, bottom]] = [0, 1].map((axis) => [
    points.reduce((least, point) => Math.min(least, point[axis]), Infinity),
    points.reduce((most, point) => Math.max(most, point[axis]), -Infinity),
  ]);
  return { center: [(left + right) / 2, (top + bottom) / 2], size: [right - left, bottom - top] };
}
