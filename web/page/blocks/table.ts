import { html } from "lit";
import { property } from "lit/decorators.js";
import { guard } from "lit/directives/guard.js";
import type { Table } from "../../engine/section.ts";
import { define } from "../define.ts";
import { Panel } from "../panel.ts";
import { base } from "../styles/base.ts";
import { tableMarkup } from "./cells.ts";
import { captionStyles, downloadButtons, textDownloads } from "./downloads.ts";
import { Pager } from "./pager.ts";
import { termMarker } from "./terms.ts";

class TableBlock extends Panel {
  static override styles = [base, captionStyles];

  @property({ attribute: false }) table!: Table;

  private readonly pager = new Pager(this, 50);

  override render() {
    const { table } = this;
    const { glossary } = this.lab;
    const [start, end] = this.pager.range(table.rows.length);
    return html`<div class="stack">
      <div class="row ends">
        <h3>${table.title}</h3>
        <div class="tools">${downloadButtons(this, table.title, textDownloads(this.lab, table.id, { table }))}</div>
      </div>
      <div class="scroll" tabindex="0" role="group" aria-label=${table.title}>
        ${guard([table, start, glossary], () => tableMarkup({ ...table, rows: table.rows.slice(start, end) }, termMarker(glossary)))}
      </div>
      ${this.pager.controls(table.rows.length)}
    </div>`;
  }
}

define("varlab-table", TableBlock);
