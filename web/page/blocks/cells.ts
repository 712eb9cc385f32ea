import { html, nothing } from "lit";
import type { Cell, Table } from "../../engine/section.ts";
import { modelColours } from "../styles/tokens.ts";
import { type Marker, unmarked } from "./terms.ts";

/** A cell longer than this is a sentence, and wraps. */
const longestBrief = 32;
const mostRoomyColumns = 7;

export function swatch(model: number) {
  return html`<span class="swatch" data-model=${model % modelColours}></span>`;
}

export function cellContents({ text, tone, model }: Cell, mark: Marker = unmarked) {
  const shown = tone ? html`<span class="verdict" data-tone=${tone}>${text}</span>` : mark(text);
  return html`${model === undefined ? nothing : swatch(model)}${shown}`;
}

/** Draws the button of a row. */
type RowButton = (row: number) => unknown;

/** A table as the page shows it. */
export function tableMarkup({ id, title, columns, rows }: Table, mark: Marker = unmarked, button?: RowButton) {
  const look = ({ text, tone, value }: Cell, column: number) => {
    const { numeric } = columns[column] ?? {};
    // A verdict among figures wraps, or it would widen their whole column.
    if (numeric && tone && value === undefined && text.includes(" ")) return "numeric wrapped";
    return `${numeric ? "numeric" : ""} ${text.length > longestBrief ? "prose" : "brief"}`;
  };
  const headingLook = (_: Cell, column: number) => (columns[column].numeric ? "numeric" : nothing);
  return html`<table class=${columns.length > mostRoomyColumns ? "dense" : nothing} aria-label=${title} data-id=${id}>
    ${headAndBody({ columns, rows, button }, look, headingLook, mark)}
  </table>`;
}

/** Gives the CSS classes of a cell. */
type Look = (cell: Cell, column: number) => string | typeof nothing;

export function headAndBody(
  table: Pick<Table, "columns" | "rows"> & { button?: RowButton },
  look: Look,
  headingLook: Look,
  mark = unmarked,
) {
  const heading = (text: string, i: number) =>
    text ? html`<th scope="col" class=${headingLook({ text }, i)}>${mark(text)}</th>` : html`<td></td>`;
  const cell = (cell: Cell, i: number) =>
    i === 0
      ? html`<th scope="row" class=${look(cell, i)}>${cellContents(cell, mark)}</th>`
      : html`<td class=${look(cell, i)}>${cellContents(cell)}</td>`;
  // A button follows the row's name, where a phone shows it without scrolling.
  const withButton = ([name, ...rest]: unknown[], button?: unknown) => [
    name,
    table.button && html`<td>${button}</td>`,
    rest,
  ];
  return html`<thead><tr>${withButton(table.columns.map(({ title }, i) => heading(title, i)))}</tr></thead>
    <tbody>${table.rows.map((row, i) => html`<tr>${withButton(row.map(cell), table.button?.(i))}</tr>`)}</tbody>`;
}
