/** Edits to a portfolio of positions. Each returns the whole of `Settings.portfolio`. */
import type { Portfolio } from "../../engine/types.ts";
import type { Field, InstrumentType, Resolved, Role } from "./answers.ts";
import type { Lab } from "./lab.ts";
import { compact, unlessEmpty } from "./values.ts";

export type Position = NonNullable<Portfolio["positions"]>[number];
export type Rate = NonNullable<Portfolio["rates"]>[string];
export type Curve = NonNullable<Portfolio["curves"]>[string];

/** What is known of the data, to start a position with. */
export interface Known {
  /** Every column that a position may name. */
  series: string[];
  /** The last level of each series in use. */
  last: Record<string, number | undefined>;
  /** The date of the last row, from which an expiry or a maturity is counted. */
  lastDate?: string;
  /** The price and the volatility of each position that is an option. */
  quotes?: Resolved["quotes"];
}

/** Whether any position is of a type that passes the test. The types are as the engine describes them. */
function holdsAny({ settings, catalogue }: Lab, test: (type: InstrumentType) => boolean): boolean {
  const positions = settings.portfolio?.positions ?? [];
  return catalogue.instruments.some((kind) => test(kind) && positions.some(({ type }) => type === kind.name));
}

export const holdsMaturing = (lab: Lab) => holdsAny(lab, ({ matures }) => matures);

export const movedBy = (role: Role) => (lab: Lab) => holdsAny(lab, ({ roles }) => roles.includes(role));

/** The currencies of the positions, other than that of the results. */
export function foreignCurrencies({ positions = [], currency }: Portfolio): string[] {
  return [...new Set(positions.flatMap((position) => position.currency ?? []))].filter((name) => name !== currency);
}

export function curvesInUse({ positions = [] }: Portfolio): string[] {
  return [...new Set(positions.flatMap(({ curve }) => (typeof curve === "string" ? [curve] : [])))];
}

/** Reads a name such as "USD per GBP" or "GBPUSD", which both give the price of a pound. */
export function pairIn(series: string, currency: string): { other: string; inverse: boolean } | undefined {
  const letters = series.toUpperCase().replace(/=X$|[^A-Z]/g, "");
  const [, first, per, second] = /^([A-Z]{3})(PER)?([A-Z]{3})$/.exec(letters) ?? [];
  const [priced, unit] = per ? [second, first] : [first, second];
  if (priced === currency) return { other: unit, inverse: false };
  return unit === currency ? { other: priced, inverse: true } : undefined;
}

/** Keeps a rate for each foreign currency and no other, and finds a missing one where a series' name gives it away. */
export function withRates(portfolio: Portfolio, series: string[]): Portfolio {
  let { currency } = portfolio;
  const rates: Record<string, Rate> = {};
  for (const foreign of foreignCurrencies(portfolio)) {
    const given = portfolio.rates?.[foreign];
    const pairs = series.flatMap((name) => {
      const pair = pairIn(name, foreign);
      return pair && pair.other === (currency ?? pair.other) ? [{ name, ...pair }] : [];
    });
    if (given) rates[foreign] = given;
    else if (pairs.length === 1) {
      rates[foreign] = compact({ series: pairs[0].name, inverse: pairs[0].inverse || undefined });
      currency = pairs[0].other;
    }
  }
  return compact({ ...portfolio, currency, rates: unlessEmpty(rates) });
}

/** The years to maturity that a name such as "10Y", "6 Mo", "DGS2" or "tcm5yd" suggests. */
export function maturityIn(series: string): number | undefined {
  const [, digits, unit] = /^\D*(\d+(?:\.\d+)?)[\s_-]*(m|y|$)/i.exec(series) ?? [];
  const years = Number(digits) / (unit?.toLowerCase() === "m" ? 12 : 1);
  return years > 0 && years <= 100 ? Number(years.toFixed(4)) : undefined;
}

/** Adds a curve of the series whose names hold a maturity, and returns its name. */
export function withNewCurve(portfolio: Portfolio, series: string[]): [Portfolio, string] {
  const { curves = {} } = portfolio;
  let number = 1;
  while (`Curve ${number}` in curves) number++;
  const name = `Curve ${number}`;
  const points = series.flatMap((each) => (maturityIn(each) === undefined ? [] : [[maturityIn(each), each]]));
  return [{ ...portfolio, curves: { ...curves, [name]: { yields: Object.fromEntries(points) } } }, name];
}

/** Of two fields that stand in for each other, the one that a position has, or else the first. */
export function fieldsInUse({ fields }: InstrumentType, position: Position): Field[] {
  return fields.filter((field, i) => {
    const other = fields.findIndex(({ key }) => key === field.or);
    return other < 0 || field.key in position || (!(fields[other].key in position) && i < other);
  });
}

function likelySeries(
  { roles, matures }: InstrumentType,
  { positions = [] }: Portfolio,
  { series }: Known,
): string | undefined {
  const ofAssets = positions.filter((each) => each.type === "asset").map((each) => String(each.series));
  const free = series.filter((name) => !positions.some((each) => each.series === name));
  // A contract on a price is most likely one on what is held already.
  if (matures && roles.includes("price")) return ofAssets[0] ?? series[0];
  return (roles.includes("yield") ? free.findLast(maturityIn) : undefined) ?? free[0] ?? series[0];
}

export function withNewPosition(portfolio: Portfolio, type: InstrumentType, known: Known): Portfolio {
  const position: Position = { type: type.name };
  for (const { key, kind, example } of fieldsInUse(type, position)) {
    position[key] = kind === "series" ? likelySeries(type, portfolio, known) : (example as Position[string]);
  }
  const { positions = [] } = portfolio;
  // An option is in the currency of its underlying.
  const sameSeries = positions.find(({ series }) => series !== undefined && series === position.series);
  position.currency = type.name === "cash" ? foreignCurrencies(portfolio)[0] : sameSeries?.currency;
  return { ...portfolio, positions: [...positions, compact(position)] };
}

export function withTerms(portfolio: Portfolio, index: number, terms: Partial<Position>): Portfolio {
  const { positions = [] } = portfolio;
  return { ...portfolio, positions: positions.with(index, compact({ ...positions[index], ...terms })) };
}

/** How a term follows from the one that it replaces, given the last price. */
const equivalents: Record<string, ((old: number, price: number) => number) | undefined> = {
  strike: (moneyness, price) => moneyness * price,
  moneyness: (strike, price) => strike / price,
  value: (shares, price) => shares * price,
  shares: (value, price) => value / price,
};

const millisecondsInDay = 24 * 60 * 60 * 1000;

function dateAfter(years: number, from: string | undefined): string {
  const start = from ? Date.parse(from) : Date.now();
  return new Date(start + Math.max(1, Math.round(years * 365)) * millisecondsInDay).toISOString().slice(0, 10);
}

/** The number that a position's term comes to in place of its alternative, or undefined if that cannot be worked out. */
function equivalent(portfolio: Portfolio, index: number, { key, kind, or = "" }: Field, known: Known) {
  const position = portfolio.positions?.[index] ?? { type: "" };
  if (key === "price" || key === "volatility") return known.quotes?.[index]?.[key];
  if (key === "years") {
    const years = (Date.parse(String(position[or])) - Date.parse(known.lastDate ?? "")) / millisecondsInDay / 365;
    return years > 0 ? years : undefined;
  }
  // A value is in the currency of the results, and a foreign price is not.
  if (kind === "amount" && foreignCurrencies(portfolio).includes(position.currency ?? "")) return undefined;
  return equivalents[key]?.(Number(position[or]), known.last[String(position.series)] ?? Number.NaN);
}

/** States a position by `field` instead of by its alternative, as the same position where that can be worked out. */
export function restated(
  portfolio: Portfolio,
  index: number,
  type: InstrumentType,
  field: Field,
  known: Known,
): Portfolio {
  const { or = "", key, kind } = field;
  const position = portfolio.positions?.[index] ?? { type: "" };
  const restate = (from: Portfolio, value: unknown) =>
    withTerms(from, index, { [or]: undefined, [key]: value as Position[string] });
  if (kind === "series") return restate(portfolio, likelySeries(type, portfolio, known));
  if (kind === "date") return restate(portfolio, dateAfter(Number(position[or]) || 1, known.lastDate));
  if (kind === "curve") {
    const [existing] = Object.keys(portfolio.curves ?? {});
    return existing ? restate(portfolio, existing) : restate(...withNewCurve(portfolio, known.series));
  }
  const same = equivalent(portfolio, index, field, known);
  return restate(portfolio, same ? Number(same.toPrecision(6)) : (field.example ?? 100));
}
