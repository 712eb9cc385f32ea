/** The names by which an embedding page chooses panels and locks controls. They are a public contract. */

export const panelNames = [
  "header",
  "controls",
  "overview",
  "data",
  "portfolio",
  "models",
  "forecast",
  "backtest",
  "diagnostics",
  "calculator",
  "export",
] as const;

export type PanelName = (typeof panelNames)[number];

/** The views of the data that a widget can draw from. */
export const viewNames = [
  "distribution",
  "overview",
  "forecast",
  "explain",
  "orders",
  "backtest",
  "compare",
  "basel",
  "overtime",
  "regimes",
  "sweep",
  "diagnostics",
  "portfolio",
  "trades",
  "benchmark",
  "valuation",
  "curve",
  "correlations",
  "stress",
] as const;

export type ViewName = (typeof viewNames)[number];

/** The keys of the settings that each control edits. "data" edits the files instead, and "problem" the calculator's. */
export const controlKeys = {
  data: [],
  input: ["input"],
  dates: ["from", "to"],
  returns: ["returns"],
  portfolio: ["portfolio"],
  levels: ["levels"],
  window: ["window", "expanding"],
  refit: ["refit"],
  horizon: ["horizon", "scaling", "overlap"],
  side: ["side"],
  seed: ["seed"],
  testSize: ["testSize"],
  interval: ["interval"],
  regime: ["regime"],
  periods: ["periods"],
  stress: ["stress"],
  alternatives: ["alternatives"],
  benchmark: ["benchmark"],
  limit: ["limit"],
  models: ["models"],
  sweep: ["sweep"],
  problem: [],
} as const;

export type ControlName = keyof typeof controlKeys;

export const controlNames = Object.keys(controlKeys) as ControlName[];

export const themes = ["auto", "light", "dark"] as const;

export type Theme = (typeof themes)[number];
