import type { Settings } from "../../../engine/types.ts";

interface Row {
  label: string;
  /** The name by which an embedding page locks the control that edits it. These names are a public contract. */
  control?: string;
  /** It names a column, an asset, a date or a loss, and so would mean nothing on other data. */
  ofOneDataSet?: boolean;
}

const rows = {
  version: { label: "Settings format" },
  input: { label: "Reading of the file", control: "input", ofOneDataSet: true },
  from: { label: "From", control: "dates", ofOneDataSet: true },
  to: { label: "To", control: "dates", ofOneDataSet: true },
  returns: { label: "Returns", control: "returns" },
  portfolio: { label: "Position", control: "portfolio" },
  levels: { label: "Confidence levels", control: "levels" },
  window: { label: "Window", control: "window" },
  warmUp: { label: "Days before the first forecast" },
  expanding: { label: "Expanding window", control: "window" },
  refit: { label: "Days between refits", control: "refit" },
  horizon: { label: "Horizon, in days", control: "horizon" },
  scaling: { label: "Scaling to the horizon", control: "horizon" },
  overlap: { label: "Test overlapping periods", control: "horizon" },
  side: { label: "Side", control: "side" },
  seed: { label: "Random seed", control: "seed" },
  testSize: { label: "Size of the tests", control: "testSize" },
  interval: { label: "Coverage of the intervals", control: "interval" },
  regime: { label: "Days used", control: "regime" },
  periods: { label: "Periods", control: "periods", ofOneDataSet: true },
  stress: { label: "Stress", control: "stress", ofOneDataSet: true },
  alternatives: { label: "Copies of the holdings", control: "alternatives", ofOneDataSet: true },
  benchmark: { label: "Benchmark", control: "benchmark", ofOneDataSet: true },
  limit: { label: "Limit", control: "limit" },
  lossAbove: { label: "Loss asked about", control: "lossAbove", ofOneDataSet: true },
  models: { label: "Models", control: "models" },
  sweep: { label: "Combinations to run", control: "sweep", ofOneDataSet: true },
} as const satisfies Record<keyof Settings, Row>;

export type SettingControl = Extract<(typeof rows)[keyof Settings], { control: string }>["control"];

/** What the page knows of each setting. */
export const settingTable: Record<string, Row & { control?: SettingControl }> = rows;

/** The labels of the values of each setting that is a choice of words. The first is the default. */
export const choiceLabels: Record<string, Record<string, string>> = {
  returns: { simple: "Simple", log: "Logarithmic", change: "Price changes" },
  regime: { all: "All markets", normal: "Normal markets only", extreme: "Extreme markets only" },
  scaling: {
    auto: "Each model's own rule",
    sqrt: "Square root of time",
    drift: "Square root, with the mean growing",
    actual: "Actual returns over the horizon",
    simulate: "Simulated paths",
  },
  side: { loss: "Losses", gain: "Gains", both: "Both" },
};
