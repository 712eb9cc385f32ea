/**
 * The one rule for what a link, snippet, lesson, package or report carries of the user's own: no name, no size of a
 * holding and no data, unless they tick it. consent.ts shows it before anything is saved. docs/privacy.md describes it.
 */
import type { Portfolio, Settings } from "../../engine/types.ts";
import { builtInLessons } from "../../lessons/index.ts";
import { sampleById } from "../state/opening/sample.ts";
import { seriesAnsweredIn, seriesNamedIn } from "../state/opening/series-names.ts";
import { formatAmount } from "../state/settings/amount.ts";
import { lossesAreFractions } from "../state/settings/chance.ts";
import { inWords, modelsOf, ownWords, readsColumns, toSetting, unlabelled } from "../state/settings/models.ts";
import { compact, sameJson, toPercent, unlessEmpty } from "../state/values.ts";

/** What the user has ticked. */
export interface Consent {
  /** The holdings, and whatever else names something of theirs. */
  holdings?: boolean;
  data?: boolean;
}

/** The settings and the choices of a view that tell nothing of the user. One that is not listed here is private. */
const impersonal = {
  top: "version from to returns levels window expanding refit horizon scaling overlap side seed testSize regime interval warmUp",
  input:
    "kind period resample percent losses encoding separator decimal headerRow dateOrder newestFirst duplicates skipUnreadable " +
    "fillForward join",
  portfolio: "rebalance",
  span: "from to",
  stress: "from to parallel twist volatility spread",
  limit: "share ratio level horizon",
  choices: "model level side day measure by covariance method parameter with draw figures only-level only-side",
};

const among = (keys: string, key: string) => keys.split(" ").includes(key);

function pick<T extends object>(from: T | undefined, keys: string): T | undefined {
  return unlessEmpty(Object.fromEntries(Object.entries(from ?? {}).filter(([key]) => among(keys, key))) as T);
}

const isImpersonalAxis = (axis: Record<string, unknown[]>) =>
  Object.entries(axis).every(
    ([key, values]) => among(impersonal.top, key) || values.every((x) => typeof x === "number"),
  );

const datesOf = (periods: Settings["periods"]) => periods?.map((period) => pick(period, impersonal.span) ?? {});

/** The stress tests and the limit, without the names of series and episodes, and without an amount of money. */
function impersonalTests({ stress, limit }: Settings): Settings {
  return {
    stress: unlessEmpty({ ...pick(stress, impersonal.stress), episodes: datesOf(stress?.episodes) }),
    limit: (limit?.share ?? limit?.ratio) ? pick(limit, impersonal.limit) : undefined,
  };
}

function withoutNames(settings: Settings): Settings {
  const { input, portfolio, periods, sweep = [] } = settings;
  const models = modelsOf(settings).filter((model) => !readsColumns(model));
  const axes = sweep.filter(isImpersonalAxis);
  return compact({
    ...pick(settings, impersonal.top),
    input: pick(input, `${impersonal.input}${typeof input?.jumps === "string" ? " jumps" : ""}`),
    portfolio: pick(portfolio, impersonal.portfolio),
    ...impersonalTests(settings),
    lossAbove: lossesAreFractions(settings) ? settings.lossAbove : undefined,
    periods: datesOf(periods),
    models: models.length > 0 ? toSetting(models.map(unlabelled)) : undefined,
    sweep: axes.length > 0 ? axes : undefined,
  });
}

/** The holdings in the built-in lessons, which are no secret. */
const taught = Object.values(builtInLessons)
  .flatMap((lesson) => [lesson, ...(lesson.steps as (typeof lesson)[])])
  .map(({ settings }) => (settings as Settings | undefined)?.portfolio);

/** A sample's series are public, so there only holdings of the user's own making are private. */
function withSamplesHoldings(settings: Settings, sample: string): Settings {
  const { portfolio } = sampleById(sample)?.settings ?? {};
  const isPublic = (held?: Portfolio) => [undefined, portfolio, ...taught].some((known) => sameJson(known, held));
  // A benchmark is scaled to the holdings, so one series by itself tells nothing.
  const { alternatives = [], benchmark = {} } = settings;
  const plain = sameJson(Object.values(benchmark), [{ [seriesNamedIn({ benchmark })[0]]: 1 }]);
  const others = {
    alternatives: alternatives.every((copy) => isPublic(copy.portfolio)) ? settings.alternatives : undefined,
    benchmark: plain ? benchmark : undefined,
    lossAbove: isPublic(settings.portfolio) && lossesAreFractions(settings) ? settings.lossAbove : undefined,
  };
  const tests = impersonalTests(settings);
  if (isPublic(settings.portfolio)) return compact({ ...settings, ...others, limit: tests.limit });
  return compact({ ...settings, ...others, ...tests, portfolio });
}

/** The settings as they may leave. `sample` is the id of the built-in data that they are for, if they are for any. */
export function disclosed(settings: Settings, sample: string | undefined, consent: Consent = {}): Settings {
  if (consent.holdings) return settings;
  return sample ? withSamplesHoldings(settings, sample) : withoutNames(settings);
}

/** The same for the choices of a view, which may name a series or a curve. */
export function disclosedChoices<T extends object>(choices: T | undefined, consent: Consent): T | undefined {
  const places = Object.keys(choices ?? {}).filter((key) => key.startsWith("place-"));
  return consent.holdings ? choices : pick(choices, [impersonal.choices, ...places].join(" "));
}

function sizesIn({ value, weights = {}, shares = {}, positions = [] }: Portfolio = {}): string[] {
  return [
    ...(value === undefined ? [] : [`the value ${formatAmount(value)}`]),
    ...Object.entries(weights).map(([name, weight]) => `${name} ${Number(toPercent(weight).toPrecision(4))}%`),
    ...Object.entries(shares).map(([name, number]) => `${name} ${formatAmount(number)} shares`),
    ...positions.map(({ name, series, type, ...terms }) => {
      const size = terms.value ?? terms.shares ?? terms.quantity ?? terms.face ?? terms.amount;
      return `${name ?? series ?? type} ${formatAmount(Number(size ?? 0))}`;
    }),
  ];
}

function namesIn(settings: Settings): (string | undefined)[] {
  const { input, periods = [], portfolio, stress, sweep = [] } = settings;
  const readings = [input ?? {}, ...Object.values(input?.files ?? {})];
  const sized = Object.keys({ ...portfolio?.weights, ...portfolio?.shares });
  return [
    ...seriesNamedIn(settings).filter((name) => !sized.includes(name)),
    ...readings.flatMap((reading) =>
      [reading.columns ?? [], reading.sheet, reading.dateColumn, reading.tickerColumn].flat(),
    ),
    ...Object.keys({ ...input?.files, ...portfolio?.curves }),
    ...seriesAnsweredIn(settings),
    ...Object.entries(input?.match ?? {}).flat(),
    ...sweep.filter((axis) => !axis.series && !isImpersonalAxis(axis)).map(inWords),
    ...[...periods, ...(stress?.episodes ?? [])].map(({ label }) => label),
    ...modelsOf(settings).flatMap(ownWords),
  ];
}

/** What a tick would add to what is disclosed of these settings, in words for the user. */
export function secretsIn(settings: Settings, sample: string | undefined): string[] {
  if (sameJson(disclosed(settings, sample), settings)) return [];
  const { portfolio, alternatives = [], benchmark, limit } = settings;
  const held = [portfolio, ...alternatives.map((copy) => copy.portfolio), benchmark];
  const secrets = [
    ...held.flatMap(sizesIn),
    ...held.flatMap((each) =>
      [Object.values(each?.groups ?? {}), each?.positions?.map(({ group }) => group) ?? []].flat(),
    ),
    ...alternatives.map(({ label }) => label),
    limit?.amount && `the limit ${formatAmount(limit.amount)}`,
    ...(lossesAreFractions(settings) ? [] : (settings.lossAbove ?? []).map((loss) => `the loss ${formatAmount(loss)}`)),
    ...(sample ? [] : namesIn(settings)),
  ];
  return [...new Set(secrets.filter((secret): secret is string => Boolean(secret)))];
}
