import type { Settings } from "../../engine/types.ts";
import { samples } from "../../samples/index.ts";
import type { Inputs } from "./lab.ts";
import { modelsOf, toSetting } from "./models.ts";
import { compact } from "./values.ts";

/** The settings that still make sense on other data: none that names a column, an asset or a date. */
export function carryOver({ settings, sample }: Inputs): Settings {
  const { input: _input, from: _from, to: _to, periods: _periods, stress: _stress, ...kept } = settings;
  const value = settings.portfolio?.value;
  const samplesValue = samples.find(({ id }) => id === sample)?.settings.portfolio?.value;
  const models = modelsOf(settings).filter(({ model }) => model !== "given");
  return compact({
    ...kept,
    // Price changes are a remedy for one file's negative prices.
    returns: settings.returns === "change" ? undefined : settings.returns,
    portfolio: value === undefined || value === samplesValue ? undefined : { value },
    models: models.length > 0 ? toSetting(models) : undefined,
  });
}

/** How the page speaks of each setting. */
export const settingLabels: Record<string, string> = {
  version: "Settings format",
  input: "Reading of the file",
  from: "From",
  to: "To",
  returns: "Returns",
  portfolio: "Position",
  levels: "Confidence levels",
  window: "Window",
  expanding: "Expanding window",
  refit: "Days between refits",
  horizon: "Horizon, in days",
  scaling: "Scaling to the horizon",
  overlap: "Test overlapping periods",
  side: "Side",
  seed: "Random seed",
  testSize: "Size of the tests",
  regime: "Days used",
  periods: "Periods",
  stress: "Stress",
  models: "Models",
};
