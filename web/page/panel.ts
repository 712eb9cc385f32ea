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
    this.requestUpdate();
  }

  override disconnectedCallback(): void {
    super.disconnectedCallback();
    for (const end of this.endings) end();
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
