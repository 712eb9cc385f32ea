import { html, nothing, type ReactiveControllerHost } from "lit";
import { count } from "../state/values.ts";

/** Shows a long list a page at a time, so that drawing it never holds up the page. */
export class Pager {
  private page = 0;

  constructor(
    private readonly host: ReactiveControllerHost,
    private readonly size: number,
  ) {}

  /** The first row on show and the one after the last, of `total` rows. It holds the page within them. */
  range(total: number): [number, number] {
    this.page = Math.max(0, Math.min(this.page, Math.ceil(total / this.size) - 1));
    return [this.page * this.size, Math.min(total, (this.page + 1) * this.size)];
  }

  turnTo(row: number): void {
    this.page = Math.floor(row / this.size);
  }

  controls(total: number) {
    if (total <= this.size) return nothing;
    const [start, end] = this.range(total);
    // Never disabled, since that would take the focus away at either end.
    const button = (label: string, page: number) =>
      html`<button class="quiet" @click=${() => {
        this.page = page;
        this.host.requestUpdate();
      }}>${label}</button>`;
    return html`<div class="row">
      ${button("First", 0)}${button("Previous", this.page - 1)}
      <span class="hint" role="status">Rows ${count(start + 1)} to ${count(end)} of ${count(total)}</span>
      ${button("Next", this.page + 1)}${button("Last", Infinity)}
    </div>`;
  }
}
