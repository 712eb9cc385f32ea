/** The settings in plain words, for the printed report. */
import type { InputSettings, Portfolio, Settings, StressSettings } from "../../engine/types.ts";
import type { Catalogue } from "./answers.ts";
import { choiceLabels, settingLabels } from "./labels.ts";
import { inWords, labelOf, modelsOf, optionsText } from "./models.ts";
import { isObject } from "./values.ts";

type Labels<T> = Partial<Record<keyof T, string>>;

/** The parts of a setting whose key is not a plain word itself. */
const partLabels: Record<string, string | undefined> = {
  kind: "the values are",
  percent: "in percent",
  losses: "losses are positive",
  decimal: "decimal mark",
  headerRow: "header in row",
  dateColumn: "dates in column",
  tickerColumn: "tickers in column",
  dateOrder: "date order",
  newestFirst: "newest row first",
  duplicates: "of repeated dates",
  skipUnreadable: "unreadable cells left out",
  fillForward: "last price carried forward",
  join: "files joined end to end",
  files: "by file",
  rebalance: "rebalanced",
  rates: "exchange rates",
  parallel: "shift of all yields",
} satisfies Labels<InputSettings & Portfolio & StressSettings>;

const codedWords = new Map(
  Object.entries({ pnl: "P&L", ymd: "year, month, day", dmy: "day, month, year", mdy: "month, day, year" }),
);

function partsText(parts: Record<string, unknown>): string {
  const text = (key: string, value: unknown) => {
    if (key !== "files" || !isObject(value)) return codedWords.get(value as string) ?? inWords(value);
    return inWords(Object.entries(value).map(([name, own]) => `${name} (${isObject(own) ? partsText(own) : ""})`));
  };
  return Object.entries(parts)
    .map(([key, value]) => `${partLabels[key] ?? key}: ${text(key, value)}`)
    .join("; ");
}

function modelsText(settings: Settings, catalogue?: Catalogue): string {
  const texts = modelsOf(settings).map((model) => [labelOf(model, catalogue), optionsText(model, catalogue)]);
  return texts.map(([label, options]) => (options ? `${label} (${options})` : label)).join(", ");
}

/** A label and a text for each setting. */
export function settingsInWords(settings: Settings, catalogue?: Catalogue): [label: string, text: string][] {
  const text = (key: string, value: unknown) => {
    if (key === "models") return modelsText(settings, catalogue);
    return isObject(value) ? partsText(value) : (choiceLabels[key]?.[String(value)] ?? inWords(value));
  };
  return Object.entries(settings).map(([key, value]) => [settingLabels[key] ?? key, text(key, value)]);
}
