import type { Portfolio } from "../../../engine/types.ts";
import type { Lab } from "../lab.ts";
import { compact, tidy, unlessEmpty, where } from "../values.ts";
import { knownOf, lastPrice } from "./positions.ts";

/** The ways to say what is held. */
export type Form = "daily" | "never" | "shares" | "positions";

/** Holdings of any form but positions, which have a state of their own. */
export interface Holdings {
  form: Form;
  value?: number;
  /** Weights or numbers of shares, by series. Absent means equal weights in every series, or one share of each. */
  amounts?: Map<string, number>;
  /** The group of each series that has one. */
  groups?: Map<string, string>;
}

/** Whether the engine holds one unit of each series when it is given no holdings, as it does for P&L and price changes. */
export const holdsUnits = (lab: Lab): boolean => lab.resolved?.kind === "pnl" || lab.effective.returns === "change";

/** The holdings as the engine takes them. */
export function holdingsOf(lab: Lab): Holdings {
  const { weights, shares, value, rebalance, positions, groups } = lab.settings.portfolio ?? {};
  const amounts = shares ?? weights;
  const inShares = shares !== undefined || (holdsUnits(lab) && !weights && value === undefined);
  return {
    form: positions ? "positions" : inShares ? "shares" : rebalance === "never" ? "never" : "daily",
    value,
    amounts: amounts && new Map(Object.entries(amounts)),
    groups: groups && new Map(Object.entries(groups)),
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
export function asPositions({ form, value = usualValue, groups }: Holdings, amounts: Map<string, number>): Portfolio {
  const size = (amount: number) => (form === "shares" ? { shares: amount } : { value: tidy(amount * value) });
  const position = ([series, amount]: [string, number]) =>
    compact({ type: "asset", series, ...size(amount), group: groups?.get(series) });
  return { positions: [...amounts].map(position) };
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

/** The group of each series, in any form. Throws if positions put one series in several. */
function groupsHeld(lab: Lab): Holdings["groups"] {
  const { positions } = lab.settings.portfolio ?? {};
  if (!positions) return holdingsOf(lab).groups;
  const groups = new Map(positions.map(({ series, group }) => [String(series), group ?? ""]));
  const shared = positions.find(({ series, group }) => groups.get(String(series)) !== (group ?? ""));
  if (shared)
    throw new Error(`${shared.series} is in several groups, which only positions can state. Give it one first.`);
  return groups;
}

/** Weights are fractions of the net value. If short positions bring that near zero, the gross value is used. */
function asWeights(money: Map<string, number>): Pick<Holdings, "value" | "amounts"> {
  const leastNetShare = 0.2;
  const [net, gross] = [(x: number) => x, Math.abs].map((of) => [...money.values()].reduce((sum, x) => sum + of(x), 0));
  const value = (net >= leastNetShare * gross ? net : gross) || usualValue;
  return { value: tidy(value), amounts: mapAmounts(money, (amount) => amount / value) };
}

/** The sizes of the holdings as weights or as shares. */
function sizedAs(lab: Lab, form: Form): Pick<Holdings, "value" | "amounts"> {
  const holdings = holdingsOf(lab);
  if (form === "shares" && lab.resolved?.kind === "pnl") {
    return { amounts: mapAmounts(amountsOf(lab), (weight) => weight * (holdings.value ?? 1)) };
  }
  if (form === "shares") {
    return { amounts: mapAmounts(moneyHeld(lab), (money, name) => money / lastPrice(knownOf(lab), name)) };
  }
  if (holdings.form === "daily" || holdings.form === "never") return holdings;
  // Shares on data without prices give no figures, and the user must be able to get away from them.
  if (holdings.form === "shares" && !lab.resolved) return { amounts: asWeights(amountsOf(lab)).amounts };
  const { value, amounts } = asWeights(moneyHeld(lab));
  // A weight of 1 in the only series is left out, so that the settings suit other data too.
  const whole = lab.resolved?.series.length === 1 && amounts?.get(lab.resolved.series[0]) === 1;
  return { value, amounts: whole && !lab.listing?.files ? undefined : amounts };
}

/** States the same holdings in another form, at the last prices, or says why that cannot be done. */
export function convert(lab: Lab, form: Form): void {
  lab.attempt(() => {
    if (form === "positions") lab.patch({ portfolio: asPositions(holdingsOf(lab), amountsOf(lab)) });
    else hold(lab, { ...sizedAs(lab, form), form, groups: groupsHeld(lab) });
  });
}

/** Puts these holdings in the settings. A series that is no longer held loses its group. */
export function hold(lab: Lab, { form, value, amounts, groups = new Map() }: Holdings): void {
  const byName = amounts && Object.fromEntries(amounts);
  const kept = where(Object.fromEntries(groups), (group, name) => group && (amounts?.has(name) ?? true));
  const rebalance = form === "never" ? form : undefined;
  const sizes: Portfolio = form === "shares" ? { shares: byName } : { weights: byName, value, rebalance };
  lab.patch({ portfolio: unlessEmpty({ ...sizes, groups: unlessEmpty(kept) }) });
}

export function evenly(names: string[], amount = 1 / names.length): Map<string, number> {
  return new Map(names.map((name) => [name, amount]));
}
