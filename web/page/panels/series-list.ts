import { css, html, nothing, type ReactiveControllerHost, type TemplateResult } from "lit";
import { repeat } from "lit/directives/repeat.js";
import { Pager } from "../blocks/pager.ts";
import { searchBox } from "../controls/fields.ts";
import { type NumberField, numberField } from "../controls/number.ts";

const pageSize = 12;

/** A table with a row for each series, which a search box and pages keep short however many there are. */
export class SeriesList {
  private search = "";
  private readonly pager: Pager;

  constructor(private readonly host: ReactiveControllerHost) {
    this.pager = new Pager(host, pageSize);
  }

  render(names: string[], [title, amount, further]: string[], row: (name: string) => TemplateResult) {
    const searchable = names.length > pageSize;
    const found = searchable ? names.filter((name) => name.toLowerCase().includes(this.search)) : names;
    const find = (text: string) => {
      this.search = text;
      this.host.requestUpdate();
    };
    return html`<div class="series stack">
      ${searchable ? searchBox("Find a series", find) : nothing}
      <table aria-label=${title}>
        <thead><tr>
          <th scope="col">Series</th><th scope="col" class="numeric">${amount}</th>
          ${further ? html`<th scope="col" class="further">${further}</th>` : nothing}
        </tr></thead>
        <tbody>${repeat(found.slice(...this.pager.range(found.length)), (name) => name, row)}</tbody>
      </table>
      ${this.pager.controls(found.length)}
    </div>`;
  }
}

/** A row of the list. The label of its number is for screen readers alone. */
export const seriesRow = (heading: unknown, field: NumberField, edit: (value?: number) => void, further?: unknown) =>
  html`<tr>
    <th scope="row">${heading}</th><td class="numeric">${numberField({ ...field, labelled: "unseen" }, edit)}</td>
    ${further ? html`<td class="further">${further}</td>` : nothing}
  </tr>`;

/** An editor with its general controls beside the list. */
export const seriesStyles = css`
  .editor { display: grid; grid-template-columns: repeat(auto-fit, minmax(min(280px, 100%), 1fr)); gap: 16px 32px; }
  .series { gap: 6px; }
  .series :is(th, td) { padding: 3px 0; overflow-wrap: anywhere; }
  .series td { width: 136px; }
  .series .numeric input { text-align: right; }
  .series .further { padding-left: 8px; vertical-align: top; }
  .series .further input { width: 100%; }
  .series table:has(.further) td { width: 32%; }
  .series .check { font-size: 1em; }
`;
