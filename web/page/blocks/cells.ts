import { html, nothing } from "lit";
import type { Cell, Table } from "../../engine/section.ts";
import { modelColours } from "../styles/tokens.ts";

/** A cell longer than this is a sentence, and wraps. */
const longestBrief = 32;
const mostRoomyColumns = 7;

export function swatch(model: number) {
  return html`<span class="swatch" data-model=${model % modelColours}></span>`;
}

function contents({ text, tone, model }: Cell) {
  const shown = tone ? html`<span class="verdict" data-tone=${tone}>${text}</span>` : text;
  return html`${model === undefined ? nothing : swatch(model)}${shown}`;
}

/** A table's markup, for the page and for the report. */
export function tableMarkup({ id, title, columns, rows }: Table) {
  const look = (cell: Cell, column: number) =>
    `${columns[column]?.numeric ? "numeric" : ""} ${cell.text.length > longestBrief ? "prose" : "brief"}`;
  const row = (cells: Cell[]) =>
    html`<tr>${cells.map((cell, i) =>
      i === 0
        ? html`<th scope="row" class=${look(cell, i)}>${contents(cell)}</th>`
        : html`<td class=${look(cell, i)}>${contents(cell)}</td>`,
    )}</tr>`;
  const heading = ({ title, numeric }: Table["columns"][number]) =>
    title ? html`<th scope="col" class=${numeric ? "numeric" : nothing}>${title}</th>` : html`<td></td>`;
  return html`<table class=${columns.length > mostRoomyColumns ? "dense" : nothing} aria-label=${title} data-id=${id}>
    <thead><tr>${columns.map(heading)}</tr></thead>
    <tbody>${rows.map(row)}</tbody>
  </table>`;
}
