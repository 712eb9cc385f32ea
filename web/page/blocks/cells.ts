import { html, nothing } from "lit";
import type { Cell, Column, Table } from "../../engine/types.ts";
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

/** Gives the CSS class that says how a cell wraps. A heading has no `column`. */
type Wrap = (cell: Cell, column?: Column) => string;

const wrapOnPage: Wrap = ({ text, tone, value }, column) => {
  if (!column) return "";
  // A verdict among figures wraps, or it would widen their whole column.
  if (column.numeric && tone && value === undefined && text.includes(" ")) return "wrapped";
  return text.length > longestBrief ? "prose" : "brief";
};

/** A table as the page shows it. */
export function tableMarkup(table: Table, mark = unmarked, button?: RowButton) {
  return html`<table class=${table.columns.length > mostRoomyColumns ? "dense" : nothing} aria-label=${table.title}
    data-id=${table.id}>${headAndBody(table, wrapOnPage, mark, button)}</table>`;
}

export function headAndBody({ columns, rows }: Table, wrap: Wrap, mark = unmarked, button?: RowButton) {
  const align = (i: number) => (columns[i]?.numeric ? "numeric" : "");
  const heading = ({ title: text }: Column, i: number) =>
    text ? html`<th scope="col" class="${align(i)} ${wrap({ text })}">${mark(text)}</th>` : html`<td></td>`;
  const cell = (cell: Cell, i: number) =>
    i === 0
      ? html`<th scope="row" class="${align(i)} ${wrap(cell, columns[i])}">${cellContents(cell, mark)}</th>`
      : html`<td class="${align(i)} ${wrap(cell, columns[i])}">${cellContents(cell)}</td>`;
  // A button follows the row's name, where a phone shows it without scrolling.
  const line = ([name, ...rest]: unknown[], control?: unknown) =>
    html`<tr>${name}${button && html`<td>${control}</td>`}${rest}</tr>`;
  return html`<thead>${line(columns.map(heading))}</thead>
    <tbody>${rows.map((row, i) => line(row.map(cell), button?.(i)))}</tbody>`;
}
