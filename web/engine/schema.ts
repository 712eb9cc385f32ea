// Generated from the Go types by "go test ./internal/typescript -update". Do not edit.
// biome-ignore-all format: generated

/** Settings say what to compute. docs/settings.md describes each key. */
export interface Settings {
  version?: 1;
  input?: InputSettings;
  /** ISO dates, inclusive */
  from?: string;
  to?: string;
  returns?: "simple" | "log" | "change";
  portfolio?: Portfolio;
  /** confidence levels between 0.5 and 1 */
  levels?: number[];
  /** how many returns a forecast may see */
  window?: number | "all";
  /** returns before the first forecast, if more than the window */
  warmUp?: number;
  expanding?: boolean;
  /** rows between refits */
  refit?: number;
  /** in rows: days, for daily data */
  horizon?: number;
  scaling?: "auto" | "sqrt" | "drift" | "simulate" | "actual";
  overlap?: boolean;
  side?: "loss" | "gain" | "both";
  seed?: number;
  /** the p-value at or below which a backtest rejects a model */
  testSize?: number;
  /** the coverage of the intervals about the next VaR and ES, such as 0.9 */
  interval?: number;
  regime?: "all" | "normal" | "extreme";
  periods?: Period[];
  stress?: StressSettings;
  /** `lossAbove` asks for the chance of losing more than each of these in the next period, in the unit of the losses. */
  lossAbove?: number[];
  /** `alternatives` are changed copies of the holdings, to forecast beside them. */
  alternatives?: Alternative[];
  /** `benchmark` is what the holdings are measured against. It is scaled to their value. */
  benchmark?: Portfolio;
  limit?: Limit;
  /** names such as "garch/t", alone or with options */
  models?: (string | ModelSettings)[];
  /** what to vary, in every combination */
  sweep?: Record<string, unknown[]>[];
}

/** CalculatorProblem is one of three kinds, told by its keys. docs/calculator.md describes them. */
export interface CalculatorProblem {
  version?: number;
  levels?: number[];
  positions?: StatedPosition[];
  /** `correlation` is that of the positions' risk factors. */
  correlation?: (number | number[][]);
  per?: Per;
  daysPerYear?: number;
  /** in days */
  horizon?: number;
  distribution?: Distribution;
  nu?: number;
  days?: number;
  violations?: number;
  testSize?: number;
}

/** InputSettings is the "input" of the settings. Whatever is left out is detected. */
export interface InputSettings {
  kind?: "prices" | "returns" | "pnl";
  period?: "day" | "week" | "month" | "quarter" | "year";
  /** `resample` keeps the last price of each calendar week or month. */
  resample?: "week" | "month";
  columns?: string[];
  percent?: boolean;
  /** `losses` says that returns or P&L are written with losses positive. */
  losses?: boolean;
  sheet?: string;
  encoding?: string;
  separator?: string;
  decimal?: "point" | "comma";
  /** `headerRow` counts from 1; 0 is no header. */
  headerRow?: number;
  /** `dateColumn` and `tickerColumn` are headers; "" is none. */
  dateColumn?: string;
  tickerColumn?: string;
  dateOrder?: "ymd" | "dmy" | "mdy";
  /** `newestFirst` reverses a file without dates. */
  newestFirst?: boolean;
  /** `duplicates` is the rule for a date with different values. */
  duplicates?: "last" | "first" | "sum" | "refuse";
  skipUnreadable?: boolean;
  fillForward?: boolean;
  /** `join` takes the files as consecutive parts of the same series. */
  join?: boolean;
  /** `list` says what the numbers in a list of holdings are, if its header does not; "series" says it is no list. */
  list?: "shares" | "money" | "weights" | "series";
  /** `match` gives the series for a name in a list of holdings; "" leaves that holding out. */
  match?: Record<string, string>;
  /** `jumps` says whether jumps in the data are real. */
  jumps?: ("keep" | "adjust" | { series?: string; date?: string; row?: number; answer: "keep" | "adjust" }[]);
  /** `scale` multiplies the levels of a series, such as pence by 0.01. */
  scale?: Record<string, number>;
  /** `confirmed` lists, for a doubt, the series or positions that are right as the settings have them. */
  confirmed?: Partial<Record<"yield" | "currency" | "direction" | "role" | "strike" | "price" | "short", string[]>>;
  /** `files` overrules the keys above for one file, by its name. */
  files?: Record<string, FileSettings>;
}

/** Portfolio is Settings.portfolio: weights with an optional value, shares, or positions. */
export interface Portfolio {
  weights?: Record<string, number>;
  value?: number;
  rebalance?: "daily" | "never";
  shares?: Record<string, number>;
  /** `groups` gives the group of each series that is held by weight or in shares. A position names its own. */
  groups?: Record<string, string>;
  /** `currency` is that of the results, and of a position that names none. */
  currency?: string;
  rates?: Record<string, Rate>;
  curves?: Record<string, CurveTerms>;
  positions?: ({ type: string; name?: string; currency?: string; group?: string } & Record<string, string | number | undefined>)[];
  /** `ageing`, if false, lets no time pass for options and bonds. */
  ageing?: boolean;
  /** `daysPerYear` is how many rows make a year as they age, in place of the data's own number. */
  daysPerYear?: number;
}

/** A Period is a span of ISO dates, inclusive; an empty end is open. */
export interface Period {
  label?: string;
  from?: string;
  to?: string;
}

/** StressSettings are the user's own stress tests. */
export interface StressSettings {
  /**
   * `from` and `to`, inclusive ISO dates, replace the worst year as the
   * stressed period. An empty end is open.
   */
  from?: string;
  to?: string;
  /**
   * `shocks` are sudden moves by series or currency: -0.1 is a fall of 10%, or of
   * 0.1 under price changes. For a yield, 0.01 is a rise of one percentage point.
   */
  shocks?: Record<string, number>;
  /**
   * `parallel` is added to every yield. `twist` is added to each curve's longest
   * yield less its shortest, about the maturity midway between them.
   */
  parallel?: number;
  twist?: number;
  /** `volatility` is added to that of every option: 0.1 takes 20% to 30%. */
  volatility?: number;
  /** `spread` moves what is not shocked by its expectation, given the shocks. They may then name a series that is not held. */
  spread?: boolean;
  /** `episodes` are periods through which today's holdings are held. */
  episodes?: Period[];
}

/** An Alternative is what the user might hold instead. Weights without a value have that of the holdings. */
export interface Alternative {
  label?: string;
  portfolio?: Portfolio;
}

/** A Limit is the most VaR that the user allows, on the loss side. It has any of the first three. */
export interface Limit {
  /** in money */
  amount?: number;
  /** of the holdings' value: 0.2 is 20% */
  share?: number;
  /** to the VaR of the benchmark */
  ratio?: number;
  /** `level` and `horizon` are those of the VaR that it limits: 0.99 and 1 unless given. */
  level?: number;
  horizon?: number;
}

/** StatedPosition has outcomes, or else a volatility. With a delta it is an option, and with a duration a bond. */
export interface StatedPosition {
  name?: string;
  value?: number;
  /** `volatility` and `mean` are of the return; for an option its underlying's, and for a bond of the change in its yield. */
  volatility?: number;
  mean?: number;
  /** `price` is that of the underlying. `delta` and `gamma` are of the whole position, by one unit of that price. */
  price?: number;
  delta?: number;
  gamma?: number;
  /** `duration` is the modified one. */
  duration?: number;
  convexity?: number;
  /** `spread` is the mean of (ask − bid)/mid, and `spreadVolatility` its standard deviation. */
  spread?: number;
  spreadVolatility?: number;
  outcomes?: StatedOutcome[];
}

/** Per is the time that volatilities and means are stated for. */
export type Per = "day" | "year";

/** A Distribution is that of the risk factors' moves. */
export type Distribution = "normal" | "t" | "lognormal";

/** A Rate names the series that says what one unit of a currency is worth in that of the results. */
export interface Rate {
  series?: string;
  /** `inverse` says that the series is quoted the other way round. */
  inverse?: boolean;
}

/** CurveTerms are a yield curve as the settings give it. */
export interface CurveTerms {
  /** `yields` names the series, in percent, for each maturity in years. */
  yields?: Record<string, string>;
  /** `par` says that they are the yields of par bonds that pay twice a year, not zero rates. */
  par?: boolean;
}

/** StatedOutcome is a loss, negative for a gain, with its probability. */
export interface StatedOutcome {
  loss?: number;
  probability?: number;
}

/**
 * A Report is the result of a study. docs/report.md describes each key. The
 * keys are a contract with users' programs: add freely, and rename nothing.
 */
export interface Report {
  version: 1;
  settings: Settings & { window?: number };
  data: DataReport;
  /** `dates` are the first days of the periods tested; null without dates. */
  dates: string[] | null;
  loss: number[];
  diagnostics: Diagnostics;
  models: ModelReport[];
  comparisons?: Comparison[];
  /** `sweep` has every combination of the setting sweep. */
  sweep?: Combination[];
  /** `positions` are those of the settings, in their order, on the last day. */
  positions?: PositionReport[];
  /** `curves` are those that bonds are priced on. */
  curves?: CurveRisk[];
  /** `decomposition` is there for positions, and for more than one asset. */
  decomposition?: Decomposition;
  stress?: Stress;
  drawdown?: Drawdown;
  /** The rest are there if the settings ask for them, and are forecast by the recommended model. */
  groups?: GroupReport[];
  alternatives?: AlternativeReport[];
  benchmark?: BenchmarkReport;
  limit?: LimitReport;
}

/** Calculation holds the problem with its defaults filled in, and the figures at each level. */
export interface Calculation {
  version: number;
  kind: CalculationKind;
  problem: CalculatorProblem;
  levels: CalculatedLevel[];
  notes: Note[];
}

/**
 * A Problem is an error in the user's files or settings. Its message names the
 * cause, the place and the remedy. Any other error is a fault of the engine.
 */
export interface Problem {
  code: string;
  message: string;
  /** `setting` is the dotted path of the setting that is wrong or would help. */
  setting?: string;
  /** `choices` are values of `setting` that the page offers as answers. */
  choices?: Choice[];
  /** `spots` are the parts of a question about doubtful data, each with its own answers. */
  spots?: Spot[];
}

/** A Test is the outcome of one hypothesis test. */
export interface Test {
  statistic: Figure;
  /** `p` is the test's textbook p-value, which for most is asymptotic. */
  p: Figure;
  /** `df` is the degrees of freedom behind `p`, if it has any. */
  df?: number;
  /**
   * `finiteP` stands beside a `p` that is asymptotic or covers one of two sides. It
   * holds for this number of days, and can be set against the test size.
   */
  finiteP?: Figure;
  /** `draws` is the number of simulations behind the deciding p-value; 0 if there were none. */
  draws?: number;
  verdict: Verdict;
  /** `reason` says why the verdict is Untested. */
  reason?: string;
  /** `note` tells of an assumption made or of days left out. */
  note?: string;
}

/** A DataReport describes the returns, after cleaning and aligning. */
export interface DataReport {
  assets: string[];
  kind: "prices" | "returns" | "pnl";
  /** of losses: "money" or "return" */
  unit: "money" | "return";
  /** what one row spans */
  period: "day" | "week" | "month" | "quarter" | "year";
  /** of losses, if positions name one */
  currency?: string;
  observations: number;
  first: string | null;
  last: string | null;
  /** `notes` are those on the files, the holdings, the settings and each model. */
  notes: Note[];
}

/** Diagnostics adds tests of normality and of dependence to the moments. */
export interface Diagnostics {
  jarqueBera: Statistic;
  ljungBox: Statistic;
  ljungBoxSquared: Statistic;
  archLM: Statistic;
  count: number;
  mean: Figure;
  /** n − 1 in the denominator */
  sd: Figure;
  min: Figure;
  max: Figure;
  /**
   * `skewness` is m₃/m₂^1.5 and `kurtosis` m₄/m₂², which is 3 for a normal
   * distribution. The central moments have n in the denominator.
   */
  skewness: Figure;
  kurtosis: Figure;
  /** `reason` says why some of the figures are undefined. */
  reason?: string;
}

/** A ModelReport holds one model's forecasts and tests. */
export interface ModelReport {
  model: string;
  label: string;
  /** `fit` is that of the first side, and `gainFit` that of the gain side under side "both". */
  fit?: Fit;
  gainFit?: Fit;
  /** `chances` answer the setting lossAbove on the first side, and `gainChances` on the gain side under side "both". */
  chances?: Chance[];
  gainChances?: Chance[];
  /** `members` are those that a blend averages for the next period. */
  members?: MemberReport[];
  logLikelihoods?: Figure[];
  /** `logLikelihoodsReason` says why some are undefined. */
  logLikelihoodsReason?: string;
  /** `fallbacks` counts the forecasts, tomorrow's included, whose fit failed and was replaced. */
  fallbacks: number;
  /** `fallbackDays` index the Report's loss; its length stands for tomorrow. */
  fallbackDays: number[];
  /** `levels` holds each level of the loss side, then each of the gain side, as far as they were asked for. */
  levels: LevelReport[];
  /** `tests` span the levels of the first side, and `gainTests` those of the gain side under side "both". */
  tests: JointTests;
  gainTests?: JointTests;
  /** `basel` is there when the data is daily and one-day losses were forecast at 99%. */
  basel?: Capital;
}

/** Comparison ranks the models at one level, on one side. */
export interface Comparison {
  level: number;
  side: Side;
  /** `models` are in the order given. */
  models: Standing[];
  /** `reason` says why the ranks should not be relied on, if so. */
  reason?: string;
  /** `summary` is the ranking in plain sentences. */
  summary: string[];
  recommended: Recommendation;
}

/** A Combination is the result of one Variant. */
export interface Combination {
  /** `at` has the value of each axis. */
  at: Record<string, unknown>;
  /** `data` and `window` are those of the combination's own run. */
  data?: DataReport;
  window?: number;
  /** `models` are as in the Report, without the day-by-day lists. */
  models: (Omit<ModelReport, "levels"> & { levels: Omit<LevelReport, "var" | "es">[] })[];
  /** `reason` says why there are none. */
  reason?: string;
}

/** A PositionReport is one position on one day. Its figures are in the currency of the results. */
export interface PositionReport {
  name: string;
  value: Figure;
  /** `volatility` is the one that an option is priced at. */
  volatility?: Figure;
  /** `delta` and `gamma` are the first two derivatives of the value by the underlying's price. */
  delta?: Figure;
  gamma?: Figure;
  /** `vega`, `theta` and `rho` are its derivatives by the volatility, the years that pass and the interest rate. */
  vega?: Figure;
  theta?: Figure;
  rho?: Figure;
  /** `duration` is −V′/V and `convexity` V″/V, by a parallel shift of the curve. `dv01` is −V′/10,000. */
  duration?: Figure;
  convexity?: Figure;
  dv01?: Figure;
}

/** A CurveRisk is the last day's exposure to one yield curve. */
export interface CurveRisk {
  name: string;
  points: CurvePoint[];
  /** `sigma` is the standard deviation of the gains from the curve, by its DV01s and the sample covariance. */
  sigma: number;
  /** `components` are the first three principal components of the changes in the yields, as far as there are any. */
  components: PrincipalComponent[];
}

/** A Decomposition divides tomorrow's risk among the assets, or among the positions. */
export interface Decomposition {
  /** `assets` and `exposures` are in the order of each Breakdown's `assets`. */
  assets: string[];
  exposures: number[];
  days: number;
  levels: DecomposedLevel[];
  /** `factors` divides the same risk of a book of positions among the risk factors. */
  factors?: Decomposition;
}

/** Stress is what today's holdings would lose in bad times. */
export interface Stress {
  /** `chosen` is true if the user picked the stressed period. */
  chosen: boolean;
  levels: Stressed[];
  worstDays: Replay[];
  /** `episodes` are those of the settings, and `crises` the well-known ones that the data cover. */
  episodes?: Episode[];
  crises: Episode[];
  /** `period` is the user's stressed period as an episode. */
  period?: Episode;
  shock?: Shock;
  notes?: Note[];
}

/** A Drawdown is the deepest fall of the holdings from an earlier peak. */
export interface Drawdown {
  /** `max` is the fall as a fraction of the peak. Holdings without a value to take it of have a `loss` in money, and the `reason`. */
  max: Figure;
  loss?: number;
  reason?: string;
  /** The closes of the peak, of the trough, and of the first day back at the peak, if there has been one. */
  peak: string;
  trough: string;
  recovered: string | null;
}

/** A GroupReport is the part that some of the holdings have in the risk. */
export interface GroupReport {
  name: string;
  /** `value` is their net value, or their share of it. It is null under price changes and for profit and loss. */
  value: Figure;
  levels: GroupLevel[];
}

/** An AlternativeReport is the forecast for other holdings. */
export interface AlternativeReport {
  label: string;
  /** as in DataReport */
  unit: string;
  levels: AlternativeLevel[];
}

/** A BenchmarkReport sets the holdings against the benchmark, which is scaled to their value. */
export interface BenchmarkReport {
  /** `beta` and `trackingError` are from the last window. The tracking error is a fraction, a year. */
  beta: Figure;
  trackingError: Figure;
  levels: BenchmarkLevel[];
  /** `reason` says why a figure is undefined. */
  reason?: string;
}

/** A LimitReport follows the VaR that a limit is on, from day to day. */
export interface LimitReport {
  level: number;
  horizon: number;
  /** VaR is there for a limit on the amount or the share, and `ratio` for one on the ratio to the benchmark. */
  var?: Monitor;
  ratio?: Monitor;
  /** `reason` says why one of them is missing. */
  reason?: string;
}

/** CalculationKind is one of the three kinds of Problem. */
export type CalculationKind = "volatilities" | "outcomes" | "count";

/** CalculatedLevel has the keys of LevelRisk, or for a count those of LevelCount. */
export interface CalculatedLevel {
  level: number;
  /** `benefit` is the sum of the stand-alone figures less those of the whole. */
  benefit?: Risk;
  positions?: PositionRisk[];
  /** `stdError` is the sampling error, where the figures are simulated. */
  stdError?: Risk;
  /** `liquidity` is there if a position has a spread. */
  liquidity?: Liquidity;
  var?: number;
  es?: number;
  expected?: number;
  /** `zone` is empty when the days are too few for a verdict. */
  zone?: Zone;
  band?: Band;
  tests?: CountTests;
  /** `byChiSquared` is the verdict that a textbook gives Kupiec's test, from its asymptotic p-value. */
  byChiSquared?: Verdict;
  /** `misses` are the chances of not catching a model that is violated too often. */
  misses?: Miss[];
}

/**
 * A Note reports a guess, a fallback or an oddity. Code is stable, for
 * programs; Message is for people.
 */
export interface Note {
  code: string;
  message: string;
  severity: Severity;
  /** `setting` and `choices` are as in a Problem: what would correct the guess. */
  setting?: string;
  choices?: Choice[];
  /** `model` is the index of the model that the note is about, if it is about one. */
  model?: number;
}

/** A Choice is one answer to a Problem or a Note. */
export interface Choice {
  label: string;
  value: unknown;
}

/** A Spot is one thing in the data or the holdings that would change the figures, and that only the user can settle. */
export interface Spot {
  code: string;
  message: string;
  /** `chart` shows the place, if it is one in a series. */
  chart?: Sketch;
  answers: Answer[];
}

/** A Verdict is what a test, or a backtest as a whole, concludes. */
export type Verdict = "pass" | "reject" | "untested";

/** Statistic has an asymptotic chi-squared p-value, or a reason why it has none. */
export interface Statistic {
  lags?: number;
  statistic: Figure;
  p: Figure;
  reason?: string;
}

/** A Fit describes the estimates behind tomorrow's forecast, in the unit of the returns. */
export interface Fit {
  /** `names` gives the order of the parameters. */
  names: string[];
  params: Record<string, Figure>;
  stdErrors: Record<string, Figure>;
  robustStdErrors: Record<string, Figure>;
  persistence: Figure;
  /** in days */
  halfLife: Figure;
  longRunVolatility: Figure;
  /** `volatilityAhead` is the expected volatility of each of the next 250 days. */
  volatilityAhead: Figure[] | null;
  /** `returnLevels` are there for block maxima under a constant volatility. */
  returnLevels?: ReturnLevel[];
  /** `factors` is there for a factor model. */
  factors?: FactorRisk;
  /** `reasons` says why a figure is undefined: by its key here, or for standard errors by the parameter's name. */
  reasons?: Record<string, string>;
  /** estimated, in closed form or not */
  parameters: number;
  logLikelihood: Figure;
  aic: Figure;
  bic: Figure;
}

/** A Chance is that of losing more than Loss in the next period, or on the gain side of gaining more. */
export interface Chance {
  loss: number;
  probability: Figure;
  /** `reason` says why it is undefined, 0, or rough. */
  reason?: string;
}

/** A MemberReport is one of the forecasts in a blend. */
export interface MemberReport {
  model: string;
  label: string;
  /** `window` is the number of returns that it sees. */
  window: number;
  fit: Fit | null;
  gainFit?: Fit;
}

/** A LevelReport holds one model's figures at one level, on one side. */
export interface LevelReport {
  level: number;
  side: Side;
  var: Figure[];
  es: Figure[];
  /** `esReason` says why ES is undefined on some days. */
  esReason?: string;
  next: Next;
  /** `fit` is there for a model that is fitted for each level. */
  fit?: LevelFit;
  days: number;
  violations: number;
  expected: number;
  /** `violations` / `expected` */
  ratio: Figure;
  band: Band;
  /** `zone` is the traffic light on all the days. It is empty when the `verdict` is Untested. */
  zone: Zone;
  /** `verdict` rejects when a test of the number or the independence of the violations does. */
  verdict: Verdict;
  /** `fault` is the chief cause of a rejection. */
  fault?: Fault;
  /** `finding` gives the verdict in a sentence, or the reason why there is none. */
  finding: string;
  /** `esVerdict`, `esFault` and `esFinding` are the same for the tests of ES, taken together. */
  esVerdict: Verdict;
  esFault?: Fault;
  esFinding: string;
  /** `esTestSize` is the p-value at which one test of the ES decides that verdict. */
  esTestSize?: number;
  /** `doubts` are the keys of the further tests of VaR that reject at a fifth of the test size. */
  doubts: TestName[];
  transitions: number[][];
  meanVar: Figure;
  /** n in the denominator */
  sdVar: Figure;
  maxVar: Figure;
  /** `meanEs`, `sdEs` and `maxEs` are the same for the ES, if it is defined on every day. */
  meanEs: Figure;
  sdEs: Figure;
  maxEs: Figure;
  /** `quantileLoss` is the mean of the score that ranks the models. */
  quantileLoss: Figure;
  tests: Tests;
}

/** Capital sums up what the Basel rules would have asked of a model. */
export interface Capital {
  /** `rules` is the year of the rules behind every figure outside `rules2019`. */
  rules: number;
  /**
   * `violations`, `zone` and `multiplier` are those of the last 250 days. Fewer days
   * earn no green `zone`.
   */
  violations: number;
  zone: Zone;
  multiplier: Figure;
  /** `last`, `mean` and `max` describe the daily charge. */
  last: Figure;
  mean: Figure;
  max: Figure;
  /**
   * `breaches` counts the days whose charge the following 10-day loss exceeded,
   * out of the `periods` days that have both.
   */
  breaches: number;
  periods: number;
  /** `worstUse` is the largest ratio of a 10-day loss to a positive charge. */
  worstUse: Figure;
  /** `reason` says why figures are undefined, or rest on too few days. */
  reason?: string;
  rules2019: Rules2019;
}

/** A Standing is one model's place in a Comparison. */
export interface Standing {
  label: string;
  /** `rank` counts from 1, by mean quantile loss. Of models that tie, the one given first ranks first. */
  rank: number;
  quantileLoss: Score;
  fisslerZiegelLoss: Score;
}

/** A Recommendation is the model whose figures to quote. */
export interface Recommendation {
  /** `model` is an index into the models compared. */
  model: number;
  var: Figure;
  es: Figure;
  /** `reason` says in whole sentences why this model, and what speaks against it. */
  reason: string;
  /** `others` is absent unless another model has figures without a warning. */
  others?: Spread;
}

/** A CurvePoint is one maturity of a curve. */
export interface CurvePoint {
  years: number;
  series: string;
  /** `yield` is the last one, as a fraction. */
  yield: number;
  /** `dv01` is what the book loses if this yield alone rises by a basis point. */
  dv01: number;
}

/** A PrincipalComponent is one way in which a curve moves, uncorrelated with the others. */
export interface PrincipalComponent {
  /** `loadings` are by point and of unit length, with the last not negative. */
  loadings: number[];
  /** `sigma` is the standard deviation of the component, and `gain` what the book gains when it moves by that. */
  sigma: number;
  gain: number;
  /** `varianceShare` is its share of the summed variances of the yields' changes. */
  varianceShare: Figure;
  /** `varShare` is the normal VaR from this component and those before it, over that from all, without means. */
  varShare: Figure;
}

/** DecomposedLevel holds the breakdowns at one confidence level, on one side. */
export interface DecomposedLevel {
  level: number;
  side: Side;
  /** `recommended` divides the forecast of the recommended model, if it has one. */
  recommended?: Breakdown;
  /** `parametric` has normal shocks; `historical` is that of constant/empirical. Both are for one day. */
  parametric: Breakdown;
  historical: Breakdown;
  /** `day` is the past day that sets the historical VaR. */
  day: string;
}

/** Stressed is the historical VaR and ES of today's holdings over a period. */
export interface Stressed {
  level: number;
  from: string;
  to: string;
  days: number;
  var: Figure;
  es: Figure;
}

/** A Replay is a past day's returns applied to today's holdings. */
export interface Replay {
  date: string;
  loss: number;
  /** `asset` is the asset or position that lost the most that day, namely `assetLoss`. */
  asset: string;
  assetLoss: number;
}

/** An Episode is what today's holdings lose if they are bought at one close and held to a later one. */
export interface Episode {
  label: string;
  /** `from` and `to` are the closes used: the last on or before each date that was asked for. */
  from: string;
  to: string;
  loss: Figure;
  /** `asset` is the asset or position that loses the most, namely `assetLoss`. */
  asset?: string;
  assetLoss?: number;
  /** `reason` says why there is no loss. */
  reason?: string;
}

/** A Shock is the outcome of the user's moves, all at once. What is not moved stands still, unless the shocks spread. */
export interface Shock {
  loss: number;
  /** `assets` are the assets or risk factors that were moved. */
  assets: ShockedAsset[];
  /** `volatilityLoss` is what the shock to the options' volatility would cost by itself. */
  volatilityLoss?: number;
  /** `positions` are those of a book of positions. Their losses add up to `loss`. */
  positions?: ShockedPosition[];
}

/** A GroupLevel holds a group's figures at one level, on one side. */
export interface GroupLevel {
  /** `standAlone` is the forecast for the group by itself. `component` is its part in that for all the holdings. */
  standAlone: AttributionRisk;
  component: AttributionRisk;
  level: number;
  side: string;
  reason?: string;
}

/** An AlternativeLevel holds their figures at one level, on one side. */
export interface AlternativeLevel {
  warnings: Note[];
  level: number;
  side: string;
  reason?: string;
  var: Figure;
  es: Figure;
}

/** A BenchmarkLevel holds its figures at one level, on one side. */
export interface BenchmarkLevel {
  /** VaR is the benchmark's, and `ratio` that of the holdings over it. */
  var: Figure;
  ratio: Figure;
  /** `activeVar` is that of the holdings less the benchmark. */
  activeVar: Figure;
  level: number;
  side: string;
  reason?: string;
}

/** A Monitor sets one figure against its limit. */
export interface Monitor {
  /** `next` is the figure for the period after the data, and `limit` what is allowed then. */
  next: Figure;
  limit: Figure;
  breached: boolean;
  /** `breaches` counts the forecasts above the limit, out of `days`. Both include the next one. */
  days: number;
  breaches: number;
  /** `lastBreach` is the day of the latest. */
  lastBreach: string | null;
}

/** Risk is a VaR with its ES. */
export interface Risk {
  var: number;
  es: number;
}

/** PositionRisk is one position's risk alone, and its part of the whole's. The components add up to that. */
export interface PositionRisk {
  name: string;
  standAlone: Risk;
  component?: Risk;
}

/** Liquidity is the cost of selling out when the spreads are as wide as the level allows, and the VaR with that cost. */
export interface Liquidity {
  cost: number;
  var: number;
}

/**
 * A Zone is a colour of the Basel traffic light. It is empty, and null in JSON,
 * when the days allow no verdict.
 */
export type Zone = "green" | "yellow" | "red" | null;

/**
 * A Band is the range of counts that the exact binomial test accepts, with half
 * the test size left in each tail.
 */
export interface Band {
  low: number;
  high: number;
}

/** CountTests are those that need only the count. */
export interface CountTests {
  kupiec: Test;
  binomial: Test;
}

/** A Miss is the chance that a model whose true rate of violations is Rate is not rejected by Kupiec's test, and that it is in the green zone. */
export interface Miss {
  rate: number;
  kupiec: number;
  green: number;
}

/** Severity says whether a note gives cause to doubt the figures. */
export type Severity = "info" | "warning";

/** A Sketch is a small chart of a series. */
export interface Sketch {
  name: string;
  /** `heights` are evenly spaced in time, from 0 at the lowest value to 100 at the highest. */
  heights: number[];
  lowest: Extreme;
  highest: Extreme;
  /** `percent` says that the values are returns, to be shown in percent. */
  percent?: boolean;
  /** `mark` is the index of the height that a question is about. */
  mark?: number;
}

/** An Answer settles a Spot by giving a setting a value. That value includes the answers given before. */
export interface Answer {
  label: string;
  setting: string;
  value: unknown;
}

/** A ReturnLevel is the loss of one day that is passed once in so many years, in the unit of the losses. */
export interface ReturnLevel {
  years: number;
  loss: Figure;
}

/** A FactorRisk splits the variance of the holdings' return under a factor model. */
export interface FactorRisk {
  /** `common` is the volatility that the factors cause, and `specific` the rest. Their squares add up to the variance. */
  common: number;
  specific: number;
  /** `commonShare` is the factors' share of the variance. */
  commonShare: Figure;
  factors: FactorShare[];
  assets: AssetShare[];
  /**
   * `explained` is each principal component's share of the assets' total variance, for at least the first ten.
   * It is left out where the factors are named.
   */
  explained?: Figure[];
  /** `reason` says why a share is null. */
  reason?: string;
}

/** Next is the forecast for the period after the data. */
export interface Next {
  var: Figure;
  es: Figure;
  /** The sampling errors of a simulated forecast. */
  varStdError?: Figure;
  esStdError?: Figure;
  /** `reason` says why a figure is undefined. */
  reason?: string;
  /** `warnings` are the reasons to distrust this forecast. */
  warnings: Note[];
  varInterval?: Interval | null;
  esInterval?: Interval | null;
  /** `intervalReason` says why an interval, or one end of it, is undefined. */
  intervalReason?: string;
}

/** A LevelFit describes the estimates behind tomorrow's forecast of a model that is fitted for each level. */
export interface LevelFit {
  /** `names` gives the order of the parameters. */
  names: string[];
  params: Record<string, Figure>;
  /** `objective` is the window's summed quantile loss, in the unit of the returns. */
  objective: Figure;
}

/** A Fault is a way for a forecast to fail. Its value is a key of the Report. */
export type Fault = "too many" | "too few" | "clustered" | "too even" | "rate and timing" | "too low" | "too high" | "tail clustered";

/**
 * Rules2019 is what those rules make of the last 250 days. It holds no charge:
 * that rests on a stressed ES with liquidity horizons, which these forecasts are not.
 */
export interface Rules2019 {
  multiplier: Figure;
  /** `violations975` is undefined without forecasts at 97.5%. */
  violations975: Figure;
  /** `desk` rejects when a trading desk would lose the use of its model. */
  desk: Verdict;
  /** `reason` says why `desk` is Untested, or a figure undefined. */
  reason?: string;
}

/** A Score is a model's result under one loss function; lower is better. */
export interface Score {
  mean: Figure;
  /** `best` marks the model with the lowest `mean`. */
  best: boolean;
  /** `dieboldMariano` tests the model against the best. */
  dieboldMariano: Test;
  /**
   * `confidenceSetP` is the p-value in the model confidence set, and `inConfidenceSet` says that it
   * exceeds the test size.
   */
  confidenceSetP: Figure;
  inConfidenceSet: boolean;
  /** `reason` says why `mean` or `confidenceSetP` is undefined. */
  reason?: string;
}

/** A Spread is how far the figures of several models lie apart. */
export interface Spread {
  models: number;
  var: Range;
  es: Range;
}

/** A Breakdown divides a portfolio's risk among its assets. */
export interface Breakdown {
  total: AttributionRisk;
  /** `undiversified` is the sum of the stand-alone figures. */
  undiversified: AttributionRisk;
  /** `benefit` is `undiversified` less `total`. An empirical VaR can make it negative. */
  benefit: AttributionRisk;
  assets: Contribution[];
}

/** A ShockedAsset is one move, and what it would cost by itself. */
export interface ShockedAsset {
  asset: string;
  exposure: number;
  move: number;
  loss: number;
  /** `spread` says that the move is the expected one, and not the user's. */
  spread?: boolean;
}

/** A ShockedPosition is what one position loses under all the moves. */
export interface ShockedPosition {
  name: string;
  loss: number;
}

/** AttributionRisk pairs a VaR with an ES, or a part of one with the same part of the other. */
export interface AttributionRisk {
  var: Figure;
  es: Figure;
}

/** An Extreme is the lowest or highest value of a series. */
export interface Extreme {
  value: number;
  date?: string;
}

/** A FactorShare is what one factor does to the holdings. */
export interface FactorShare {
  name: string;
  volatility: number;
  /** of the holdings */
  beta: number;
  /** with the holdings */
  covariance: number;
  /** `share` is its part of the holdings' variance, with half of its covariance with each other factor. */
  share: Figure;
}

/** An AssetShare is what the factors do to one asset. */
export interface AssetShare {
  name: string;
  betas: number[];
  /** a volatility */
  specific: number;
  /** of its variance */
  commonShare: Figure;
}

/** An Interval holds the true figure with the coverage that was asked for. */
export interface Interval {
  low: Figure;
  high: Figure;
  /** `method` follows "The interval is". */
  method: string;
}

/** A Range runs from the lowest figure to the highest. */
export interface Range {
  low: Figure;
  high: Figure;
}

/** A Contribution is one asset's part in the portfolio's risk. */
export interface Contribution {
  /** `marginal` is the derivative of the total by the asset's exposure. */
  marginal: AttributionRisk;
  /** `component` is exposure × marginal. The components add up to the total. */
  component: AttributionRisk;
  /** `incremental` is the total less the total without the asset. */
  incremental: AttributionRisk;
  /** `standAlone` is the risk of the asset's position by itself. */
  standAlone: AttributionRisk;
  /** `bestHedge` is there in the parametric breakdown. */
  bestHedge?: BestHedge;
}

/** A BestHedge is the change in one exposure that leaves the least variance, and the VaR after it. */
export interface BestHedge {
  trade: Figure;
  var: Figure;
}

/** A model with its options. */
export interface ModelSettings {
  /** A name such as "garch/t". */
  model: string;
  /** The expected return. Removed also takes it out of each past return. Auto is the ARMA order with the best BIC on the first window. */
  mean?: { ar?: number; ma?: number } | "zero" | "constant" | "removed" | "auto";
  /** Parameters that are stated and not fitted. They are for returns as fractions, so 0.01 is 1%. */
  params?: Record<string, number>;
  /** Simulated paths a forecast, for Monte Carlo and for simulated horizons. Where options or bonds make every model simulate, all but the blend take 2,000. */
  paths?: number;
  /** If off, the stand-alone VaRs of the assets or positions are added up. */
  diversified?: boolean;
  /** How positions are valued in a scenario: repriced in full, by their first derivatives, or by their first and second. */
  valuation?: "full" | "delta" | "delta-gamma";
  /** A shorter moving window for this model, tested on the same days as the rest. */
  window?: number;
  /** The name shown in tables and charts. */
  label?: string;
  /** Smaller means heavier tails. Unless given, t, skewed t and the t copula fit it, and Monte Carlo draws normal returns. */
  nu?: number | "fit";
  /** Whether the t keeps the mean and the volatility, as in the textbooks, or has its location and scale fitted together with ν. */
  scale?: "sample" | "fit";
  /** 2 is normal and 1 is Laplace; smaller means heavier tails. It is fitted unless given. */
  shape?: number | "fit";
  /** Shrinks a skewness and a kurtosis with which the expansion would not rise with the level. If off, the plain formula is used, with a warning. */
  shrink?: boolean;
  /** Which ordered loss is the VaR: of 1,000 at 99%, the 11th largest, between the two, or the 10th. Extended adds a Pareto tail beyond the worst loss, with the weight of one more day. */
  quantile?: "lower" | "interpolated" | "conservative" | "extended";
  /** Each day of age multiplies an observation's weight by this. */
  decay?: number;
  /** Draw this many resamples instead of taking their exact limit. */
  resamples?: number;
  /** The share of the window that lies in the fitted tail. */
  tail?: number;
  /** The number of losses in the fitted tail, instead of a fraction. */
  exceedances?: number;
  /** A fixed start of the tail: a loss under constant volatility, and else a number of standard deviations. */
  threshold?: number;
  /** The rows in a block, of which only the largest loss is used. The window must hold ten blocks. */
  block?: number;
  /** The weight that yesterday's variance keeps. */
  lambda?: number | "fit";
  /** How many past shocks enter the volatility. */
  p?: number;
  /** How many past variances enter the volatility; 0 is pure ARCH. */
  q?: number;
  /** A number of principal components, or the series that the assets are regressed on. They need not be held. */
  factors?: number | string[];
  /** Under the t the assets crash together more often than under the Gaussian, at the same correlation. */
  family?: "gaussian" | "t";
  /** The distribution of each asset by itself. A series that is given none has the t. */
  margins?: Record<string, string> | "normal" | "t" | "empirical";
  /** If on, each asset has a GARCH(1,1), and the margins and the copula are those of its residuals. */
  filtered?: boolean;
  /** The most earlier rows that the blend's own members see. Unless given it is 2,500, or the window if you set one. */
  history?: number;
  /** The models to average in place of the blend's own. Each runs as it would alone. */
  of?: (string | ModelSettings)[];
  /** For each level, the column that holds the VaR forecast for its own row. */
  var?: Record<string, string>;
  /** For each level, the column that holds the ES forecast for its own row. */
  es?: Record<string, string>;
  /** How yesterday's return moves the VaR: by one slope for gains and one for losses, by its size, or by its square as in GARCH. */
  form?: "asymmetric" | "symmetric" | "indirect";
}

/** The keys that can differ from file to file. */
export type FileSettings = Omit<InputSettings, "kind" | "period" | "resample" | "fillForward" | "join" | "jumps" | "scale" | "confirmed" | "match" | "files">;

/** A figure that is not defined is null, with a reason beside it. */
export type Figure = number | null;

export type Side = "loss" | "gain";

export type TestName = keyof LevelReport["tests"];

/** The tests of one level. */
export interface Tests {
  /** Could chance give this many violations, or this few? */
  binomial: Test;
  /** Is the share of violations the promised one? */
  kupiec: Test;
  /** Is a violation as likely after a violation as after a quiet day? */
  independence: Test;
  /** Are the violations both as frequent as promised and independent? */
  conditional: Test;
  /** Did the first violation come about when it should? */
  firstFailure: Test;
  /** Is a violation as likely soon after the last one as long after it? */
  duration: Test;
  /** Are the violations unpredictable from the last four days and the VaR itself? */
  dq: Test;
  /** Taking number and size together, did the violations cost no more than the ES promised? */
  acerbiSzekelyUnconditional: Test;
  /** Were the violations no larger than the forecast tail allows? */
  acerbiSzekelyConditional: Test;
  /** On the violation days, did the average loss stay within the ES? */
  mcNeilFrey: Test;
  /** Did losses reach as far into the forecast tail as they should, on average? */
  duEscancianoUnconditional: Test;
  /** Are losses in the tail unrelated to those of the last five days? */
  duEscancianoConditional: Test;
}

/** The tests of a model that span its levels. */
export interface JointTests {
  /** Do the right shares of losses fall between the VaRs of all the levels? */
  multilevel: Test;
  /** Do the outcomes look like independent draws from the forecast distributions? */
  berkowitz: Test;
}
