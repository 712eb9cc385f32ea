/** The controls for a position's terms, made from the catalogue's description of each. */
import { html, nothing } from "lit";
import type { Portfolio } from "../../engine/types.ts";
import type { Field, InstrumentType } from "../state/asking/answers.ts";
import { type Known, type Position, restated, withNewCurve, withTerms } from "../state/settings/positions.ts";
import { dateField, selectField, textField } from "./fields.ts";
import { numberField } from "./number.ts";

interface Place {
  type: InstrumentType;
  portfolio: Portfolio;
  index: number;
  known: Known;
  write(portfolio: Portfolio): void;
  /** Makes an edit that may throw the reason why it cannot be made. */
  attempt(edit: () => Portfolio): void;
}

type Term = Position[string];

/** The one that is chosen stays on offer even if the data lacks it, so that the box shows what the settings say. */
export function seriesOptions(series: string[], chosen: Term): [string, string][] {
  const lacking: [string, string][] = [[String(chosen ?? ""), chosen ? `${chosen} (not in the data)` : "Choose…"]];
  return [...(series.includes(String(chosen)) ? [] : lacking), ...series.map((name): [string, string] => [name, name])];
}

export const currencyField: typeof textField = (field, edit) => textField(field, (typed) => edit(typed?.toUpperCase()));

export function termControl(field: Field, place: Place) {
  const { type, portfolio, index, known, attempt } = place;
  const other = type.fields.find(({ key }) => key === field.or);
  const control = plainControl(field, place);
  if (!other) return control;
  const restate = () => attempt(() => restated(portfolio, index, type, other, known));
  return html`<div class="field">
    ${control}
    <div><button class="quiet instead" @click=${restate}>Use ${other.label.toLowerCase()}</button></div>
  </div>`;
}

function plainControl(field: Field, place: Place) {
  const { portfolio, index, known, write } = place;
  const { key, label, kind, choices = [] } = field;
  const value = portfolio.positions?.[index][key] ?? (field.default as Term);
  const edit = (term: Term) => write(withTerms(portfolio, index, { [key]: term }));
  const number = typeof value === "number" ? value : undefined;
  switch (kind) {
    case "series":
      return selectField({ label, value: String(value ?? "") }, seriesOptions(known.series, value), edit);
    case "amount": {
      const currency = key === "value" ? portfolio.currency : undefined;
      return numberField({ label: currency ? `${label} in ${currency}` : label, kind: "amount", value: number }, edit);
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
    case "curve":
      return curveControl(field, String(value), place);
  }
}

const percentField = (label: string, value: number | undefined, edit: (fraction?: number) => void) =>
  numberField({ label: `${label}, %`, kind: "percent", value }, edit);

function volatilityControl({ label, example }: Field, value: Term, series: string[], edit: (term: Term) => void) {
  const implied = typeof value === "string" ? value : undefined;
  const options = seriesOptions(series, implied ?? series[0]).map(
    ([name, text]) => [name, `Implied: ${text}`] as const,
  );
  return html`${selectField({ label, value: implied ?? "" }, [["", "Fixed"], ...options], (name) => edit(name || (example as Term)))}
    ${typeof value === "string" ? nothing : percentField(`Fixed ${label.toLowerCase()}`, value, edit)}`;
}

function curveControl({ key, label }: Field, value: string, { portfolio, index, known, write }: Place) {
  const names = [...new Set([value, ...Object.keys(portfolio.curves ?? {})])];
  const choose = (chosen: string) => {
    const [next, name] = chosen ? [portfolio, chosen] : withNewCurve(portfolio, known);
    write(withTerms(next, index, { [key]: name }));
  };
  return selectField({ label, value }, [...names, ["", "A new curve"]], choose);
}
