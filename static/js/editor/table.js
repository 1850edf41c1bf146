/** Keeps a `<table>` in step with its rows, touching only the cells that changed. */

import { all, arrange, newId, one, setAttribute, setText, stamp } from "./dom.js";

/** @import {Remark, Row, Table} from "./types.js" */

/**
 * @typedef {object} Line
 * @property {Row} row
 * @property {HTMLTableRowElement} element
 * @property {Record<string, HTMLInputElement>} inputs
 * @property {HTMLElement[]} figures
 * @property {HTMLTableRowElement | null} faults
 * @property {string} painted
 */

/** Whether it is a fault of the draft, and no finding of the calculation. @param {Remark} remark */
export const isFault = (remark) => remark.kind === "missing" || remark.kind === "fault";

export class TableBody {
  /** @type {Line[]} The last is always blank: typing in it adds a row. */
  lines = [];
  blankId = newId();

  /**
   * @param {HTMLTableElement} element
   * @param {Table} table
   * @param {string} newRow What the blank row is called.
   */
  constructor(element, table, newRow) {
    this.element = element;
    this.head = one("thead", element);
    this.table = table;
    this.newRow = newRow;
    this.labels = Object.fromEntries(all("th[data-field]", element).map((th) => [th.dataset.field, th.dataset.label]));
  }

  /** The columns that can be typed in and are on show. */
  get fields() {
    const wide = this.element.classList.contains("all-columns");
    return all(wide ? "th[data-input]" : "th[data-input]:not(.extra)", this.head).map((th) => th.dataset.field);
  }

  /**
   * @param {Row[]} rows
   * @param {Remark[]} remarks
   * @param {Record<string, string>} next
   * @param {HTMLInputElement | null} typing A cell to leave alone.
   */
  show(rows, remarks, next, typing) {
    if (rows.some((row) => row.id === this.blankId)) this.blankId = newId();
    const known = new Map(this.lines.map((line) => [line.row.id, line]));
    /** @type {Map<string, Remark[]>} */
    const faults = new Map();
    for (const each of remarks.filter(isFault)) {
      if (each.table === this.table) faults.set(each.row, [...(faults.get(each.row) ?? []), each]);
    }
    this.lines = [...rows, { id: this.blankId, cells: {} }].map((row) => {
      const line = known.get(row.id) ?? this.#newLine(row);
      line.row = row;
      this.#paint(line, faults.get(row.id) ?? [], row.id === this.blankId ? next : null, typing);
      return line;
    });
    const elements = this.lines.flatMap((line) => (line.faults ? [line.element, line.faults] : [line.element]));
    arrange(this.element.tBodies[0], elements);
  }

  /** @param {Row} row */
  nameOf({ cells }) {
    return this.table === "segments" ? `${cells.from ?? ""}-${cells.to ?? ""}` : (cells.node ?? cells.segment ?? "");
  }

  /**
   * @param {Row} row
   * @returns {Line}
   */
  #newLine(row) {
    const element = stamp(`${this.table}-row`);
    element.dataset.id = row.id;
    const inputs = Object.fromEntries(all("input", element).map((input) => [input.dataset.field, input]));
    return { row, element, inputs, figures: all("[data-figure]", element), faults: null, painted: "" };
  }

  /**
   * @param {Line} line
   * @param {Remark[]} faults
   * @param {Record<string, string> | null} next
   * @param {HTMLInputElement | null} typing
   */
  #paint(line, faults, next, typing) {
    const { row, element } = line;
    const painted = JSON.stringify([row, faults, next]);
    const focused = document.activeElement;
    if (painted === line.painted && !element.contains(focused)) return;
    line.painted = element.contains(typing) ? "" : painted;
    element.classList.toggle("blank", Boolean(next));
    element.classList.toggle("worst", Boolean(row.worst));
    for (const [field, input] of Object.entries(line.inputs)) {
      const fault = faults.find((each) => each.field === field);
      const text = row.cells[field] ?? "";
      if (input !== typing && input.value !== text) {
        input.value = text;
        if (input === focused) input.select();
      }
      setAttribute(input, "aria-label", `${this.labels[field]}, ${next ? this.newRow : this.nameOf(row)}`);
      setAttribute(input, "placeholder", next ? (next[field] ?? input.dataset.example) : fault && "?");
      setAttribute(input, "title", fault?.cause ?? (text.length > 12 && text));
      setAttribute(input, "aria-invalid", fault && "true");
      setAttribute(input, "aria-describedby", fault?.kind === "fault" && `faults-${this.table}-${encodeURI(row.id)}`);
      setAttribute(input, "data-mark", fault?.kind ?? row.marks?.[field]);
    }
    for (const cell of line.figures) {
      const field = /** @type {string} */ (cell.dataset.figure);
      setText(cell, row.cells[field] ?? "");
      setAttribute(cell, "data-mark", row.marks?.[field]);
    }
    this.#paintFaults(
      line,
      faults.filter((each) => each.kind === "fault"),
    );
  }

  /**
   * @param {Line} line
   * @param {Remark[]} faults
   */
  #paintFaults(line, faults) {
    line.faults?.remove();
    line.faults = faults.length ? stamp("fault-row") : null;
    if (!line.faults) return;
    line.faults.id = `faults-${this.table}-${encodeURI(line.row.id)}`;
    line.faults.cells[0].colSpan = all("th", this.head).length;
    const items = faults.map((fault) => stamp("fault-item", { ...fault, label: this.labels[fault.field] }));
    one("ul", line.faults).replaceChildren(...items);
  }
}
