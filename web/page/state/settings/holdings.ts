import type { Portfolio, Settings } from "../../../engine/types.ts";
import type { Lab } from "../lab.ts";
import { fromPercent, tidy, unlessEmpty } from "../values.ts";
import { type NumberKind, parseNumber, spellAmount } from "./amount.ts";
import { knownOf, lastPrice } from "./positions.ts";

/** The ways to say what is held. */
export type Form = "daily" | "never" | "shares" | "positions";

/** Holdings of any form but positions, which have a state of their own. */
export interface Holdings {
  form: Form;
  value?: number;
  /** Weights or numbers of shares, by series. Absent means equal weights in every series, or one share of each. */
  amounts?: Map<string, number>;
}

/** Whether the engine holds one unit of each series when it is given no holdings, as it does for P&L and price changes. */
export const holdsUnits = (lab: Lab): boolean => lab.resolved?.kind === "pnl" || lab.effective.returns === "change";

/** The holdings as the engine takes them. */
export function holdingsOf(lab: Lab): Holdings {
  const { weights, shares, value, rebalance, positions } = lab.settings.portfolio ?? {};
  const amounts = shares ?? weights;
  const inShares = shares !== undefined || (holdsUnits(lab) && !weights && value === undefined);
  return {
    form: positions ? "positions" : inShares ? "shares" : rebalance === "never" ? "never" : "daily",
    value,
    amounts: amounts && new Map(Object.entries(amounts)),
  };
}

/** The weight or number of shares of each series, with the defaults filled in. */
export function amountsOf(lab: Lab): Map<string, number> {
  const { amounts, form } = holdingsOf(lab);
  return amounts ?? evenly(lab.resolved?.series ?? [], form === "shares" ? 1 : undefined);
}

/** The value of the portfolio when weights must become amounts of money and the user has given none. */
const usualValue = 100_000;

const mapAmounts = (amounts: Map<string, number>, to: (amount: number, series: string) => number) =>
  new Map([...amounts].map(([series, amount]) => [series, tidy(to(amount, series))]));

/** The same holdings as positions. */
export function asPositions({ form, value = usualValue }: Holdings, amounts: Map<string, number>): Portfolio {
  const size = (amount: number) => (form === "shares" ? { shares: amount } : { value: tidy(amount * value) });
  return { positions: [...amounts].map(([series, amount]) => ({ type: "asset", series, ...size(amount) })) };
}

/** The money in each series at its last price. Throws for anything but an asset in the currency of the results. */
function moneyHeld(lab: Lab): Map<string, number> {
  const { portfolio } = lab.settings;
  const { positions = [] } = portfolio?.positions ? portfolio : asPositions(holdingsOf(lab), amountsOf(lab));
  const money = new Map<string, number>();
  for (const [i, { type, series, value, shares, currency }] of positions.entries()) {
    if (type !== "asset" || (currency && currency !== (lab.resolved?.currency ?? portfolio?.currency))) {
      const what = type === "asset" ? `is in ${currency}` : `is of the type “${type}”`;
      throw new Error(`Position ${i + 1} ${what}, which weights and shares cannot state. Remove it first.`);
    }
    const name = String(series);
    money.set(name, (money.get(name) ?? 0) + Number(value ?? Number(shares) * lastPrice(knownOf(lab), name)));
  }
  return money;
}

/** Weights are fractions of the net value. If short positions bring that near zero, the gross value is used. */
function asWeights(money: Map<string, number>): Pick<Holdings, "value" | "amounts"> {
  const leastNetShare = 0.2;
  const [net, gross] = [(x: number) => x, Math.abs].map((of) => [...money.values()].reduce((sum, x) => sum + of(x), 0));
  const value = (net >= leastNetShare * gross ? net : gross) || usualValue;
  return { value: tidy(value), amounts: mapAmounts(money, (amount) => amount / value) };
}

function converted(lab: Lab, form: Form): Settings {
  const holdings = holdingsOf(lab);
  if (form === "positions") return { portfolio: asPositions(holdings, amountsOf(lab)) };
  if (form === "shares" && lab.resolved?.kind === "pnl") {
    return holdingsPatch({ form, amounts: mapAmounts(amountsOf(lab), (weight) => weight * (holdings.value ?? 1)) });
  }
  if (form === "shares") {
    return holdingsPatch({
      form,
      amounts: mapAmounts(moneyHeld(lab), (money, name) => money / lastPrice(knownOf(lab), name)),
    });
  }
  if (holdings.form === "daily" || holdings.form === "never") return holdingsPatch({ ...holdings, form });
  // Shares on data without prices give no figures, and the user must be able to get away from them.
  if (holdings.form === "shares" && !lab.resolved)
    return holdingsPatch({ form, amounts: asWeights(amountsOf(lab)).amounts });
  const { value, amounts } = asWeights(moneyHeld(lab));
  // A weight of 1 in the only series is left out, so that the settings suit other data too.
  const whole = lab.resolved?.series.length === 1 && amounts?.get(lab.resolved.series[0]) === 1;
  return holdingsPatch({ form, value, amounts: whole ? undefined : amounts });
}

/** States the same holdings in another form, at the last prices, or says why that cannot be done. */
export const convert = (lab: Lab, form: Form): void => lab.attempt(() => lab.patch(converted(lab, form)));

/** The patch of the settings that states these holdings. */
export function holdingsPatch({ form, value, amounts }: Holdings): Settings {
  const byName = amounts && Object.fromEntries(amounts);
  if (form === "shares") return { portfolio: byName && { shares: byName } };
  return { portfolio: unlessEmpty({ weights: byName, value, rebalance: form === "never" ? form : undefined }) };
}

export function evenly(names: string[], amount = 1 / names.length): Map<string, number> {
  return new Map(names.map((name) => [name, amount]));
}

/** Reads lines of a name and an amount, as copied from two columns of a spreadsheet. Throws on a line it cannot use. */
export function parseAmounts(text: string, series: string[], kind: NumberKind): Map<string, number> {
  const amounts = new Map<string, number>();
  const longestFirst = series.toSorted((a, b) => b.length - a.length);
  for (const [i, line] of text.split(/\r\n?|\n/).entries()) {
    const typed = line.trim();
    if (typed === "") continue;
    const name = longestFirst.find((name) => typed.startsWith(name) && /[\s,;]/.test(typed.charAt(name.length)));
    const figure = typed.slice(name?.length).replace(/^[\s,;]+/, "");
    const amount = parseNumber(figure, kind);
    if (name === undefined || !amount) {
      throw new Error(`Line ${i + 1} should be a series and a number, as in “${series[0]} 12.5”, but is “${line}”.`);
    }
    if (amount.otherwise !== undefined && kind !== "percent") {
      const readings = [amount.value, amount.otherwise].map(spellAmount).join(" or ");
      throw new Error(
        `In line ${i + 1}, “${figure}” could be ${readings}. Leave out a mark for thousands, or add a decimal.`,
      );
    }
    if (amounts.has(name)) throw new Error(`Line ${i + 1} names ${name} a second time.`);
    amounts.set(name, kind === "percent" ? fromPercent(amount.value) : amount.value);
  }
  if (amounts.size === 0) throw new Error("The list is empty, so the holdings stay as they are.");
  return amounts;
}
