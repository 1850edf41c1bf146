/** What the server sends. Every figure and word arrives ready to show. */

/**
 * @typedef {"segments" | "appliances" | "regulators" | "devices"} Table
 * @typedef {[number, number]} Point
 * @typedef {{do: string} & Record<string, any>} Edit
 * @typedef {{state: string, label: string}} Badge
 *
 * @typedef {object} Row
 * @property {string} id
 * @property {Record<string, string>} cells
 * @property {Record<string, string>} [marks] By field: "proposed", "overruled" or "broken".
 * @property {Record<string, string>} [hints] By field: what is proposed in place of an overruled value.
 * @property {Record<string, number>} [counts]
 * @property {string} [pipe]
 * @property {string} [limits] Of a segment, in words.
 * @property {boolean} [worst]
 *
 * @typedef {object} Remark A fault of the draft, or a finding.
 * @property {"missing" | "fault" | "error" | "open" | "warning"} kind
 * @property {string} message
 * @property {string} cause
 * @property {string} advice
 * @property {Table | "network" | "study" | "facts" | ""} table
 * @property {string} row
 * @property {string} field
 * @property {Edit | null} fix
 *
 * @typedef {{label: string, text: string, markup: string, broken: boolean}} Bar
 * @typedef {{table: Table, row: string, label: string, worst: boolean, bars: Bar[]}} Path
 * @typedef {{parts: string[], title: string, bounds: number[], legend: string, sketch?: boolean, within?: number[] | null}} Drawing
 *
 * @typedef {object} Network
 * @property {string} id
 * @property {Record<string, string>} fields
 * @property {Record<string, string>} figures
 * @property {Badge} verdict
 * @property {Badge | null} limits
 * @property {Row[]} segments
 * @property {Row[]} appliances
 * @property {Row[]} regulators
 * @property {Row[]} devices
 * @property {{title: string, markup: string}[]} plots
 * @property {Record<Table, Record<string, string>>} next What a new row would start with.
 * @property {Path[]} paths
 * @property {Drawing | null} drawing
 * @property {import("../plans/floor.js").PlanView | null} plan
 * @property {boolean} too_large
 *
 * @typedef {object} View
 * @property {number} version
 * @property {Badge} verdict
 * @property {{id: string, name: string, detail: string, verdict: Badge}[]} networks
 * @property {Record<string, string>} settings
 * @property {Network | null} network
 * @property {Remark[]} remarks
 *
 * @typedef {{text: string, detail?: string, cells?: Record<string, string>, model?: string}} Option
 *
 * @typedef {object} Setup
 * @property {string} url
 * @property {boolean} readOnly
 * @property {string} storage The prefix under which unsent edits are kept.
 * @property {Record<string, Option[]>} options By field; for sizes, by "size:" and the pipe.
 * @property {Record<string, Point>} axes
 * @property {Record<string, string>} directions
 * @property {[number, string][]} ticks Lengths on the page, with the metres that they stand for.
 * @property {Record<string, string>} words
 */

export {};
