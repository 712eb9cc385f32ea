/** The public types of the result. docs/report.md describes each key. */
import type { Settings } from "./types.ts";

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
