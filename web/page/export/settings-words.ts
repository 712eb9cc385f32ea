import type { Settings } from "../../engine/types.ts";
import type { Catalogue } from "../state/answers.ts";
import { settingLabels } from "../state/labels.ts";
import { inWords, labelOf, modelsOf, optionsText } from "../state/models.ts";
import { toPercent } from "../state/values.ts";

const percent = (fraction: number) => `${toPercent(fraction)}%`;

const scalings: Record<string, string> = {
  sqrt: "square root of time",
  drift: "square root of time, with the mean in proportion to time",
  simulate: "simulated paths",
};

/** The keys under which the next keys are the user's own names, of files or of series. */
const ownNames = ["files", "weights", "shares", "shocks", "rates", "curves"];

/** Writes a key such as "dateOrder" as "date order", at every depth. */
function spaced(value: unknown, parent = ""): unknown {
  if (typeof value !== "object" || value === null) return value;
  if (Array.isArray(value)) return value.map((item) => spaced(item));
  const name = (key: string) => (ownNames.includes(parent) ? key : key.replace(/[A-Z]/g, " $&").toLowerCase());
  return Object.fromEntries(Object.entries(value).map(([key, item]) => [name(key), spaced(item, key)]));
}

/** Each setting's label and value, for a reader who has never seen a settings file. */
export function settingsInWords(settings: Settings, catalogue?: Catalogue): [label: string, text: string][] {
  const models = modelsOf(settings).map((model) => {
    const options = optionsText(model, catalogue);
    return labelOf(model, catalogue) + (options && ` (${options})`);
  });
  const special: Record<string, string | undefined> = {
    models: models.join("; "),
    levels: settings.levels?.map(percent).join(", "),
    interval: settings.interval === undefined ? undefined : percent(settings.interval),
    testSize: settings.testSize === undefined ? undefined : percent(settings.testSize),
    scaling: scalings[settings.scaling ?? ""],
  };
  return Object.entries(settings).map(([key, value]) => [
    settingLabels[key] ?? key,
    special[key] ?? inWords(spaced(value)),
  ]);
}
