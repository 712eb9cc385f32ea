/** The places where settings name a series, and how a name is recognised in other files. */
import type { InputFile, Portfolio, Settings } from "../../../engine/types.ts";
import { modelsOf, renamed, seriesOf, toSetting } from "../settings/models.ts";
import { compact, unlessEmpty, where } from "../values.ts";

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
    groups: renameKeys(portfolio.groups, rename),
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

/** Other holdings are left out whole if a series of theirs is, since the rest would pass for what was meant. */
function renameOthers(portfolio: Portfolio, rename: Rename): Portfolio | undefined {
  const whole = seriesNamedIn({ portfolio }).every((name) => rename(name) !== undefined);
  return whole ? (renameHoldings(portfolio, rename) ?? {}) : undefined;
}

/** So is a model. */
function renameModels(settings: Settings, rename: Rename): Settings["models"] {
  const kept = modelsOf(settings).filter((model) => seriesOf(model).every((name) => rename(name) !== undefined));
  if (modelsOf(settings).flatMap(seriesOf).length === 0) return settings.models;
  return kept.length > 0 ? toSetting(kept.map((model) => renamed(model, (name) => rename(name) ?? name))) : undefined;
}

export function renameSeries(settings: Settings, rename: Rename): Settings {
  const { portfolio, benchmark, stress, sweep } = settings;
  const alternatives = settings.alternatives?.flatMap((alternative) => {
    const renamed = renameOthers(alternative.portfolio ?? {}, rename);
    return renamed ? { ...alternative, portfolio: renamed } : [];
  });
  // A shock or a model can also name a currency or its risk factor, and neither is a series.
  const isCurrency = (name: string) => name.replace(/ exchange rate$/, "") in (portfolio?.rates ?? {});
  const isSeries = (name: string) => !isCurrency(name) || seriesNamedIn({ portfolio }).includes(name);
  const renameFactor: Rename = (name) => (isSeries(name) ? rename(name) : name);
  return compact({
    ...settings,
    portfolio: portfolio && renameHoldings(portfolio, rename),
    alternatives: alternatives?.length ? alternatives : undefined,
    benchmark: benchmark && renameOthers(benchmark, rename),
    stress: stress && unlessEmpty({ ...stress, shocks: renameKeys(stress.shocks, renameFactor) }),
    sweep: sweep && renameAxes(sweep, rename),
    models: renameModels(settings, renameFactor),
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

export const isCopy = (a: string, b: string): boolean => original(a) === original(b);

/** Pairs each wanted name with the same name or, failing that, with its copy. An ambiguous match is left out. */
export function matchNames(wanted: readonly string[], found: readonly string[]): Map<string, string> {
  const present = new Set(found);
  const matches = new Map(wanted.filter((name) => present.has(name)).map((name) => [name, name]));
  const [lost, spare] = [wanted, found].map((names) => names.filter((name) => !matches.has(name)));
  const [sought, offered] = [lost.map(original), spare.map(original)];
  for (const [i, key] of sought.entries()) {
    const isOnceIn = (keys: string[]) => keys.includes(key) && keys.indexOf(key) === keys.lastIndexOf(key);
    if (isOnceIn(offered) && isOnceIn(sought)) matches.set(lost[i], spare[offered.indexOf(key)]);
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

/** The keys of `input` that are about all the files together. */
const ofAllFiles = ["kind", "period", "resample", "fillForward", "join", "jumps", "scale", "confirmed", "match"];

/** Stores the choices on how to read these files under their names, so that they do not apply to a file added later. */
export function tieCorrectionsToFiles(settings: Settings, files: readonly InputFile[]): Settings {
  const { files: tied, ...input } = settings.input ?? {};
  const own = unlessEmpty(where(input, (_, key) => !ofAllFiles.includes(key)));
  if (!own) return settings;
  const common = where(input, (_, key) => ofAllFiles.includes(key));
  const byFile = files.map(({ name }) => [name, { ...own, ...tied?.[name] }]);
  return { ...settings, input: { ...common, files: Object.fromEntries(byFile) } };
}

/** The series that the answers to questions about doubtful data name. */
export function seriesAnsweredIn({ input: { jumps, scale = {}, confirmed = {} } = {} }: Settings): string[] {
  const jumped = Array.isArray(jumps) ? jumps.flatMap(({ series }) => series ?? []) : [];
  return [...new Set([...jumped, ...Object.keys(scale), ...Object.values(confirmed).flat()])];
}

/** Moves those answers to the copies of their series, so that an update is not asked about again. */
export function followAnswers(settings: Settings, series: string[]): Settings {
  const matches = matchNames(seriesAnsweredIn(settings), series);
  if (!settings.input || [...matches].every(([from, to]) => from === to)) return settings;
  const rename = (name: string) => matches.get(name) ?? name;
  const { jumps, scale, confirmed } = settings.input;
  const input = {
    ...settings.input,
    jumps: Array.isArray(jumps) ? jumps.map((jump) => renameWithin(jump, rename) ?? jump) : jumps,
    scale: renameKeys(scale, rename),
    confirmed: mapEntries(confirmed, (doubt, names) => [doubt, names.map(rename)]),
  };
  return { ...settings, input: compact(input) };
}
