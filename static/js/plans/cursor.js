/** The cross on a plan. The mouse, a finger and the keyboard all move it, and click with it. */

import { all, one, setAttribute, setText } from "../editor/dom.js";

/** @import {Canvas} from "../editor/canvas.js" */
/** @import {Point} from "../editor/types.js" */
/** @typedef {{at: Point, snapped?: boolean}} Aim */

const REACH_PX = 10;
/** @type {Record<string, Point>} */
const ARROWS = { ArrowRight: [1, 0], ArrowLeft: [-1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };

/** @param {Point[]} points */
export const pathOf = (points) => (points.length ? `M${points.map((point) => point.join(" ")).join("L")}` : "");

/** As typed, with either decimal sign; NaN if it is no number. @param {string} typed */
export const numberIn = (typed) => (/^\s*-?\d*[.,]?\d+\s*$/.test(typed) ? Number(typed.replace(",", ".")) : NaN);

/**
 * @typedef {object} Handler Points are in the drawing's units.
 * @property {(point: Point, reach: number) => Aim} aim Where the pointer is taken to be.
 * @property {(at: Point, byKeyboard: boolean) => void} click
 * @property {(way: Point, quick: boolean) => Point} step How far an arrow moves the cross.
 * @property {(at: Point) => {band: Point[], label: string}} preview
 */

export class Cursor {
  /** @type {Point} */
  at = [0, 0];

  /**
   * @param {Canvas} canvas
   * @param {Handler} handler
   */
  constructor(canvas, handler) {
    this.canvas = canvas;
    this.handler = handler;
    const { svg } = canvas;
    svg.addEventListener("pointermove", (event) => event.buttons || this.#aim(canvas.pointAt(event)));
    canvas.addEventListener("pick", (/** @type {any} */ { detail }) => {
      this.#aim(detail.point);
      handler.click(this.at, false);
      this.show();
    });
    svg.addEventListener("keydown", (event) => {
      if (!(event.ctrlKey || event.metaKey || event.altKey || event.defaultPrevented) && this.#handle(event))
        event.preventDefault();
    });
    svg.addEventListener("focus", () => svg.matches(":focus-visible") && !this.#isInView() && this.moveTo(canvas.centre));
    new MutationObserver(() => this.#place()).observe(svg, { attributeFilter: ["viewBox"] });
    for (const button of all("[data-zoom]")) {
      const steps = Number(button.dataset.zoom);
      button.addEventListener("click", () => (steps ? canvas.zoom(steps) : canvas.fit()));
    }
  }

  /** How near, in the drawing's units, a click must be to a thing. */
  get reach() {
    return REACH_PX / this.canvas.scale;
  }

  /** @param {number} metres */
  written(metres) {
    return metres.toFixed(2).replace(".", this.canvas.svg.dataset.decimal ?? ".");
  }

  /**
   * @param {Point} at
   * @param {boolean} [snapped]
   */
  moveTo(at, snapped = false) {
    this.at = at;
    one(".cross", this.canvas.svg).classList.toggle("snapped", snapped);
    this.show();
  }

  /** Keeps the cross in view, at the same zoom. */
  follow() {
    if (!this.#isInView()) this.canvas.moveTo(this.at);
  }

  show() {
    const { band, label } = this.handler.preview(this.at);
    setAttribute(one(".band", this.canvas.svg), "d", pathOf(band));
    setText(one(".cross text", this.canvas.svg), label);
    this.#place();
  }

  #place() {
    const transform = `translate(${this.at.join(" ")}) scale(${1 / this.canvas.scale})`;
    setAttribute(one(".cross", this.canvas.svg), "transform", transform);
  }

  #isInView() {
    const { x, y, width, height } = this.canvas.svg.viewBox.baseVal;
    return this.at[0] > x && this.at[0] < x + width && this.at[1] > y && this.at[1] < y + height;
  }

  /** @param {Point} point */
  #aim(point) {
    const { at, snapped } = this.handler.aim(point, this.reach);
    this.moveTo(at, snapped);
  }

  /** @param {KeyboardEvent} event */
  #handle({ key, shiftKey }) {
    if (key in ARROWS) {
      const [x, y] = this.handler.step(ARROWS[key], shiftKey);
      this.moveTo([this.at[0] + x, this.at[1] + y]);
      this.follow();
    } else if (key === "Enter" || key === " ") {
      this.handler.click(this.at, true);
      this.show();
    } else if (["+", "=", "-"].includes(key)) this.canvas.zoom(key === "-" ? -1 : 1, this.at);
    else return false;
    return true;
  }
}
