/** The names by which an embedding page chooses panels and locks controls. They are a public contract. */
import { type SettingControl, settingTable } from "./state/settings/labels.ts";

export const sectionTitles = {
  overview: "Overview",
  data: "Data",
  portfolio: "Portfolio",
  models: "Models",
  forecast: "Forecast",
  backtest: "Backtest",
  diagnostics: "Diagnostics",
  calculator: "Calculator",
  export: "Report",
};

export type SectionName = keyof typeof sectionTitles;
export type PanelName = "header" | "controls" | SectionName;

export const sectionNames = Object.keys(sectionTitles) as SectionName[];
export const panelNames: PanelName[] = ["header", "controls", ...sectionNames];

export const isSection = (name: PanelName): name is SectionName => name in sectionTitles;

/** The sections that hold several views of the engine, with the title of each. The first has the section's name. */
export const viewTitles: Partial<Record<PanelName, Record<string, string>>> = {
  forecast: { forecast: "Forecasts and fit", explain: "Explain a day", orders: "Order selection" },
  backtest: {
    backtest: "Tests",
    compare: "Comparison",
    basel: "Basel",
    overtime: "Over time",
    regimes: "Regimes",
    sweep: "Sweeps",
  },
  portfolio: {
    portfolio: "Holdings and risk",
    trades: "What if",
    benchmark: "Benchmark and limit",
    stress: "Stress",
    correlations: "Correlations",
    valuation: "Delta and gamma",
    curve: "Yield curve",
  },
};

/** The views of the data that a widget can draw from. */
export const viewNames = ["distribution", "overview", "diagnostics", ...Object.values(viewTitles).flatMap(Object.keys)];

/** Beside the controls of the settings, "data" edits the files, and "problem" the calculator's. */
export type ControlName = "data" | SettingControl | "problem";

const settingControls = new Set(Object.values(settingTable).flatMap(({ control }) => control ?? []));

export const controlNames: ControlName[] = ["data", ...settingControls, "problem"];

export const themes = ["auto", "light", "dark"] as const;

export type Theme = (typeof themes)[number];
