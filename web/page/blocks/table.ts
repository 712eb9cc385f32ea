import { html } from "lit";
import { property } from "lit/decorators.js";
import { guard } from "lit/directives/guard.js";
import type { Table } from "../../engine/types.ts";
import { customElement } from "../panel.ts";
import { tableMarkup } from "./cells.ts";
import { Exhibit } from "./exhibit.ts";
import { Pager } from "./pager.ts";
import { termMarker } from "./terms.ts";

@customElement("varlab-table")
export class TableBlock extends Exhibit {
  @property({ attribute: false }) table!: Table;

  private readonly pager = new Pager(this, 50);

  get block() {
    return { kind: "table", table: this.table } as const;
  }

  private button(row: number) {
    const { key, label, values = [] } = this.table.buttons ?? {};
    const choose = () => this.dispatchEvent(new CustomEvent("row-choose", { detail: { key, value: values[row] } }));
    return html`<button class="quiet" aria-label="${label}: ${values[row]}" @click=${choose}>${label}</button>`;
  }

  override render() {
    const { table } = this;
    const [start, end] = this.pager.range(table.rows.length);
    const rows = table.rows.slice(start, end);
    const button = table.buttons && ((row: number) => this.button(start + row));
    return html`<div class="stack">
      ${this.caption()}
      <div class="scroll" tabindex="0" role="group" aria-label=${table.title}>
        ${guard([table, start], () => tableMarkup({ ...table, rows }, termMarker(), button))}
      </div>
      ${this.pager.controls(table.rows.length)}
    </div>`;
  }
}
