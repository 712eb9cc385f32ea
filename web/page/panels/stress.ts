import { html, nothing } from "lit";
import type { Settings } from "../../engine/types.ts";
import { checkField, dateField } from "../controls/fields.ts";
import { numberField } from "../controls/number.ts";
import { customElement, Panel } from "../panel.ts";
import { seriesNamedIn } from "../state/opening/series-names.ts";
import { periodOf } from "../state/settings/period.ts";
import { curvesInUse, movedBy } from "../state/settings/positions.ts";
import { unlessEmpty, where } from "../state/values.ts";
import { periodRows } from "./periods.ts";
import { SeriesList, seriesRow, seriesStyles } from "./series-list.ts";

const shifts = {
  parallel: { label: "Parallel shift in yields", hint: "A rise of 1 is 100 basis points." },
  twist: {
    label: "Twist of the curve",
    hint: "At 1 the longest yield rises by a half, and the shortest falls by a half.",
  },
  volatility: { label: "Shift in volatility", hint: "At 10, an option's volatility of 20% becomes 30%." },
};

/** The user's own stressed period, episodes and sudden shocks. */
@customElement("varlab-stress")
export class StressEditor extends Panel {
  static override styles = seriesStyles;

  private readonly list = new SeriesList(this);

  private edit(change: Settings["stress"]): void {
    this.lab.patch({ stress: unlessEmpty({ ...this.lab.settings.stress, ...change }) });
  }

  private shock(names: string[], size: number | undefined): void {
    const shocks = { ...this.lab.settings.stress?.shocks, ...Object.fromEntries(names.map((name) => [name, size])) };
    this.edit({ shocks: unlessEmpty(shocks as Record<string, number>) });
  }

  /** The series of prices that nothing held depends on. */
  private get unheld(): string[] {
    const { resolved, settings } = this.lab;
    const { series = [], assets = [], yields = [] } = resolved ?? {};
    const used = [...assets, ...yields, ...seriesNamedIn({ portfolio: settings.portfolio })];
    return series.filter((name) => !used.includes(name));
  }

  /** A shock to a series that is not held does nothing unless it spreads, so it goes with the tick. */
  private spread(wanted: boolean): void {
    const { unheld } = this;
    const kept = where(this.lab.settings.stress?.shocks ?? {}, (_, name) => wanted || !unheld.includes(name));
    this.edit({ spread: wanted || undefined, shocks: unlessEmpty(kept) });
  }

  /** A shift is offered for the positions that it moves, and for as long as it is set. */
  private shiftField(key: keyof typeof shifts, moves: boolean) {
    const { label, hint } = shifts[key];
    const size = this.lab.settings.stress?.[key];
    if (size === undefined && !moves) return nothing;
    const field = { label: `${label}, percentage points`, hint, kind: "percent", value: size } as const;
    return numberField(field, (typed) => this.edit({ [key]: typed }));
  }

  override render() {
    const { lab, unheld } = this;
    // Price changes and P&L are shocked in their own unit, and returns in percent.
    const inPercent = lab.effective.returns !== "change" && lab.resolved?.kind !== "pnl";
    const { from, to, spread, shocks = {} } = lab.settings.stress ?? {};
    const sizes = new Map(Object.entries(shocks));
    const kind = inPercent ? "percent" : "decimal";
    const held = lab.resolved?.assets ?? [];
    const names = [...new Set([...held, ...sizes.keys(), ...(spread ? unheld : [])])];
    const roleOf = (name: string) => lab.resolved?.roles?.[lab.resolved.assets.indexOf(name)];
    const prices = lab.resolved?.roles ? held.filter((name) => roleOf(name) === "price") : held;
    const common = new Set(prices.map((name) => sizes.get(name)));
    const unit = inPercent ? ", %" : "";
    const disabled = !lab.resolved?.first;
    const row = (name: string) => {
      const remark = roleOf(name) === "yield" ? "in percentage points" : unheld.includes(name) && "not held";
      const heading = html`${name}${remark ? html` <span class="hint">${remark}</span>` : nothing}`;
      const field = { label: `Shock to ${name}`, kind, placeholder: "none", value: sizes.get(name) } as const;
      return seriesRow(heading, field, (size) => this.shock([name], size));
    };
    const every = {
      label: `One shock to every ${lab.resolved?.roles ? "price" : "series"}${unit}`,
      value: common.size === 1 ? [...common][0] : undefined,
      kind,
      hint: "A fall is negative.",
    } as const;
    return html`<fieldset class="card editor" aria-label="Your own scenarios" ?disabled=${lab.isLocked("stress")}>
      <div class="stack">
        <h2>Your own scenarios</h2>
        <div class="row">
          ${dateField({ label: "Stressed from", value: from, disabled }, (from) => this.edit({ from }))}
          ${dateField({ label: "Stressed to", value: to, disabled }, (to) => this.edit({ to }))}
        </div>
        <p class="hint">Without dates, the stressed period is the worst in the data.</p>
        ${periodRows(lab, "Episode", (episodes) => this.edit({ episodes }))}
        ${prices.length === 0 ? nothing : numberField(every, (typed) => this.shock(prices, typed))}
        ${this.shiftField("parallel", movedBy("yield")(lab))}
        ${this.shiftField("twist", curvesInUse(lab.settings.portfolio ?? {}).length > 0)}
        ${this.shiftField("volatility", movedBy("implied volatility")(lab))}
        ${checkField({ label: "Let the shocks spread to the other holdings", value: spread }, (wanted) => this.spread(wanted))}
      </div>
      ${this.list.render(names, ["Shocks", `One-${periodOf(this.lab)} shock${unit}`], row)}
    </fieldset>`;
  }
}
