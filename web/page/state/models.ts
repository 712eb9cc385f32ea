import type { Settings } from "../../engine/types.ts";
import type { Catalogue, OptionKind } from "./answers.ts";
import { optionKinds } from "./option-kinds.ts";
import { compact, isObject } from "./values.ts";

/** A chosen model, always in its long form. */
export interface Model {
  model: string;
  [option: string]: unknown;
}

export function modelsOf({ models = [] }: Settings): Model[] {
  return models.map((model) => (typeof model === "string" ? { model } : { ...model }));
}

/** The settings' form of a list of models: a model without options is just its name. */
export function toSetting(models: Model[]): Settings["models"] {
  const short = (model: Model) => (Object.keys(model).length === 1 ? model.model : model);
  return models.map(compact).map(short) as Settings["models"];
}

export const entryOf = (name: string, catalogue: Catalogue) => catalogue.models.find((entry) => entry.name === name);

export function labelOf(model: Model, catalogue: Catalogue): string {
  if (typeof model.label === "string") return model.label;
  return entryOf(model.model, catalogue)?.label ?? model.model;
}

const kindOf = (key: string): string | undefined => optionKinds[key];

/** Whether the model takes its forecasts from columns of the files. */
export const readsColumns = (model: Model): boolean => Object.keys(model).some((key) => kindOf(key) === "columns");

/** The user's own words among a model's options: its label, and the names of columns. */
export function ownWords(model: Model): [key: string, words: string[]][] {
  return Object.entries(model).flatMap(([key, value]) => {
    if (kindOf(key) === "text") return [[key, [String(value)]]];
    return kindOf(key) === "columns" ? [[key, Object.values(value ?? {})]] : [];
  });
}

/** The options that were set, as in "Decay λ: 0.97; Mean: AR 1, MA 0". */
export function optionsText(model: Model, catalogue: Catalogue): string {
  const shown = catalogue.options.filter(({ key, kind }) => key in model && kind !== "text");
  return shown.map(({ key, label, kind }) => `${label}: ${optionText(kind, model[key])}`).join("; ");
}

function optionText(kind: OptionKind, value: unknown): string {
  if (!isObject(value)) return inWords(value);
  return kind === "columns" ? Object.values(value).join(", ") : inWords(value).toUpperCase();
}

/** Any setting's value as plain text. */
export function inWords(value: unknown): string {
  if (typeof value === "boolean") return value ? "yes" : "no";
  if (typeof value !== "object" || value === null) return String(value);
  const nested = (item: unknown) => (typeof item === "object" ? `(${inWords(item)})` : inWords(item));
  const parts = Array.isArray(value)
    ? value.map(nested)
    : Object.entries(value).map(([key, item]) => `${key} ${nested(item)}`);
  return parts.join(", ");
}
