
/**
 * Forecasts and backtests VaR and ES from files of prices, returns or P&L. Rejects with an {@link InputError}
 * for a mistake in the files or settings, and with an error named "AbortError" when cancelled.
 */
export declare function analyze(files: InputFile[], settings?: Settings, options?: AnalyzeOptions): Promise<Report>;

/** A mistake in the files or settings. The message names the cause, the place and the remedy. */
export declare class InputError extends Error {
  constructor(problem: { code: string; message: string });
  /** Stable, for programs. */
  readonly code: string;
  /** The dotted path of the setting that is wrong or would help. */
  readonly setting?: string;
  /** Values of `setting` to offer as answers. */
  readonly choices?: { label: string; value: unknown }[];
}

export declare const version: string;

/** The public types. docs/settings.md describes each setting, and docs/api.md the functions. */

export interface InputFile {
  name: string;
  data: Uint8Array | string;
}

export interface AnalyzeOptions {
  /** Aborting rejects at once with an AbortError. */
  signal?: AbortSignal;
  /** The share of the work that is done, rising from 0 to 1. */
  onProgress?: (fraction: number) => void;
  /** Something the user should know, such as that a worker was replaced. */
  onNotice?: (text: string) => void;
  /** By default as many as there are cores, and at most 4. The Report does not depend on it. */
  workers?: number;
}

export interface Settings {
  version?: 1;
  input?: InputSettings;
  /** ISO dates, inclusive. */
  from?: string;
  to?: string;
  returns?: "simple" | "log" | "change";
  portfolio?: Portfolio;
  /** Confidence levels between 0.5 and 1. */
  levels?: number[];
  /** How many returns a forecast may see. */
  window?: number;
  expanding?: boolean;
  /** Days between refits. */
  refit?: number;
  /** In days. */
  horizon?: number;
  scaling?: "sqrt" | "simulate";
  overlap?: boolean;
  side?: "loss" | "gain" | "both";
  seed?: number;
  /** The p-value below which a backtest rejects a model. */
  testSize?: number;
  regime?: "all" | "normal" | "extreme";
  periods?: { label?: string; from?: string; to?: string }[];
  stress?: { from?: string; to?: string; shocks?: Record<string, number> };
  /** Names such as "garch/t", alone or with options. */
  models?: (string | ModelSettings)[];
}

/** How the files are read. Whatever is left out is detected; docs/files.md has the rules. */
export interface InputSettings extends FileSettings {
  kind?: "prices" | "returns" | "pnl";
  fillForward?: boolean;
  /** Takes the files as consecutive parts of the same series. */
  join?: boolean;
  /** Overrules the other keys for one file, by its name. */
  files?: Record<string, FileSettings>;
}

export interface FileSettings {
  columns?: string[];
  percent?: boolean;
  /** Returns or P&L are written with losses positive. */
  losses?: boolean;
  sheet?: string;
  encoding?: string;
  separator?: string;
  decimal?: "point" | "comma";
  /** Counted from 1; 0 is no header. */
  headerRow?: number;
  dateColumn?: string;
  tickerColumn?: string;
  dateOrder?: "ymd" | "dmy" | "mdy";
  newestFirst?: boolean;
  duplicates?: "last" | "first" | "sum" | "refuse";
  skipUnreadable?: boolean;
}

export interface Portfolio {
  weights?: Record<string, number>;
  value?: number;
  rebalance?: "daily" | "never";
  shares?: Record<string, number>;
}

export interface ModelSettings {
  model: string;
  label?: string;
  window?: number;
  mean?: "zero" | "constant" | "auto" | { ar?: number; ma?: number };
  p?: number;
  q?: number;
  lambda?: number | "fit";
  nu?: number | "fit";
  quantile?: "lower" | "interpolated" | "conservative";
  decay?: number;
  resamples?: number;
  paths?: number;
  tail?: number;
  exceedances?: number;
  threshold?: number;
  diversified?: boolean;
  /** For the model "given": column names by level, as {"0.99": "VaR99"}. */
  var?: Record<string, string>;
  es?: Record<string, string>;
}

/** The public types of the result. docs/report.md describes each key. */

/** A figure that is not defined is null, with a reason beside it. */
export type Figure = number | null;

export type Side = "loss" | "gain";
export type Zone = "green" | "yellow" | "red" | null;
export type Verdict = "pass" | "reject" | "untested";

export interface Report {
  version: 1;
  /** Resolved: running these again gives this Report, byte for byte. */
  settings: Settings;
  data: {
    assets: string[];
    kind: "prices" | "returns" | "pnl";
    /** Of losses, VaR and ES. */
    unit: "money" | "return";
    observations: number;
    first: string | null;
    last: string | null;
    notes: Note[];
  };
  /** The forecast days, or null if the files have no dates, and what was lost on each. */
  dates: string[] | null;
  loss: number[];
  diagnostics: Diagnostics;
  /** In the order asked. */
  models: ModelReport[];
  comparisons?: Comparison[];
  decomposition?: Decomposition;
  stress?: Stress;
}

export interface Note {
  code: string;
  message: string;
}

export interface Statistic {
  statistic: Figure;
  p: Figure;
  reason?: string;
}

export interface Diagnostics extends Record<"mean" | "sd" | "min" | "max" | "skewness" | "kurtosis", Figure> {
  count: number;
  jarqueBera: Statistic;
  ljungBox: Statistic & { lags?: number };
  ljungBoxSquared: Statistic & { lags?: number };
  archLM: Statistic & { lags?: number };
  reason?: string;
}

export interface Test extends Statistic {
  df?: number;
  /** The exact or simulated p-value. Where there is one, the verdict rests on it. */
  finiteP?: Figure;
  draws?: number;
  verdict: Verdict;
  note?: string;
}

export interface ModelReport {
  model: string;
  label: string;
  fit?: Fit;
  gainFit?: Fit;
  /** Of each forecast day's window. */
  logLikelihoods?: Figure[];
  logLikelihoodsReason?: string;
  /** How many forecasts' fits failed and were replaced, and their indices in `loss`. */
  fallbacks: number;
  fallbackDays: number[];
  /** Each level of the loss side, then each of the gain side. */
  levels: LevelReport[];
  tests: JointTests;
  gainTests?: JointTests;
  /** Present when one-day losses were forecast at 99%. */
  basel?: Capital;
}

/** On the last window, in the data's units. */
export interface Fit extends Record<"aic" | "bic" | "persistence" | "halfLife" | "longRunVolatility", Figure> {
  names: string[];
  params: Record<string, Figure>;
  stdErrors: Record<string, Figure>;
  robustStdErrors: Record<string, Figure>;
  parameters: number;
  logLikelihood: Figure;
  reasons?: Record<string, string>;
}

export interface JointTests {
  multilevel: Test;
  berkowitz: Test;
}

export interface Risk {
  var: Figure;
  es: Figure;
}

export interface LevelReport extends Record<"ratio" | "meanVar" | "sdVar" | "maxVar", Figure> {
  level: number;
  side: Side;
  var: Figure[];
  es: Figure[];
  esReason?: string;
  /** The forecast for the period after the data ends. */
  next: Risk & { varStdError?: Figure; esStdError?: Figure; reason?: string };
  days: number;
  violations: number;
  expected: number;
  /** The counts of violations that a true model stays within. */
  band: { low: number; high: number };
  zone: Zone;
  verdict: Verdict;
  fault?: "too many" | "too few" | "clustered" | "too even" | "rate and timing";
  finding: string;
  transitions: number[][];
  tests: Record<TestName, Test>;
}

export type TestName =
  | "binomial"
  | "kupiec"
  | "independence"
  | "conditional"
  | "firstFailure"
  | "duration"
  | "dq"
  | "mcNeilFrey"
  | "acerbiSzekelyConditional"
  | "acerbiSzekelyUnconditional"
  | "duEscancianoUnconditional"
  | "duEscancianoConditional";

export interface Capital extends Record<"multiplier" | "last" | "mean" | "max" | "worstUse", Figure> {
  violations: number;
  zone: Zone;
  breaches: number;
  periods: number;
  reason?: string;
}

export interface Comparison {
  level: number;
  side: Side;
  models: { label: string; rank: number; quantileLoss: Score; fisslerZiegelLoss: Score }[];
  summary: string[];
}

export interface Score {
  mean: Figure;
  best: boolean;
  dieboldMariano: Test;
  confidenceSetP: Figure;
  inConfidenceSet: boolean;
  reason?: string;
}

export interface Decomposition {
  assets: string[];
  exposures: number[];
  days: number;
  levels: { level: number; side: Side; parametric: Breakdown; historical: Breakdown; day: string }[];
}

export interface Breakdown extends Record<"total" | "undiversified" | "benefit", Risk> {
  assets: Record<"marginal" | "component" | "incremental" | "standAlone", Risk>[];
}

export interface Stress {
  chosen: boolean;
  levels: (Risk & { level: number; from: string; to: string; days: number })[];
  worstDays: { date: string; loss: number; asset: string; assetLoss: number }[];
  shock?: { loss: number; assets: { asset: string; exposure: number; move: number; loss: number }[] };
  notes?: Note[];
}
