import type { Portfolio, Settings } from "../../engine/types.ts";
import type { Lab } from "./lab.ts";
import { unlessEmpty } from "./values.ts";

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

/** What weights are worth once they must be amounts of money, unless they have a value. */
export const usualValue = 100_000;

/** The same holdings as positions. */
export function asPositions({ form, value = usualValue }: Holdings, amounts: Map<string, number>): Portfolio {
  const size = (amount: number) =>
    form === "shares" ? { shares: amount } : { value: Number((amount * value).toFixed(2)) };
  return { positions: [...amounts].map(([series, amount]) => ({ type: "asset", series, ...size(amount) })) };
}

/** The weights of positions, if they are all assets by value in the currency of the results. */
export function asWeights({ positions = [], currency }: Portfolio): Pick<Holdings, "value" | "amounts"> | undefined {
  const amounts = new Map<string, number>();
  const value = positions.reduce((sum, position) => sum + Number(position.value), 0);
  for (const { series, value: own, currency: its = currency } of positions) {
    if (its !== currency || !(value > 0)) return undefined;
    amounts.set(String(series), (amounts.get(String(series)) ?? 0) + Number(own) / value);
  }
  return { value, amounts };
}

/** The patch of the settings that states these holdings. */
export function holding({ form, value, amounts }: Holdings): Settings {
  const byName = amounts && Object.fromEntries(amounts);
  if (form === "shares") return { portfolio: byName && { shares: byName } };
  return { portfolio: unlessEmpty({ weights: byName, value, rebalance: form === "never" ? form : undefined }) };
}

export function evenly(names: string[], amount = 1 / names.length): Map<string, number> {
  return new Map(names.map((name) => [name, amount]));
}

/** Reads lines of a name and an amount, as copied from two columns of a spreadsheet. Throws on a line it cannot use. */
export function parseAmounts(text: string, series: string[]): Map<string, number> {
  const amounts = new Map<string, number>();
  for (const [i, line] of text.split(/\r\n?|\n/).entries()) {
    if (line.trim() === "") continue;
    const [, name, amount] = /^(.+?)[\s,;]+([-−+]?\d*\.?\d+)\s*%?$/.exec(line.trim()) ?? [];
    if (!series.includes(name)) {
      throw new Error(
        `Line ${i + 1} should be a series and a plain number, as in “${series[0]} 12.5”, but is “${line}”.`,
      );
    }
    if (amounts.has(name)) throw new Error(`Line ${i + 1} names ${name} a second time.`);
    amounts.set(name, Number(amount.replace("−", "-")));
  }
  return amounts;
}
