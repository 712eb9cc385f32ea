/** Edits to a portfolio of positions. Each returns the whole of `Settings.portfolio`. */
import type { Field, InstrumentType, Portfolio, Resolved, Role } from "../../../engine/types.ts";
import type { Lab } from "../lab.ts";
import { compact, tidy, unlessEmpty } from "../values.ts";

export type Position = NonNullable<Portfolio["positions"]>[number];
export type Rate = NonNullable<Portfolio["rates"]>[string];
export type Curve = NonNullable<Portfolio["curves"]>[string];

/** What is known of the data, to start a position with. */
export interface Known extends Partial<Resolved> {
  /** Every column that a position may name. */
  series: string[];
  /** Those that look like yields. */
  yields: string[];
}

/** `offered` are the columns of files that cannot be held as they stand, of which only the names are known. */
export function knownOf({ resolved }: Lab, offered: string[] = []): Known {
  const series = [...new Set(resolved ? [...resolved.series, ...(resolved.spare ?? [])] : offered)];
  return { ...resolved, series, yields: resolved ? (resolved.yields ?? []) : series.filter(maturityIn) };
}

/** Throws unless the price is above zero, since amounts of money are divided by it. */
export function lastPrice({ lastPrices }: Known, series: string): number {
  const price = lastPrices?.[series] ?? 0;
  if (price > 0) return price;
  throw new Error(`That takes the last price of ${series}, and there is none above zero to be had from this data.`);
}

/** The last price of one unit of a currency, in that of the results. */
function lastRate({ rates }: Portfolio, known: Known, currency?: string): number {
  const rate = rates?.[currency ?? ""];
  if (rate?.series) return lastPrice(known, rate.series) ** (rate.inverse ? -1 : 1);
  if (!currency || currency === known.currency) return 1;
  throw new Error(`That takes the exchange rate of ${currency}. Choose its series first.`);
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

/** The same positions, with the results in another currency. Holdings that had no currency are only given its name. */
export function inCurrency(portfolio: Portfolio, currency: string | undefined, known: Known): Portfolio {
  const old = portfolio.currency ?? known.currency;
  if (!old || !currency || old === currency) return { ...portfolio, currency };
  const rate = portfolio.rates?.[currency];
  const positions = portfolio.positions?.map((position): Position => {
    const { value, ...terms } = { ...position, currency: position.currency ?? old } as Position;
    if (typeof value !== "number") return terms as Position;
    // A value is in the currency of the results. Until there is a rate to convert it, a number of shares says the same.
    const size = rate
      ? { value: tidy(value / lastRate(portfolio, known, currency)) }
      : { shares: tidy(value / homePrice(portfolio, position, known)) };
    return { ...terms, ...size } as Position;
  });
  // The other rates convert to the old currency, so they are dropped.
  const rates = rate && { [old]: compact({ series: rate.series, inverse: !rate.inverse || undefined }) };
  return { ...portfolio, currency, positions, rates };
}

/** The last price of one share of a position, in the currency of the results. */
const homePrice = (portfolio: Portfolio, { series, currency }: Position, known: Known) =>
  lastPrice(known, String(series)) * lastRate(portfolio, known, currency);

/** The years to maturity that a name such as "10Y", "6 Mo", "DGS2" or "tcm5yd" suggests. */
function maturityIn(series: string): number | undefined {
  const [, digits, unit] = /^\D*(\d+(?:\.\d+)?)[\s_-]*(m|y|$)/i.exec(series) ?? [];
  const years = Number(digits) / (unit?.toLowerCase() === "m" ? 12 : 1);
  return years > 0 && years <= 100 ? Number(years.toFixed(4)) : undefined;
}

/** Adds a curve of the yields whose names hold a maturity, and returns its name. */
export function withNewCurve(portfolio: Portfolio, { yields }: Known): [Portfolio, string] {
  const { curves = {} } = portfolio;
  let number = 1;
  while (`Curve ${number}` in curves) number++;
  const name = `Curve ${number}`;
  const points = yields.flatMap((each) => (maturityIn(each) === undefined ? [] : [[maturityIn(each), each]]));
  return [{ ...portfolio, curves: { ...curves, [name]: { yields: Object.fromEntries(points) } } }, name];
}

/** Of two fields that stand in for each other, the one that a position has, or else the first. */
export function fieldsInUse({ fields }: InstrumentType, position: Position): Field[] {
  return fields.filter((field, i) => {
    const other = fields.findIndex(({ key }) => key === field.or);
    return other < 0 || field.key in position || (!(fields[other].key in position) && i < other);
  });
}

function likelySeries({ roles, matures }: InstrumentType, { positions = [] }: Portfolio, known: Known, years: number) {
  // The yield nearest to the maturity. Without any, the user must choose.
  const distance = (name: string) => Math.abs((maturityIn(name) ?? Number.MAX_VALUE) - years);
  if (roles.includes("yield")) return known.yields.toSorted((a, b) => distance(a) - distance(b)).at(0);
  const prices = known.series.filter((name) => !known.yields.includes(name));
  const ofAssets = positions.filter((each) => each.type === "asset").map((each) => String(each.series));
  const free = prices.filter((name) => !positions.some((each) => each.series === name));
  // A contract on a price is most likely one on what is held already.
  return (matures ? ofAssets[0] : free[0]) ?? prices[0];
}

export function withNewPosition(portfolio: Portfolio, type: InstrumentType, known: Known): Portfolio {
  const position: Position = { type: type.name };
  for (const { key, kind, example } of fieldsInUse(type, position)) {
    position[key] =
      kind === "series" ? likelySeries(type, portfolio, known, Number(position.years)) : (example as Position[string]);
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

const millisecondsInDay = 24 * 60 * 60 * 1000;

function dateAfter(years: number, from?: string | null): string {
  const start = from ? Date.parse(from) : Date.now();
  return new Date(start + Math.max(1, Math.round(years * 365)) * millisecondsInDay).toISOString().slice(0, 10);
}

/**
 * Converts a term to its alternative, such as shares to a value, or moneyness to a strike. It throws if a size or a
 * strike cannot be worked out. An invalid quote or date gives undefined, so that the user can still switch away from it.
 */
function equivalent(portfolio: Portfolio, index: number, { key, or = "" }: Field, known: Known): number | undefined {
  const position = portfolio.positions?.[index] ?? { type: "" };
  const old = Number(position[or]);
  switch (key) {
    case "value":
      return old * homePrice(portfolio, position, known);
    case "shares":
      return old / homePrice(portfolio, position, known);
    case "strike":
      return old * lastPrice(known, String(position.series));
    case "moneyness":
      return old / lastPrice(known, String(position.series));
    case "years":
      return Math.max(0, yearsUntil(position[or], known)) || undefined;
    default:
      return known.quotes?.[index]?.[key as "price" | "volatility"];
  }
}

const yearsUntil = (date: unknown, { last }: Known) =>
  (Date.parse(String(date)) - Date.parse(last ?? "")) / millisecondsInDay / 365;

/** States a position by `field` instead of by its alternative, as the same position. Throws if that cannot be worked out. */
export function restated(portfolio: Portfolio, index: number, type: InstrumentType, field: Field, known: Known) {
  const { or = "", key, kind } = field;
  const position = portfolio.positions?.[index] ?? { type: "" };
  const restate = (from: Portfolio, value: unknown) =>
    withTerms(from, index, { [or]: undefined, [key]: value as Position[string] });
  if (kind === "series") {
    const years = Number(position.years ?? yearsUntil(position.maturity, known));
    return restate(portfolio, likelySeries(type, portfolio, known, years) ?? "");
  }
  if (kind === "date") return restate(portfolio, dateAfter(Number(position[or]) || 1, known.last));
  if (kind === "curve") {
    const [existing] = Object.keys(portfolio.curves ?? {});
    return existing ? restate(portfolio, existing) : restate(...withNewCurve(portfolio, known));
  }
  const same = equivalent(portfolio, index, field, known);
  return restate(portfolio, Number.isFinite(same) ? tidy(Number(same)) : (field.example ?? 100));
}
