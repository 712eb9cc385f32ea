import { html } from "lit";
import type { Settings } from "../../engine/types.ts";
import { dateField, numberField, onNumber } from "../controls/fields.ts";
import { define } from "../define.ts";
import { Panel } from "../panel.ts";
import { periodOf } from "../state/period.ts";
import { fromPercent, toPercent, unlessEmpty } from "../state/values.ts";
import { base } from "../styles/base.ts";
import { SeriesList, seriesStyles } from "./series-list.ts";

/** The user's own stressed period and one-day shocks. */
class StressEditor extends Panel {
  static override styles = [base, seriesStyles];

  private readonly list = new SeriesList(this);

  /** Price changes and P&L are shocked in their own unit, and returns in percent. */
  private get inPercent(): boolean {
    return this.lab.effective.returns !== "change" && this.lab.resolved?.kind !== "pnl";
  }

  private edit(change: Settings["stress"]): void {
    this.lab.patch({ stress: unlessEmpty({ ...this.lab.settings.stress, ...change }) });
  }

  private shock(names: string[], typed: number | undefined): void {
    const size = typed !== undefined && this.inPercent ? fromPercent(typed) : typed;
    const shocks = { ...this.lab.settings.stress?.shocks, ...Object.fromEntries(names.map((name) => [name, size])) };
    this.edit({ shocks: unlessEmpty(shocks as Record<string, number>) });
  }

  override render() {
    const { lab, inPercent } = this;
    const { from, to, shocks = {} } = lab.settings.stress ?? {};
    const sizes = new Map(Object.entries(shocks).map(([name, size]) => [name, inPercent ? toPercent(size) : size]));
    const names = [...new Set([...(lab.resolved?.assets ?? []), ...sizes.keys()])];
    const common = new Set(names.map((name) => sizes.get(name)));
    const unit = inPercent ? ", %" : "";
    const disabled = !lab.resolved?.first;
    const row = (name: string) => html`<tr>
      <th scope="row">${name}</th>
      <td class="numeric"><input type="number" step="any" aria-label="Shock to ${name}" placeholder="none"
        .value=${String(sizes.get(name) ?? "")} @change=${onNumber((typed) => this.shock([name], typed))} /></td>
    </tr>`;
    return html`<fieldset class="card editor" aria-label="Your own scenarios" ?disabled=${lab.isLocked("stress")}>
      <div class="stack">
        <h2>Your own scenarios</h2>
        <div class="row">
          ${dateField({ label: "Stressed from", value: from, disabled }, (from) => this.edit({ from }))}
          ${dateField({ label: "Stressed to", value: to, disabled }, (to) => this.edit({ to }))}
        </div>
        <p class="hint">Without dates, the stressed period is the worst in the data.</p>
        ${numberField(
          {
            label: `One shock to every series${unit}`,
            value: common.size === 1 ? [...common][0] : undefined,
            hint: "A fall is negative.",
          },
          (typed) => this.shock(names, typed),
        )}
      </div>
      ${this.list.render(names, ["Shocks", `One-${periodOf(this.lab)} shock${unit}`], row)}
    </fieldset>`;
  }
}

define("varlab-stress", StressEditor);
