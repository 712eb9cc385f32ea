import { css, html, nothing } from "lit";
import { counted } from "../state/values.ts";
import type { FileReading } from "./reading.ts";

const roles = { date: "Dates", ticker: "Tickers", series: "Series", unused: "Not used" };

/** The first and last rows of a file as they are written, with the role of each column. */
export function excerpt({ name, columns, sample, width }: FileReading) {
  if (sample.length === 0) return nothing;
  const cell = (text: string, i: number) => html`<td data-role=${columns[i].role}>${text}</td>`;
  const title = (text: string) => html`<td colspan=${columns.length}>${text}</td>`;
  const row = ({ line, role, cells, skipped }: FileReading["sample"][number]) => html`
    ${skipped > 0 ? html`<tr><th scope="row">⋮</th>${title(counted(skipped, "more row"))}</tr>` : nothing}
    <tr data-role=${role}>
      <th scope="row">${line}</th>
      ${role === "unused" && !cells.slice(1).some(Boolean) ? title(cells[0]) : cells.map(cell)}
    </tr>`;
  return html`<div class="scroll" tabindex="0" role="region" aria-label="Rows of ${name}">
      <table>
        <thead><tr>
          <th scope="col">Row</th>
          ${columns.map(({ role }) => html`<th scope="col" data-role=${role}>${roles[role]}</th>`)}
        </tr></thead>
        <tbody>${sample.map(row)}</tbody>
      </table>
    </div>
    ${width > columns.length ? html`<p class="hint">Showing ${columns.length} of ${counted(width, "column")}.</p>` : nothing}`;
}

export const excerptStyles = css`
  table { width: auto; min-width: 100%; font-variant-numeric: tabular-nums; }
  th, td { padding: 3px 10px; color: var(--muted); white-space: nowrap; }
  th:first-child { width: 1%; }
  tr[data-role="header"] td { font-weight: 620; }
  tr:not([data-role="unused"]) > [data-role]:not([data-role="unused"]) { background: var(--ground); color: var(--ink); }
  tr:not([data-role="unused"]) > [data-role="series"][data-role] {
    background: color-mix(in srgb, var(--accent) 13%, var(--surface));
  }
  tr[data-role="unused"] td { font-style: italic; }
`;
