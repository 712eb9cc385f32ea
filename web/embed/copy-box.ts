import { css, html, LitElement, type PropertyValues } from "lit";
import { property, query, state } from "lit/decorators.js";
import { define } from "../page/define.ts";
import { copyFrom } from "../page/export/copy.ts";
import { base } from "../page/styles/base.ts";

/** A link or a snippet, with the button that copies it. */
export const copyBox = (what: string, label: string, text: string) =>
  html`<varlab-copy-box .what=${what} .label=${label} .text=${text}></varlab-copy-box>`;

class CopyBox extends LitElement {
  static override styles = [base, css`textarea { word-break: break-all; } .stack { gap: 8px; }`];

  @property({ attribute: false }) what = "";
  @property({ attribute: false }) label = "";
  @property({ attribute: false }) text = "";
  @state() private outcome = "";
  @query("textarea") private box!: HTMLTextAreaElement;

  protected override willUpdate(changed: PropertyValues): void {
    if (changed.has("text")) this.outcome = "";
  }

  private copy(): void {
    this.outcome = copyFrom(this.box);
  }

  override render() {
    return html`<div class="stack">
      <label class="field">
        <span>${this.label}</span><textarea id=${this.what} readonly rows="4" .value=${this.text}></textarea>
      </label>
      <div class="row">
        <button class="primary" @click=${this.copy}>Copy the ${this.what}</button>
        <span role="status" class="hint">${this.outcome}</span>
      </div>
    </div>`;
  }
}

define("varlab-copy-box", CopyBox);
