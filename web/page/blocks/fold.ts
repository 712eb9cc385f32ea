import { css, html, LitElement, nothing } from "lit";
import { property, state } from "lit/decorators.js";
import { customElement } from "../panel.ts";
import { base } from "../styles/base.ts";

/** A disclosure whose body is made only while it is open. */
@customElement("varlab-fold")
export class Fold extends LitElement {
  static override styles = [base, css`.stack { padding-left: 14px; border-left: 2px solid var(--line); }`];

  @property() summary = "";
  @property({ attribute: false }) body: () => unknown = () => nothing;
  @state() private open = false;

  override render() {
    const toggle = (event: Event) => {
      this.open = (event.target as HTMLDetailsElement).open;
    };
    return html`<details @toggle=${toggle}>
      <summary>${this.summary}</summary>
      ${this.open ? html`<div class="stack">${this.body()}</div>` : nothing}
    </details>`;
  }
}
