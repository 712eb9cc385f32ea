import { type CSSResultGroup, html, LitElement, nothing } from "lit";
import { property, state } from "lit/decorators.js";
import type { Lab } from "./state/lab.ts";
import { base } from "./styles/base.ts";

/** Lit's decorator, except that a second copy of the script on the same page is no error. */
export const customElement = (name: string) => (element: CustomElementConstructor) => {
  if (!customElements.get(name)) customElements.define(name, element);
};

/** Says what has gone wrong, if anything has. */
export const alertNote = (text?: string) =>
  text ? html`<p class="note" data-tone="bad" role="alert">${text}</p>` : nothing;

/** An element that redraws when the lab changes. */
export class Panel extends LitElement {
  /** Every panel has the base styles before its own. */
  protected static override finalizeStyles(own: CSSResultGroup = []) {
    return LitElement.finalizeStyles([base, own]);
  }

  @property({ attribute: false }) lab!: Lab;

  /** Why what the user last entered was not taken. */
  @state() protected refusal?: string;

  /** Whether it also redraws when a run starts, advances or ends. */
  protected readonly followsRuns: boolean = false;
  /** It aborts when the element leaves the page. */
  protected connection!: AbortController;

  override connectedCallback(): void {
    super.connectedCallback();
    this.connection = new AbortController();
    const { signal } = this.connection;
    this.lab.changed.listen(() => this.requestUpdate(), signal);
    if (this.followsRuns) this.lab.runs.activity.listen(() => this.requestUpdate(), signal);
    this.lab.replaced.listen(() => this.clearInvalidInput(), signal);
    this.requestUpdate();
  }

  override disconnectedCallback(): void {
    super.disconnectedCallback();
    this.connection.abort();
  }

  /** Clears invalid text and its error message when the state is replaced, as by Undo. */
  protected clearInvalidInput(): void {
    for (const box of this.renderRoot.querySelectorAll<Element & { reset(): void }>("varlab-number")) box.reset();
    this.refusal = undefined;
  }

  protected refusalNote() {
    return this.refusal ? html`<p class="error" role="alert">${this.refusal}</p>` : nothing;
  }

  protected find<T extends HTMLElement>(selector: string): T | null {
    return this.renderRoot.querySelector<T>(selector);
  }

  /** Moves the focus once the pending redraw is done, as when the focused control is about to go. */
  protected async focusOn(selector: string): Promise<void> {
    await this.updateComplete;
    this.find(selector)?.focus();
  }
}
