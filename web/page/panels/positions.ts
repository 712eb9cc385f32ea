import { css, html, nothing } from "lit";
import { property } from "lit/decorators.js";
import { keyed } from "lit/directives/keyed.js";
import type { Field, Portfolio } from "../../engine/types.ts";
import { Pager } from "../blocks/pager.ts";
import {
  checkField,
  dateField,
  inputOf,
  moveButtons,
  selectField,
  singleClick,
  textField,
} from "../controls/fields.ts";
import { numberField } from "../controls/number.ts";
import { customElement, Panel } from "../panel.ts";
import { inPeriod } from "../state/settings/period.ts";
import {
  curvesInUse,
  fieldsInUse,
  foreignCurrencies,
  holdsMaturing,
  inCurrency,
  type Known,
  type Position,
  pairIn,
  restated,
  withNewCurve,
  withRates,
  withTerms,
} from "../state/settings/positions.ts";
import { compact } from "../state/values.ts";
import "./curve.ts";

type Term = Position[string];

/** The one that is chosen stays on offer even if the data lacks it, so that the box shows what the settings say. */
function seriesOptions(series: string[], chosen: Term): [string, string][] {
  const lacking: [string, string][] = [[String(chosen ?? ""), chosen ? `${chosen} (not in the data)` : "Choose…"]];
  return [...(series.includes(String(chosen)) ? [] : lacking), ...series.map((name): [string, string] => [name, name])];
}

const currencyField: typeof textField = (field, edit) => textField(field, (typed) => edit(typed?.toUpperCase()));

const percentField = (label: string, value: number | undefined, edit: (fraction?: number) => void) =>
  numberField({ label: `${label}, %`, kind: "percent", value }, edit);

function volatilityControl({ label, example }: Field, value: Term, series: string[], edit: (term: Term) => void) {
  const implied = typeof value === "string" ? value : undefined;
  const offered = seriesOptions(series, implied ?? series[0]);
  const options = offered.map(([name, text]) => [name, `Implied: ${text}`] as const);
  const choose = (name: string) => edit(name || (example as Term));
  return html`${selectField({ label, value: implied ?? "" }, [["", "Fixed"], ...options], choose)}
    ${typeof value === "string" ? nothing : percentField(`Fixed ${label.toLowerCase()}`, value, edit)}`;
}

/** A row of terms for each position, and under them the exchange rates and curves that they need. */
@customElement("varlab-positions")
export class PositionsTable extends Panel {
  static override styles = css`
    .position { padding: 8px 0 12px; border-top: 1px solid var(--line); }
    .position > .row { gap: 4px 8px; margin-bottom: 4px; }
    .words { display: grid; flex: 0 1 340px; grid-template-columns: 3fr 2fr; gap: 8px; }
    .position .words input { min-height: 26px; padding-block: 1px; }
    .position .words input:placeholder-shown { border-color: var(--line); }
    .moves { margin-left: auto; }
    @container (max-width: 820px) { .words { flex-basis: 100%; order: 1; } }
    .fields { grid-template-columns: repeat(auto-fill, minmax(132px, 1fr)); gap: 8px 12px; }
    .part .fields { grid-template-columns: repeat(auto-fill, minmax(min(170px, 45%), 1fr)); }
    .part { padding-top: 10px; border-top: 1px solid var(--line); }
    .instead { min-height: 24px; padding: 0; text-align: left; }
  `;

  @property({ attribute: false }) known!: Known;

  private readonly pager = new Pager(this, 12);
  /** How often a position has been moved. */
  private moves = 0;

  private get portfolio(): Portfolio {
    return this.lab.settings.portfolio ?? {};
  }

  private get positions(): Position[] {
    return this.portfolio.positions ?? [];
  }

  private write(portfolio: Portfolio): void {
    this.lab.patch({ portfolio: withRates(portfolio, this.known.series) });
  }

  /** Brings the last position into view, and puts the focus on it. */
  async showLast(): Promise<void> {
    this.pager.turnTo(this.positions.length - 1);
    this.requestUpdate();
    await this.focusOn(".position:last-of-type .fields :is(input, select)");
  }

  override render() {
    const { lab, portfolio, positions, known } = this;
    const [start, end] = this.pager.range(positions.length);
    const rows = positions.slice(start, end).map((position, i) => this.row(position, start + i));
    const curve = (name: string) =>
      html`<varlab-curve class="part" .lab=${lab} .name=${name} .series=${known.series}></varlab-curve>`;
    // Drawn anew when one goes or moves, so that no box keeps what was typed for another position.
    return html`<div>${keyed(`${start} ${positions.length} ${this.moves}`, rows)}</div>
      <div class="stack">
        ${this.pager.controls(positions.length)}
        <slot></slot>
        ${this.timeEditor()}
        ${this.ratesEditor()}
        ${curvesInUse(portfolio).map(curve)}
      </div>`;
  }

  /** Offered once something is held that has years to run. */
  private timeEditor() {
    const { lab, portfolio } = this;
    if (!holdsMaturing(lab)) return nothing;
    const { ageing = true, daysPerYear } = portfolio;
    const hint = ageing
      ? "Over the horizon options decay, bonds earn interest, and what falls due is paid."
      : "Time stands still: every scenario is an instant shock, as in the textbooks.";
    const edit = (change: Portfolio) => this.write(compact({ ...portfolio, ...change }));
    const year = { label: inPeriod(lab, "Days in a year"), value: daysPerYear, placeholder: "as in the data" };
    return html`<fieldset class="part stack" aria-label="Time">
      ${checkField({ label: "Let the positions age", value: ageing }, (on) => edit({ ageing: on ? undefined : false }))}
      <p class="hint">${hint}</p>
      <div class="fields" ?hidden=${!ageing}>${numberField(year, (daysPerYear) => edit({ daysPerYear }))}</div>
    </fieldset>`;
  }

  /** The currency of the results, and for each other currency the series that converts it. */
  private ratesEditor() {
    const { lab, portfolio, known } = this;
    const home = portfolio.currency ?? "your own";
    const row = (currency: string) => {
      const rate = portfolio.rates?.[currency];
      const edit = (name: string, inverse: boolean) => {
        const edited = compact({ series: name, inverse: inverse || undefined });
        this.write({ ...portfolio, rates: { ...portfolio.rates, [currency]: edited } });
      };
      const choose = (name: string) => edit(name, pairIn(name, currency)?.inverse ?? rate?.inverse ?? false);
      const source = { label: `Rate of ${currency}`, value: rate?.series ?? "" };
      const quote = { label: `${currency} is quoted as`, value: rate?.inverse ? "inverse" : "direct", disabled: !rate };
      const quotes = { direct: `${home} per ${currency}`, inverse: `${currency} per ${home}` };
      return html`<div class="fields">
        ${selectField(source, seriesOptions(known.series, rate?.series), choose)}
        ${selectField(quote, Object.entries(quotes), (chosen) => edit(rate?.series ?? "", chosen === "inverse"))}
      </div>`;
    };
    const rename = (currency?: string) => lab.attempt(() => this.write(inCurrency(portfolio, currency, known)));
    return html`<fieldset class="part stack" aria-label="Currencies">
      <div class="fields">
        ${currencyField({ label: "Results in", value: portfolio.currency, placeholder: "such as EUR" }, rename)}
      </div>
      ${foreignCurrencies(portfolio).map(row)}
      <p class="hint">A position in another currency needs a series of its exchange rate,
        from any of the open files.</p>
    </fieldset>`;
  }

  private row(position: Position, index: number) {
    const { lab, portfolio, known } = this;
    const type = lab.catalogue.instruments.find(({ name }) => name === position.type);
    const edit = (terms: Partial<Position>) => this.write(withTerms(portfolio, index, terms));
    const move = (positions: Position[], to: number, button: string) => {
      this.moves++;
      this.pager.turnTo(to);
      this.write({ ...this.portfolio, positions });
      void this.focusOn(`[data-place="${to}"] ${button}`);
    };
    const remove = () => {
      this.write({ ...this.portfolio, positions: this.positions.toSpliced(index, 1) });
      void this.focusOn(".position .fields :is(input, select)");
    };
    const control = (field: Field) => {
      const other = type?.fields.find(({ key }) => key === field.or);
      if (!type || !other) return this.termControl(field, index);
      const restate = () => lab.attempt(() => this.write(restated(portfolio, index, type, other, known)));
      return html`<div class="field">
        ${this.termControl(field, index)}
        <div><button class="quiet instead" @click=${restate}>Use ${other.label.toLowerCase()}</button></div>
      </div>`;
    };
    const money = { label: "Currency", value: position.currency, placeholder: portfolio.currency ?? "your own" };
    const word = (key: "name" | "group", label: string) =>
      html`<input type="text" aria-label=${label} placeholder=${label} .value=${position[key] ?? ""}
        @change=${(event: Event) => edit({ [key]: inputOf(event).value.trim() || undefined })} />`;
    return html`<fieldset class="position" data-place=${index} aria-label="Position ${index + 1}">
      <div class="row">
        <strong>${index + 1}. ${type?.label ?? position.type}</strong>
        <div class="words">${word("name", "Name")}${word("group", "Group")}</div>
        <div class="moves" ?hidden=${this.positions.length === 1}>
          ${moveButtons(() => this.positions, index, move)}<button class="quiet"
            aria-label="Remove position ${index + 1}" @click=${singleClick(remove)}>Remove</button>
        </div>
      </div>
      <div class="fields">
        ${type && fieldsInUse(type, position).map(control)}
        ${currencyField(money, (currency) => edit({ currency }))}
      </div>
    </fieldset>`;
  }

  /** The control for one of a position's terms, made from the catalogue's description of it. */
  private termControl(field: Field, index: number) {
    const { portfolio, known } = this;
    const { key, label, kind, choices = [] } = field;
    const value = this.positions[index][key] ?? (field.default as Term);
    const edit = (term: Term) => this.write(withTerms(portfolio, index, { [key]: term }));
    const number = typeof value === "number" ? value : undefined;
    switch (kind) {
      case "series":
        return selectField({ label, value: String(value ?? "") }, seriesOptions(known.series, value), edit);
      case "amount": {
        const inMoney = key === "value" && portfolio.currency ? `${label} in ${portfolio.currency}` : label;
        return numberField({ label: inMoney, kind: "amount", value: number }, edit);
      }
      case "number":
        return numberField({ label, value: number }, edit);
      case "date":
        return dateField({ label, value: typeof value === "string" ? value : undefined }, (date) => date && edit(date));
      case "fraction":
        return percentField(label, number, edit);
      case "choice": {
        const options = choices.map((choice): [string, string] => [String(choice.value), choice.label]);
        const choose = (text: string) => edit(choices.find((choice) => String(choice.value) === text)?.value as Term);
        return selectField({ label, value: String(value) }, options, choose);
      }
      case "volatility":
        return volatilityControl(field, value, known.series, edit);
      case "curve": {
        const names = new Set([String(value), ...Object.keys(portfolio.curves ?? {})]);
        const choose = (chosen: string) => {
          const [next, name] = chosen ? [portfolio, chosen] : withNewCurve(portfolio, known);
          this.write(withTerms(next, index, { [key]: name }));
        };
        return selectField({ label, value: String(value) }, [...names, ["", "A new curve"]], choose);
      }
    }
  }
}
