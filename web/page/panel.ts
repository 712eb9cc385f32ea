import { type CSSResultGroup, LitElement } from "lit";
import { property } from "lit/decorators.js";
import type { Lab } from "./state/lab.ts";
import type { Signal } from "./state/signal.ts";
import { base } from "./styles/base.ts";

/** An element that redraws when the lab changes. */
export class Panel extends LitElement {
  static override styles: CSSResultGroup = base;

  @property({ attribute: false }) lab!: Lab;

  private endings: (() => void)[] = [];

  protected signals(): Signal[] {
    return [this.lab.changed];
  }

  override connectedCallback(): void {
    super.connectedCallback();
    this.endings = this.signals().map((signal) => signal.listen(() => this.requestUpdate()));
    this.endings.push(this.lab.replaced.listen(() => this.forgetRefused()));
    this.requestUpdate();
  }

  override disconnectedCallback(): void {
    super.disconnectedCallback();
    for (const end of this.endings) end();
  }

  /** Takes back what was typed and refused, with its message, since the state that it was typed for is gone. */
  protected forgetRefused(): void {
    for (const box of this.renderRoot.querySelectorAll("varlab-number")) box.reset();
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
