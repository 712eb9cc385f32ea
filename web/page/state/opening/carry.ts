/** Which settings belong to one set of data, and which suit any. */

import type { Settings } from "../../../engine/types.ts";
import type { Inputs } from "../inputs.ts";
import { settingTable } from "../settings/labels.ts";
import { modelsOf, readsColumns, toSetting } from "../settings/models.ts";
import { compact, sameJson, where } from "../values.ts";
import { sampleById } from "./sample.ts";

/** The settings that still make sense on other data: none that names a column, an asset or a date. */
export function carryOver({ settings, sample, ownValue }: Omit<Inputs, "files">): Settings {
  const isSamples = sample && settings.portfolio?.value === sampleById(sample)?.settings.portfolio?.value;
  const value = isSamples ? ownValue : settings.portfolio?.value;
  const models = modelsOf(settings).filter((model) => !readsColumns(model));
  return compact({
    ...where(settings, (_, key) => !settingTable[key]?.ofOneDataSet),
    // Price changes are a remedy for one file's negative prices.
    returns: settings.returns === "change" ? undefined : settings.returns,
    portfolio: value === undefined ? undefined : { value },
    models: models.length > 0 ? toSetting(models) : undefined,
  });
}

/** Splits settings into those that other data can run on meanwhile, and those that wait for their own. */
export function defer(whole: Settings): Required<Pick<Inputs, "settings" | "deferred">> {
  const settings = carryOver({ settings: whole });
  return { settings, deferred: where(whole, (value, key) => !sameJson(value, settings[key as keyof Settings])) };
}
