/** The public types. docs/settings.md describes each setting, and docs/api.md the functions. */
export type * from "./report.ts";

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
