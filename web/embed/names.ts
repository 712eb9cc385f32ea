import type { ModelSettings, Settings } from "../engine/types.ts";

/** The settings whose values are numbers, dates or fixed words. A setting not listed here is never shared unasked. */
const nameless = {
  top: "version from to returns levels window expanding refit horizon scaling overlap side seed testSize regime",
  input:
    "kind percent losses encoding separator decimal headerRow dateOrder newestFirst duplicates skipUnreadable " +
    "fillForward join",
  portfolio: "value rebalance",
  span: "from to",
  model: "model window mean p q lambda nu quantile decay resamples paths tail exceedances threshold diversified",
};

function pick<T extends object>(from: T, keys: string): T {
  return Object.fromEntries(Object.entries(from).filter(([key]) => keys.split(" ").includes(key))) as T;
}

/** The settings without anything that names a file, sheet, column or series, and without the user's own labels. */
export function withoutNames(settings: Settings): Settings {
  const { input, portfolio, stress, periods, models } = settings;
  const isGiven = (model: string | ModelSettings) => (typeof model === "string" ? model : model.model) === "given";
  const unnamed = models
    ?.filter((model) => !isGiven(model))
    .map((model) => (typeof model === "string" ? model : pick(model, nameless.model)));
  const parts = {
    input: input && pick(input, nameless.input),
    portfolio: portfolio && pick(portfolio, nameless.portfolio),
    stress: stress && pick(stress, nameless.span),
    periods: periods?.map((period) => pick(period, nameless.span)),
    models: unnamed,
  };
  const filled = Object.entries(parts).filter(([, part]) => part && Object.keys(part).length > 0);
  return { ...pick(settings, nameless.top), ...Object.fromEntries(filled) };
}

/** The keys and texts that withoutNames takes out, to show the user what a link would reveal. */
export function namesIn({ input, portfolio, stress, periods, models }: Settings): string[] {
  const readings = [input ?? {}, ...Object.values(input?.files ?? {})];
  const options = (models ?? []).filter((model) => typeof model !== "string");
  const names = [
    ...readings.flatMap(({ columns = [], sheet, dateColumn, tickerColumn }) => [
      ...columns,
      sheet,
      dateColumn,
      tickerColumn,
    ]),
    ...[input?.files, portfolio?.weights, portfolio?.shares, stress?.shocks].flatMap((byName) =>
      Object.keys(byName ?? {}),
    ),
    ...(periods ?? []).map((period) => period.label),
    ...options.flatMap((model) => [model.label, ...Object.values(model.var ?? {}), ...Object.values(model.es ?? {})]),
  ];
  return [...new Set(names.filter((name): name is string => Boolean(name)))];
}
