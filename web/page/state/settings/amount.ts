/** Numbers as people type them. */

export interface Amount {
  value: number;
  /** What the text means under the other convention for the decimal mark, if it fits both. */
  otherwise?: number;
}

/** Powers of ten. */
const scales = new Map(
  Object.entries({ "k thousand": 3, "m mm mn mio million": 6, "b bn billion": 9 }).flatMap(([words, power]) =>
    words.split(" ").map((word) => [word, power] as const),
  ),
);

const isCurrency = (word: string) =>
  /^([a-z]{0,2}\p{Sc}|kr\.?|fr\.?|rs\.?|zł)$/u.test(word) ||
  Intl.supportedValuesOf("currency").includes(word.toUpperCase());

/** The digits without their grouping, if `decimal` can be their decimal mark. Groups of two are India's. */
function plainDigits(digits: string, decimal: "." | ","): string | undefined {
  const [whole, fraction = "", ...more] = digits.split(decimal);
  const grouped = /^(\d*|[1-9]\d{0,2}(\D)(\d{3}\2)*\d{3}|[1-9]\d?,(\d\d,)+\d{3})$/.test(whole);
  if (!grouped || more.length > 0 || /\D/.test(fraction)) return undefined;
  return `${whole.replace(/\D/g, "")}.${fraction}`;
}

/** The power of ten that the words around the digits stand for, unless they are more than a scale and a currency. */
function powerOf(before: string, after: string): number | undefined {
  const words = after.replace(/^([kmb]|bn)(?=\p{Sc})/u, "$1 ").split(" ");
  const power = scales.get(words[0]);
  const currencies = [before, ...words.slice(power ? 1 : 0)].filter(Boolean);
  return currencies.every(isCurrency) ? (power ?? 0) : undefined;
}

/** An amount is a sum of money or a number of shares. */
export type NumberKind = "amount" | "whole" | "decimal" | "percent";

/**
 * Reads "10m", "$10,000", "10.000,50", "1 234", "(500)" and their like. The currency is not looked at.
 * The kind says what is likelier where a mark before three digits could be the decimal one or not.
 */
export function parseNumber(typed: string, kind: NumberKind): Amount | undefined {
  const text = (kind === "percent" ? typed.replace(/%\s*$/, "") : typed)
    .trim()
    .toLowerCase()
    .replace(/\s+/g, " ")
    .replace(/[−–]/g, "-")
    .replace(/^\((.*)\)$/, "-$1");
  const parts = /^([-+]?) ?([^-+\d ]*?) ?([-+]?)([.,]\d+|\d(?:[\d.,'’ ]*\d)?)\.?(?:e([-+]?\d+))? ?(\D*)$/.exec(text);
  if (!parts) return undefined;
  const [, outerSign, before, innerSign, digits, exponent = "0", after] = parts;
  const power = powerOf(before, after);
  if (power === undefined || (outerSign && innerSign)) return undefined;

  // The power goes into the text, since 1.1 × 1e6 is 1100000.0000000002.
  const read = (plain?: string) => Number(`${outerSign}${innerSign}${plain}e${Number(exponent) + power}`);
  const readings = [plainDigits(digits, "."), plainDigits(digits, ",")].map(read).filter(Number.isFinite);
  const otherIsLikelier = {
    // Nobody ends three decimals of a position with a zero: 250.000 is a quarter of a million.
    amount: power === 0 && /\.\d\d0$/.test(digits),
    whole: power === 0 && digits.includes("."),
    decimal: false,
    percent: digits.includes(","),
  };
  if (otherIsLikelier[kind]) readings.reverse();
  const [value, otherwise = value] = readings;
  if (value === undefined) return undefined;
  return otherwise === value ? { value } : { value, otherwise };
}

export const formatAmount = (amount?: number): string =>
  amount?.toLocaleString("en", { maximumSignificantDigits: 15 }) ?? "";

/** In words that read the same under either convention, such as "10 thousand". */
export function spellAmount(amount: number): string {
  if (Math.abs(amount) < 1000 && Number(amount.toPrecision(3)) === amount) return String(amount);
  const options = { notation: "compact", compactDisplay: "long", maximumSignificantDigits: 2 } as const;
  const rounded = amount.toLocaleString("en", options);
  return Number(amount.toPrecision(2)) === amount ? rounded : `about ${rounded}`;
}
