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

/** A table's markup, for the page and for the report. */
export function tableMarkup({ id, title, columns, rows }: Table, mark: Marker = unmarked) {
  const look = ({ text, tone, value }: Cell, column: number) => {
    const { numeric } = columns[column] ?? {};
    // A verdict among figures wraps, or it would widen their whole column.
    if (numeric && tone && value === undefined && text.includes(" ")) return "numeric wrapped";
    return `${numeric ? "numeric" : ""} ${text.length > longestBrief ? "prose" : "brief"}`;
  };
  const row = (cells: Cell[]) =>
    html`<tr>${cells.map((cell, i) =>
      i === 0
        ? html`<th scope="row" class=${look(cell, i)}>${cellContents(cell, mark)}</th>`
        : html`<td class=${look(cell, i)}>${cellContents(cell)}</td>`,
    )}</tr>`;
  const heading = ({ title, numeric }: Table["columns"][number]) =>
    title ? html`<th scope="col" class=${numeric ? "numeric" : nothing}>${mark(title)}</th>` : html`<td></td>`;
  return html`<table class=${columns.length > mostRoomyColumns ? "dense" : nothing} aria-label=${title} data-id=${id}>
    <thead><tr>${columns.map(heading)}</tr></thead>
    <tbody>${rows.map(row)}</tbody>
  </table>`;
}
