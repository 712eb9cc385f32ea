import type { Settings } from "../../engine/types.ts";
import { unlessEmpty } from "./values.ts";

/** The three ways to say what is held. */
export type Form = "daily" | "never" | "shares";

export interface Holdings {
  form: Form;
  value?: number;
  /** Weights or numbers of shares, by series. Absent means equal weights in every series. */
  amounts?: Map<string, number>;
}

export function holdingsOf(settings: Settings): Holdings {
  const { weights, shares, value, rebalance } = settings.portfolio ?? {};
  const amounts = shares ?? weights;
  return {
    form: shares ? "shares" : (rebalance ?? "daily"),
    value,
    amounts: amounts && new Map(Object.entries(amounts)),
  };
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
