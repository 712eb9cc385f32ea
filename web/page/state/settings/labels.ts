import type { Settings } from "../../../engine/types.ts";

/** The label of each setting. */
export const settingLabels: Record<string, string> = {
  version: "Settings format",
  input: "Reading of the file",
  from: "From",
  to: "To",
  returns: "Returns",
  portfolio: "Position",
  levels: "Confidence levels",
  window: "Window",
  warmUp: "Days before the first forecast",
  expanding: "Expanding window",
  refit: "Days between refits",
  horizon: "Horizon, in days",
  scaling: "Scaling to the horizon",
  overlap: "Test overlapping periods",
  side: "Side",
  seed: "Random seed",
  testSize: "Size of the tests",
  interval: "Coverage of the intervals",
  regime: "Days used",
  periods: "Periods",
  stress: "Stress",
  alternatives: "Copies of the holdings",
  benchmark: "Benchmark",
  limit: "Limit",
  models: "Models",
  sweep: "Combinations to run",
} satisfies Record<keyof Settings, string>;

/** The labels of the values of each setting that is a choice of words. The first is the default. */
export const choiceLabels: Record<string, Record<string, string>> = {
  returns: { simple: "Simple", log: "Logarithmic", change: "Price changes" },
  regime: { all: "All markets", normal: "Normal markets only", extreme: "Extreme markets only" },
  scaling: {
    auto: "Each model's own rule",
    sqrt: "Square root of time",
    drift: "Square root, with the mean growing",
    simulate: "Simulated paths",
  },
  side: { loss: "Losses", gain: "Gains", both: "Both" },
};
