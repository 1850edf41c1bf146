/** A table that is worked like a spreadsheet: one active cell, a range from it, and typing that replaces. */

import { cellsOfModel } from "./suggestions.js";
import { TableBody } from "./table.js";

/** @import {Edit, Row, Table} from "./types.js" */
/** @import {Store} from "./store.js" */
/** @typedef {{id: string, field: string}} Cell */

export class Grid extends EventTarget {
  /** @type {Cell | null} */
  active = null;
  /** @type {Cell | null} The far corner of the range. */
  corner = null;
  /** @type {{input: HTMLInputElement, cell: Cell, was: string, epoch: number} | null} */
  typing = null;
  /** @type {Element[]} */
  #lit = [];
  /** @type {Element | undefined} */
  #stop;

  /**
   * @param {HTMLTableElement} element
   * @param {Store} store
   */
  constructor(element, store) {
    super();
    this.element = element;
    this.store = store;
    this.table = /** @type {Table} */ (element.dataset.table);
    this.body = new TableBody(element, this.table, store.setup.words.newRow);
    element.addEventListener("focusin", (event) => this.#entered(event.target));
    element.addEventListener("focusout", () => document.hasFocus() && this.commit());
    element.addEventListener("input", () => this.beginTyping());
    element.addEventListener("mousedown", (event) => this.#pressed(event));
    element.addEventListener("mouseover", (event) => this.#dragged(event));
  }

  get input() {
    return this.active && (this.line(this.active.id)?.inputs[this.active.field] ?? null);
  }

  /** The active cell's row, unless that is the blank one. */
  get row() {
    return this.active && this.active.id !== this.body.blankId ? (this.line(this.active.id)?.row ?? null) : null;
  }

  /** @returns {{rows: Row[], fields: string[]}} */
  get range() {
    if (!this.active) return { rows: [], fields: [] };
    const [from, to] = [this.position(this.active), this.position(this.corner ?? this.active)];
    const rows = between(this.body.lines, from[0], to[0]).map((line) => line.row);
    return {
      rows: rows.filter((row) => row.id !== this.body.blankId),
      fields: between(this.body.fields, from[1], to[1]),
    };
  }

  /** @param {string} id */
  line(id) {
    return this.body.lines.find((line) => line.row.id === id);
  }

  /** @param {Cell} cell */
  position(cell) {
    return [this.body.lines.findIndex((line) => line.row.id === cell.id), this.body.fields.indexOf(cell.field)];
  }

  /**
   * @param {number} row
   * @param {number} column
   * @returns {Cell} The nearest cell inside the table.
   */
  cellAt(row, column) {
    const { lines, fields } = this.body;
    return { id: lines[within(row, lines)].row.id, field: fields[within(column, fields)] };
  }

  show() {
    const { view } = this.store;
    const rows = this.store.rows(this.table);
    const typedIn = this.typing?.cell.id ?? this.body.blankId;
    // The row was deleted elsewhere. Sending what was typed brings it back in a notice, and shows the table anew.
    if (typedIn !== this.body.blankId && !rows.some((row) => row.id === typedIn)) this.commit();
    const focused = this.element.contains(document.activeElement);
    const was = this.active ? this.position(this.active) : [0, 0];
    const next = view.network?.next[this.table] ?? {};
    this.body.show(rows, view.remarks, next, this.typing?.input ?? null);
    if (this.corner && !this.line(this.corner.id)) this.corner = null;
    if (this.active && !this.line(this.active.id)) {
      this.active = null;
      if (focused) this.go(this.cellAt(was[0], was[1]));
    }
    this.#paintRange();
  }

  /**
   * @param {Cell} cell
   * @param {boolean} [focus]
   */
  go(cell, focus = true) {
    this.commit();
    if (!this.body.fields.includes(cell.field)) this.dispatchEvent(new Event("widen"));
    this.active = cell;
    this.corner = null;
    if (focus) {
      this.input?.focus();
      this.input?.select();
    }
    this.#selected();
  }

  /** @param {Cell} cell */
  extend(cell) {
    this.corner = cell;
    this.line(cell.id)?.element.scrollIntoView({ block: "nearest" });
    this.#selected();
  }

  clear() {
    this.active = this.corner = null;
    this.#paintRange();
  }

  beginTyping() {
    const { input, active } = this;
    if (this.typing || !input || !active) return;
    this.typing = { input, cell: active, was: this.row?.cells[active.field] ?? "", epoch: this.store.epoch };
  }

  revert() {
    if (!this.typing) return;
    this.typing = null;
    this.show();
    this.input?.select();
  }

  /**
   * Send what was typed, to every selected row of its column.
   * @param {Record<string, string>} [cells] In place of it: the cells that a chosen suggestion fills.
   */
  commit(cells) {
    const { typing } = this;
    if (!typing) return;
    this.typing = null;
    const { id, field } = typing.cell;
    const text = typing.input.value;
    const edits = [];
    if (text !== typing.was) cells ??= cellsOfModel(this.store.setup.options, this.table, field, text);
    let rows = this.corner ? this.range.rows : [{ id, cells: { ...this.line(id)?.row.cells, [field]: typing.was } }];
    if (id === this.body.blankId) {
      if (!text.trim()) return;
      edits.push({ do: "add-row", table: this.table, row: id, node: ["from", "node", "segment"].includes(field) ? text : "" });
      rows = [{ id, cells: {} }];
    }
    for (const row of rows) {
      for (const [key, value] of Object.entries(cells ?? { [field]: text })) edits.push(...this.typed(row, key, value));
    }
    this.store.do(edits, typing.epoch);
  }

  /**
   * @param {Row} row
   * @param {string} field
   * @param {string} text
   * @returns {Edit[]}
   */
  typed(row, field, text) {
    const was = row.cells[field] ?? "";
    return text === was ? [] : [{ do: "type", table: this.table, row: row.id, field, text, was }];
  }

  /** @param {any} target */
  #cellOf(target) {
    const input = target.closest("td")?.querySelector("input");
    return input ? { id: input.closest("tr").dataset.id, field: input.dataset.field } : null;
  }

  /** @param {any} target */
  #entered(target) {
    const cell = this.#cellOf(target);
    if (cell && target.matches("input") && target !== this.input) this.go(cell);
  }

  /** @param {MouseEvent} event */
  #pressed(event) {
    const cell = this.#cellOf(event.target);
    if (!cell || event.button) return;
    // As in a spreadsheet, a click selects a cell, so that typing replaces it. Only a double click goes into its text.
    const inside = this.typing || event.detail > 1;
    if (inside && event.target === document.activeElement && !this.corner) return this.beginTyping();
    event.preventDefault();
    if (event.shiftKey && this.active) this.extend(cell);
    else this.go(cell);
  }

  /** @param {MouseEvent} event */
  #dragged(event) {
    const cell =
      event.buttons === 1 && !this.typing && this.input === document.activeElement && this.#cellOf(event.target);
    if (cell) this.extend(cell);
  }

  #selected() {
    this.#paintRange();
    this.dispatchEvent(new Event("select"));
  }

  #paintRange() {
    for (const element of this.#lit) element.classList.remove("selected");
    const { rows, fields } = this.range;
    const ids = new Set(rows.map((row) => row.id));
    const lines = this.body.lines.filter((line) => ids.has(line.row.id));
    this.#lit = lines.flatMap((line) => [
      line.element,
      ...(this.corner ? fields.map((field) => line.inputs[field]) : []),
    ]);
    for (const element of this.#lit) element.classList.add("selected");
    // The table is one stop for the Tab key: the arrows, and Tab inside it, do the rest.
    const stop = this.input ?? this.body.lines[0]?.inputs[this.body.fields[0]];
    if (stop === this.#stop) return;
    this.#stop?.setAttribute("tabindex", "-1");
    stop?.setAttribute("tabindex", "0");
    this.#stop = stop;
  }
}

/**
 * @template T
 * @param {T[]} items
 * @param {number} a
 * @param {number} b
 */
const between = (items, a, b) => items.slice(Math.max(Math.min(a, b), 0), Math.max(a, b) + 1);

/**
 * @param {number} index
 * @param {any[]} items
 */
const within = (index, items) => Math.min(Math.max(index, 0), items.length - 1);
