import { html } from "lit";
import type { Portfolio } from "../../engine/types.ts";
import { selectField } from "../controls/fields.ts";
import { currencyField, seriesOptions } from "../controls/terms.ts";
import { foreignCurrencies, inCurrency, type Known, pairIn, type Rate } from "../state/settings/positions.ts";
import { compact } from "../state/values.ts";

/** The currency of the results, and for each other currency the series that converts it. */
export function ratesEditor(portfolio: Portfolio, known: Known, attempt: (edit: () => Portfolio) => void) {
  const { series } = known;
  const home = portfolio.currency ?? "your own";
  const row = (currency: string) => {
    const rate = portfolio.rates?.[currency];
    const edit = (name: string, inverse: boolean) => {
      const edited: Rate = compact({ series: name, inverse: inverse || undefined });
      attempt(() => ({ ...portfolio, rates: { ...portfolio.rates, [currency]: edited } }));
    };
    const choose = (name: string) => edit(name, pairIn(name, currency)?.inverse ?? rate?.inverse ?? false);
    const quote = { label: `${currency} is quoted as`, value: rate?.inverse ? "inverse" : "direct", disabled: !rate };
    const quotes = { direct: `${home} per ${currency}`, inverse: `${currency} per ${home}` };
    return html`<div class="fields">
      ${selectField({ label: `Rate of ${currency}`, value: rate?.series ?? "" }, seriesOptions(series, rate?.series), choose)}
      ${selectField(quote, Object.entries(quotes), (chosen) => edit(rate?.series ?? "", chosen === "inverse"))}
    </div>`;
  };
  const rename = (currency?: string) => attempt(() => inCurrency(portfolio, currency, known));
  return html`<fieldset class="part stack" aria-label="Currencies">
    <div class="fields">
      ${currencyField({ label: "Results in", value: portfolio.currency, placeholder: "such as EUR" }, rename)}
    </div>
    ${foreignCurrencies(portfolio).map(row)}
    <p class="hint">A position in another currency needs a series of its exchange rate, from any of the open files.</p>
  </fieldset>`;
}
