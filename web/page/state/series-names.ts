/** The places where settings name a series, and how a name is recognised in other files. */
import type { InputFile, Portfolio, Settings } from "../../engine/types.ts";
import { compact, unlessEmpty } from "./values.ts";

/** Gives a series' new name, or undefined to leave out whatever needs it. */
export type Rename = (name: string) => string | undefined;

function mapEntries<T, U>(from: Record<string, T> | undefined, map: (key: string, value: T) => [string?, U?]) {
  const entries = Object.entries(from ?? {}).map(([key, value]) => map(key, value));
  const kept = entries.filter(([key, value]) => key !== undefined && value !== undefined);
  return unlessEmpty<Record<string, U>>(Object.fromEntries(kept));
}

const renameKeys = <T>(from: Record<string, T> | undefined, rename: Rename) =>
  mapEntries(from, (name, value) => [rename(name), value]);

/** A position or an exchange rate on its renamed series, or undefined if one of them is left out. */
function renameWithin<T extends object>(item: T, rename: Rename): T | undefined {
  const names = Object.entries(item)
    .filter(([key, value]) => ["series", "volatility"].includes(key) && typeof value === "string" && value !== "")
    .map(([key, name]) => [key, rename(name)]);
  return names.every(([, name]) => name !== undefined) ? { ...item, ...Object.fromEntries(names) } : undefined;
}

function renameHoldings(portfolio: Portfolio, rename: Rename): Portfolio | undefined {
  const positions = portfolio.positions?.flatMap((position) => renameWithin(position, rename) ?? []);
  return unlessEmpty({
    ...portfolio,
    weights: renameKeys(portfolio.weights, rename),
    shares: renameKeys(portfolio.shares, rename),
    positions: positions?.length ? positions : undefined,
    rates: mapEntries(portfolio.rates, (currency, rate) => [currency, renameWithin(rate, rename)]),
    curves: mapEntries(portfolio.curves, (name, curve) => {
      const yields = mapEntries(curve.yields, (years, series) => [years, rename(series)]);
      return [name, yields && { ...curve, yields }];
    }),
  });
}

function renameAxes(sweep: NonNullable<Settings["sweep"]>, rename: Rename): Settings["sweep"] {
  const axes = sweep
    .map((axis) => (axis.series ? { series: axis.series.flatMap((name) => rename(String(name)) ?? []) } : axis))
    .filter((axis) => axis.series?.length !== 0);
  return axes.length > 0 ? axes : undefined;
}

export function renameSeries(settings: Settings, rename: Rename): Settings {
  const { portfolio, stress, sweep } = settings;
  // A shock may be to a currency, which is no series.
  const renameShocked: Rename = (name) => (Object.hasOwn(portfolio?.rates ?? {}, name) ? name : rename(name));
  return compact({
    ...settings,
    portfolio: portfolio && renameHoldings(portfolio, rename),
    stress: stress && unlessEmpty({ ...stress, shocks: renameKeys(stress.shocks, renameShocked) }),
    sweep: sweep && renameAxes(sweep, rename),
  });
}

export function seriesNamedIn(settings: Settings): string[] {
  const names = new Set<string>();
  renameSeries(settings, (name) => {
    names.add(name);
    return name;
  });
  return [...names];
}

/** A name without what browsers and file managers add to a second copy: "AAPL (1).csv", "AAPL - Copy.csv". */
function original(name: string): string {
  return name
    .toLowerCase()
    .replace(/\.(csv|tsv|txt|xlsx?|xlsm|ods|zip)$/, "")
    .replace(/( ?\(\d{1,3}\)| (- )?copy( \d+)?)+$/, "");
}

/** Pairs each wanted name with itself or, if no other name has a claim on either, with its copy. */
export function matchNames(wanted: readonly string[], found: readonly string[]): Map<string, string> {
  const present = new Set(found);
  const matches = new Map(wanted.filter((name) => present.has(name)).map((name) => [name, name]));
  const unmatched = (names: readonly string[]) => {
    const byOriginal = new Map<string, string[]>();
    for (const name of names.filter((name) => !matches.has(name))) {
      byOriginal.set(original(name), [...(byOriginal.get(original(name)) ?? []), name]);
    }
    return byOriginal;
  };
  const copies = unmatched(found);
  for (const [key, names] of unmatched(wanted)) {
    const [copy, rival] = copies.get(key) ?? [];
    if (names.length === 1 && copy !== undefined && rival === undefined) matches.set(names[0], copy);
  }
  return matches;
}

export const namesOf = (files: readonly InputFile[]) => files.map(({ name }) => name);

/** Moves the choices on how to read single files to the files' present names, and drops those of absent files. */
export function followFiles(settings: Settings, files: readonly InputFile[]): Settings {
  const { input } = settings;
  if (!input?.files) return settings;
  const matches = matchNames(Object.keys(input.files), namesOf(files));
  const byFile = renameKeys(input.files, (name) => matches.get(name));
  return compact({ ...settings, input: unlessEmpty({ ...input, files: byFile }) });
}
