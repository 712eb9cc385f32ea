import { html, nothing } from "lit";
import { state } from "lit/decorators.js";
import type { Portfolio, Settings } from "../../engine/types.ts";
import { checkField, selectField } from "../controls/fields.ts";
import { type NumberField, numberField } from "../controls/number.ts";
import { customElement, Panel } from "../panel.ts";
import { seriesNamedIn } from "../state/opening/series-names.ts";
import { amountsOf, evenly, hold, holdingsOf } from "../state/settings/holdings.ts";
import { inPeriod, periodOf } from "../state/settings/period.ts";
import { withRates } from "../state/settings/positions.ts";
import { compact } from "../state/values.ts";
import { otherHoldings } from "./holdings.ts";
import { seriesStyles } from "./series-list.ts";

type Limit = NonNullable<Settings["limit"]>;

/** The rows in the 20 business days over which a UCITS fund measures its VaR. */
const ucitsRows: Record<string, number | undefined> = { day: 20, week: 4, month: 1 };

/** The benchmark and the limit. */
@customElement("varlab-benchmark")
export class BenchmarkEditor extends Panel {
  static override styles = seriesStyles;

  @state() private mixing = false;

  /** A series that is held in a foreign currency is in that currency as a benchmark too. */
  private benchmarkOf(series: string): Portfolio {
    const { currency, rates, positions = [] } = this.lab.settings.portfolio ?? {};
    const foreign = positions.find((held) => held.series === series && held.currency && rates?.[held.currency]);
    if (!foreign) return { weights: { [series]: 1 } };
    const position = { type: "asset", series, currency: foreign.currency, value: 100 };
    return withRates({ currency, rates, positions: [position] }, []);
  }

  /** The series of a benchmark that the list of series could have set. */
  private get single(): string | undefined {
    const { benchmark } = this.lab.settings;
    const [first, second] = benchmark?.positions?.map(({ series }) => series) ?? seriesNamedIn({ benchmark });
    return second === undefined && typeof first === "string" ? first : undefined;
  }

  /** Holdings that were never stated take in every series, and so the benchmark's too. */
  private leaveOutHint() {
    const { lab, single } = this;
    const holdings = holdingsOf(lab);
    const others = [...amountsOf(lab).keys()].filter((name) => name !== single);
    if (!single || holdings.amounts || holdings.form === "positions" || others.length === 0) return nothing;
    const amounts = evenly(others, holdings.form === "shares" ? 1 : undefined);
    return html`<p class="hint">You hold every series, this one too.
      <button class="quiet" ?hidden=${lab.isLocked("portfolio")}
        @click=${() => hold(lab, { ...holdings, amounts })}>Take it out of the holdings</button></p>`;
  }

  private benchmarkFields(mixed: boolean) {
    const { lab, single } = this;
    const { benchmark } = lab.settings;
    const series = [...new Set([...(lab.resolved?.series ?? []), ...(single ? [single] : [])])];
    const options = [["", benchmark && !single ? "The mix below" : "None"] as const, ...series];
    const choose = (name: string) => lab.patch({ benchmark: name ? this.benchmarkOf(name) : undefined });
    const mix = (wanted: boolean) => {
      this.mixing = wanted;
      if (!single) lab.patch({ benchmark: wanted ? {} : undefined });
    };
    return html`<fieldset class="stack" aria-label="Benchmark" ?disabled=${lab.isLocked("benchmark")}>
      <h2>Benchmark</h2>
      ${selectField({ label: "Series", value: single ?? "", hint: "To use another, add its prices as one more file." }, options, choose)}
      ${checkField({ label: "Mix several series or currencies", value: mixed }, mix)}
      ${this.leaveOutHint()}
    </fieldset>`;
  }

  private limitFields() {
    const { lab } = this;
    const { limit, benchmark } = lab.settings;
    const { levels = [], horizon: usual } = lab.effective;
    const shown = { level: levels.includes(0.99) ? 0.99 : levels.at(-1), horizon: usual };
    const current: Limit = limit ? { level: 0.99, horizon: 1, ...limit } : shown;
    const edit = (change: Limit) => {
      const next = compact({ ...current, ...change });
      lab.patch({ limit: (next.amount ?? next.share ?? next.ratio) === undefined ? undefined : next });
    };
    const field = (key: keyof Limit, look: Omit<NumberField, "value">) =>
      numberField({ ...look, value: current[key] }, (value) => edit({ [key]: value }));
    const size = { placeholder: "no limit", min: 0 };
    const horizon = ucitsRows[periodOf(lab)];
    const ucits = () => lab.patch({ limit: { share: 0.2, ratio: 2, level: 0.99, horizon } });
    return html`<fieldset class="stack" aria-label="Limit" ?disabled=${lab.isLocked("limit")}>
      <h2>Limit on the VaR</h2>
      <div class="fields">
        ${field("share", { ...size, label: "% of the value", kind: "percent", max: 100 })}
        ${lab.resolved?.unit === "money" || limit?.amount ? field("amount", { ...size, label: "Amount", kind: "amount" }) : nothing}
        ${benchmark || limit?.ratio ? field("ratio", { ...size, label: "Times the benchmark's" }) : nothing}
        ${limit ? field("level", { label: "At the level, %", kind: "percent", min: 50, max: 100 }) : nothing}
        ${limit ? field("horizon", { label: inPeriod(lab, "Over so many days"), kind: "whole", min: 1 }) : nothing}
      </div>
      <div class="row">
        <button ?hidden=${!horizon} @click=${ucits}>Use a UCITS fund's limits</button>
        <button ?hidden=${!limit} @click=${() => lab.patch({ limit: undefined })}>No limit</button>
      </div>
    </fieldset>`;
  }

  override render() {
    const { lab } = this;
    const { benchmark } = lab.settings;
    const mixed = benchmark !== undefined && (this.mixing || !this.single);
    return html`<div class="stack">
      <div class="card editor">${this.benchmarkFields(mixed)}${this.limitFields()}</div>
      ${mixed ? otherHoldings(lab, "benchmark", benchmark, (benchmark) => lab.patch({ benchmark })) : nothing}
    </div>`;
  }
}
