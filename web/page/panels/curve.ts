import { html } from "lit";
import { property } from "lit/decorators.js";
import { selectField } from "../controls/fields.ts";
import { customElement, Panel } from "../panel.ts";
import type { Curve } from "../state/settings/positions.ts";
import { compact } from "../state/values.ts";
import { SeriesList, seriesRow, seriesStyles } from "./series-list.ts";

const yieldKinds = { zero: "Zero rates", par: "Par yields, paid twice a year" };
const parHint = "Constant-maturity Treasury yields are par yields.";

/** Which series lie on a yield curve, and at what maturities. */
@customElement("varlab-curve")
export class CurveEditor extends Panel {
  static override styles = seriesStyles;

  @property() name = "";
  @property({ attribute: false }) series: string[] = [];

  private readonly list = new SeriesList(this);

  private get curve(): Curve {
    return this.lab.settings.portfolio?.curves?.[this.name] ?? {};
  }

  private edit(change: Partial<Curve>): void {
    const { portfolio } = this.lab.settings;
    const curves = { ...portfolio?.curves, [this.name]: compact({ ...this.curve, ...change }) };
    this.lab.patch({ portfolio: { ...portfolio, curves } });
  }

  private place(series: string, years: number | undefined): void {
    const others = Object.entries(this.curve.yields ?? {}).filter(([, name]) => name !== series);
    const rival = others.find(([taken]) => Number(taken) === years);
    this.refusal = rival && `${rival[1]} already has the maturity ${years}. Clear that first.`;
    if (!rival) this.edit({ yields: Object.fromEntries(years === undefined ? others : [...others, [years, series]]) });
  }

  override render() {
    const maturities = new Map(
      Object.entries(this.curve.yields ?? {}).map(([years, series]) => [series, Number(years)]),
    );
    const row = (series: string) => {
      const field = { label: `Maturity of ${series}`, min: 0, placeholder: "not on it", value: maturities.get(series) };
      return seriesRow(series, field, (years) => this.place(series, years));
    };
    const kind = { label: "The yields are", value: this.curve.par ? "par" : "zero", hint: parHint };
    return html`<fieldset class="editor" aria-label=${this.name}>
      <div class="stack">
        <strong>${this.name}</strong>
        ${selectField(kind, Object.entries(yieldKinds), (kind) => this.edit({ par: kind === "par" || undefined }))}
        <p class="hint">Each series is in percent, and may be negative. The curve is straight between its points, and flat beyond them.</p>
        ${this.refusalNote()}
      </div>
      ${this.list.render([...new Set([...this.series, ...maturities.keys()])], [`Points of ${this.name}`, "Maturity, years"], row)}
    </fieldset>`;
  }
}
