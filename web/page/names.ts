/** The names by which an embedding page chooses panels and locks controls. They are a public contract. */
import { type SettingControl, settingTable } from "./state/settings/labels.ts";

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

/** Beside the controls of the settings, "data" edits the files, and "problem" the calculator's. */
export type ControlName = "data" | SettingControl | "problem";

const settingControls = new Set(Object.values(settingTable).flatMap(({ control }) => control ?? []));

export const controlNames: ControlName[] = ["data", ...settingControls, "problem"];

export const themes = ["auto", "light", "dark"] as const;

export type Theme = (typeof themes)[number];
