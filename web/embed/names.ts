import type { Settings } from "../engine/types.ts";
import { inWords, modelsOf, ownWords, readsColumns, toSetting, unlabelled } from "../page/state/models.ts";
import { seriesNamedIn } from "../page/state/series-names.ts";

/** The settings whose values are numbers, dates or fixed words. A setting not listed here is never shared unasked. */
const nameless = {
  top: "version from to returns levels window expanding refit horizon scaling overlap side seed testSize regime interval warmUp",
  input:
    "kind period percent losses encoding separator decimal headerRow dateOrder newestFirst duplicates skipUnreadable " +
    "fillForward join",
  portfolio: "value rebalance",
  span: "from to",
  stress: "from to parallel twist volatility",
};

function pick<T extends object>(from: T, keys: string): T {
  return Object.fromEntries(Object.entries(from).filter(([key]) => keys.split(" ").includes(key))) as T;
}

/** The settings without anything that names a file, sheet, column or series, and without the user's own labels. */
export function withoutNames(settings: Settings): Settings {
  const { input, portfolio, stress, periods } = settings;
  const unnamed = modelsOf(settings)
    .filter((model) => !readsColumns(model))
    .map(unlabelled);
  const parts = {
    input: input && pick(input, nameless.input),
    portfolio: portfolio && pick(portfolio, nameless.portfolio),
    stress: stress && pick(stress, nameless.stress),
    periods: periods?.map((period) => pick(period, nameless.span)),
    models: toSetting(unnamed),
  };
  const filled = Object.entries(parts).filter(([, part]) => part && Object.keys(part).length > 0);
  return { ...pick(settings, nameless.top), ...Object.fromEntries(filled) };
}

/** The keys and texts that withoutNames takes out, to show the user what a link would reveal. */
export function namesIn(settings: Settings): string[] {
  const { input, periods, portfolio, sweep = [] } = settings;
  const readings = [input ?? {}, ...Object.values(input?.files ?? {})];
  const names = [
    ...readings.flatMap(({ columns = [], sheet, dateColumn, tickerColumn }) => [
      ...columns,
      sheet,
      dateColumn,
      tickerColumn,
    ]),
    ...Object.keys(input?.files ?? {}),
    ...seriesNamedIn(settings),
    ...sweep.map(inWords),
    ...(portfolio?.positions ?? []).map(({ name, series, type }) => name ?? series ?? type),
    ...Object.keys(portfolio?.curves ?? {}),
    ...(periods ?? []).map((period) => period.label),
    ...modelsOf(settings).flatMap(ownWords),
  ];
  return [...new Set(names.filter((name): name is string => Boolean(name)))];
}
