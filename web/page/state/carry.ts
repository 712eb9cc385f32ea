import type { Settings } from "../../engine/types.ts";
import type { Inputs } from "./inputs.ts";
import { modelsOf, toSetting } from "./models.ts";
import { sampleById } from "./sample.ts";
import { compact } from "./values.ts";

/** The settings that still make sense on other data: none that names a column, an asset or a date. */
export function carryOver({ settings, sample }: Inputs): Settings {
  const { input: _input, from: _from, to: _to, periods: _periods, stress: _stress, ...kept } = settings;
  const value = settings.portfolio?.value;
  const samplesValue = sampleById(sample)?.settings.portfolio?.value;
  const models = modelsOf(settings).filter(({ model }) => model !== "given");
  return compact({
    ...kept,
    // Price changes are a remedy for one file's negative prices.
    returns: settings.returns === "change" ? undefined : settings.returns,
    portfolio: value === undefined || value === samplesValue ? undefined : { value },
    models: models.length > 0 ? toSetting(models) : undefined,
  });
}
