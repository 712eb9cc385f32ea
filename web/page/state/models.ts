import type { Settings } from "../../engine/types.ts";
import type { Catalogue } from "./answers.ts";
import { compact } from "./values.ts";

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

export function labelOf(model: Model, catalogue?: Catalogue): string {
  if (typeof model.label === "string") return model.label;
  return catalogue?.models.find((entry) => entry.name === model.model)?.label ?? model.model;
}

/** The options that were set, as in "lambda 0.97, mean (ar 1, ma 0)". */
export function optionsText({ model: _name, label: _label, ...options }: Model): string {
  return inWords(options);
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
