import { css, html, LitElement, nothing, type PropertyValues } from "lit";
import { property, state } from "lit/decorators.js";
import { repeat } from "lit/directives/repeat.js";
import { checkField, searchBox } from "../controls/fields.ts";
import { customElement } from "../panel.ts";
import { counted } from "../state/values.ts";
import { base } from "../styles/base.ts";

const mostShown = 40;

/** A box to tick for each column of a file. Fires "columns-change" with the ticked headers, unless there are none. */
@customElement("varlab-columns")
export class Columns extends LitElement {
  static override styles = [base, css`.row { gap: 0 16px; } .check { overflow-wrap: anywhere; }`];

  @property({ attribute: false }) offered: string[] = [];
  @property({ attribute: false }) chosen: string[] = [];
  @property({ type: Boolean }) locked = false;

  /** Runs ahead of `chosen`, so that quick clicks add up while the file is being read again. */
  @state() private ticked = new Set<string>();
  @state() private search = "";

  override willUpdate(changed: PropertyValues<this>): void {
    if (changed.has("chosen")) this.ticked = new Set(this.chosen);
  }

  private tick(header: string, on: boolean): void {
    const headers = this.offered.filter((other) => (other === header ? on : this.ticked.has(other)));
    this.ticked = new Set(headers);
    if (headers.length > 0) this.dispatchEvent(new CustomEvent("columns-change", { detail: headers }));
  }

  override render() {
    const { offered, ticked } = this;
    if (offered.length === 0) return nothing;
    const many = offered.length > mostShown;
    const found = many ? offered.filter((header) => header.toLowerCase().includes(this.search)) : offered;
    const box = (label: string) => checkField({ label, value: ticked.has(label) }, (on) => this.tick(label, on));
    const clear = () => (this.ticked = new Set());
    return html`<fieldset ?disabled=${this.locked}>
      <legend class="label">Columns to use</legend>
      ${many ? searchBox("Find a column", (text) => (this.search = text)) : nothing}
      <div class="row">
        ${repeat(found.slice(0, mostShown), (header) => header, box)}
        ${found.length > mostShown ? html`<span class="hint">and ${counted(found.length - mostShown, "other")}</span>` : nothing}
        ${ticked.size > 3 ? html`<button class="quiet" @click=${clear}>Untick all</button>` : nothing}
      </div>
      <p class="hint" role="status">${ticked.size === 0 ? "Tick at least one column." : nothing}</p>
    </fieldset>`;
  }
}
