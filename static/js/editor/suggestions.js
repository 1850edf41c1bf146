/** The list that opens under a cell: sizes, pipes, nodes, and the firm's appliances. */

import { one, setAttribute, stamp } from "./dom.js";

/** @import {Grid} from "./grid.js" */
/** @import {Option} from "./types.js" */

const MOST = 100;

/** @param {string} text */
const plain = (text) => text.normalize("NFD").replace(/\p{M}/gu, "").toLowerCase().replaceAll("ς", "σ");

/** @param {string} text */
const key = (text) => plain(text).trim().replace(/\s+/g, " ");

/** @type {(options: Record<string, Option[]>, table: string, field?: string) => Option[]} */
const listOf = (options, table, field = "") => options[`${table}:${field}`] ?? options[field] ?? [];

/**
 * The cells of the catalogue's model that this text names. Its name alone would lend it the ratings of the one before.
 * @param {Record<string, Option[]>} options
 * @param {string} table
 * @param {string} field
 * @param {string} text
 */
export function cellsOfModel(options, table, field, text) {
  if (field !== "name" && field !== "kind") return undefined;
  const offered = listOf(options, table, table === "regulators" ? "name" : "kind");
  if (field === "kind" && offered.some((each) => !each.cells && key(each.text) === key(text))) return undefined;
  return offered.find((each) => each.model && key(each.model) === key(text))?.cells;
}

export class Suggestions {
  /** @type {Option[]} */
  options = [];
  /** @type {HTMLInputElement | null} */
  owner = null;
  index = -1;

  /** @param {Grid} grid */
  constructor(grid) {
    this.grid = grid;
    this.list = one(`#${grid.table}-suggestions`);
    grid.element.addEventListener("input", () => this.open(grid.input?.value));
    grid.element.addEventListener("click", (event) => {
      if (event.target === grid.input && !grid.corner && grid.input?.dataset.list === "choice") this.open();
    });
    grid.element.addEventListener("focusout", () => this.close());
    addEventListener("scroll", (event) => event.target !== this.list && this.#place(), true);
    this.list.addEventListener("mousedown", (/** @type {any} */ event) => {
      event.preventDefault();
      this.index = [...this.list.children].indexOf(event.target.closest("li"));
      this.#choose();
    });
  }

  open(typed = "") {
    this.close();
    const sought = plain(typed).split(/\s+/);
    const fits = (/** @type {Option} */ each) =>
      sought.every((word) => plain(`${each.text} ${each.detail ?? ""}`).includes(word));
    this.options = this.#offered().filter(fits).slice(0, MOST);
    if (!this.options.length) return;
    this.owner = this.grid.input;
    this.list.replaceChildren(
      ...this.options.map((option, index) => Object.assign(stamp("suggestion", option), { id: `suggestion-${index}` })),
    );
    this.list.hidden = false;
    this.owner?.setAttribute("aria-expanded", "true");
    this.#place();
    // "Fryer" is no kind, so Tab must take its entry; but never unasked over figures that the row already has.
    const { table, active, row } = this.grid;
    const fresh = table === "appliances" && active?.field === "kind" && !row?.cells.power_kw && !row?.cells.flow_m3h;
    if (fresh && this.options.length === 1 && this.options[0].cells) this.#highlight(0);
  }

  close() {
    this.list.hidden = true;
    this.list.replaceChildren();
    this.owner?.setAttribute("aria-expanded", "false");
    this.owner?.removeAttribute("aria-activedescendant");
    this.owner = null;
    this.index = -1;
  }

  /**
   * @param {KeyboardEvent} event
   * @returns {boolean} Whether the key was the list's alone.
   */
  handle(event) {
    if (event.key === "ArrowDown" && event.altKey) {
      this.open();
      return Boolean(this.owner);
    }
    if (!this.owner) return false;
    if (event.key === "ArrowDown" || event.key === "ArrowUp") {
      if (event.shiftKey) {
        this.close();
        return false;
      }
      const step = event.key === "ArrowDown" ? 1 : -1;
      this.#highlight(Math.min(Math.max(this.index + step, 0), this.options.length - 1));
      return true;
    }
    if (event.key === "Enter" || event.key === "Tab") this.#choose();
    if (event.key === "Escape") this.close();
    return false;
  }

  /** @returns {Option[]} */
  #offered() {
    const { store, active, row } = this.grid;
    const { options } = store.setup;
    if (active?.field === "size")
      return options[`size:${row?.pipe ?? store.view.network?.next.segments.pipe_code}`] ?? [];
    if (active?.field === "segment")
      return store.rows("segments").map(({ cells }) => ({ text: `${cells.from ?? ""}-${cells.to ?? ""}` }));
    if (active?.field !== "from" && active?.field !== "node")
      return listOf(options, this.grid.table, active?.field);
    const ends = store
      .rows("segments")
      .filter((each) => each.id !== active.id)
      .map((each) => each.cells.to);
    const nodes = active.field === "from" ? [store.fields("network").meter_node, ...ends] : ends;
    return [...new Set(nodes)].filter(Boolean).map((text) => ({ text }));
  }

  /** @param {number} index */
  #highlight(index) {
    this.index = index;
    [...this.list.children].forEach((item, at) => setAttribute(item, "aria-selected", at === index && "true"));
    this.list.children[index].scrollIntoView({ block: "nearest" });
    this.owner?.setAttribute("aria-activedescendant", `suggestion-${index}`);
  }

  #choose() {
    const option = this.options[this.index];
    if (option && this.owner) {
      this.grid.beginTyping();
      this.owner.value = option.text;
      this.grid.commit(option.cells);
      this.grid.input?.select();
    }
    this.close();
  }

  #place() {
    if (!this.owner) return;
    const cell = this.owner.getBoundingClientRect();
    const { offsetWidth: width, offsetHeight: height } = this.list;
    const fitsBelow = cell.bottom + height < innerHeight || cell.top < height;
    this.list.style.left = `${Math.max(Math.min(cell.left, innerWidth - width - 8), 0)}px`;
    this.list.style.top = `${fitsBelow ? cell.bottom + 2 : cell.top - height - 2}px`;
  }
}
