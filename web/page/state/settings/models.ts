import { optionKinds } from "../../../engine/schema.ts";
import type { Catalogue, OptionKind, Settings } from "../../../engine/types.ts";
import { compact, isObject, sameJson } from "../values.ts";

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

/** Where the model at an index stands in a changed list, as the view's choices name it; undefined if it is gone. */
export function placeOf(index: number, before: Model[], after: Model[]): string | undefined {
  if (!before[index]) return undefined;
  const same = (model?: Model) => sameJson(model, before[index]);
  // In a list of the same length, a model has had its options changed.
  const place = same(after[index]) || after.length === before.length ? index : after.findIndex(same);
  return place < 0 ? undefined : String(place);
}

export const entryOf = (name: string, catalogue: Catalogue) => catalogue.models.find((entry) => entry.name === name);

export function labelOf(model: Model, catalogue: Catalogue): string {
  if (typeof model.label === "string") return model.label;
  return entryOf(model.model, catalogue)?.label ?? model.model;
}

/** The models in one of a model's options, as a blend's members are. */
export const modelsIn = (value: unknown): Model[] => modelsOf({ models: Array.isArray(value) ? value : [] });

/** The model on its renamed series: its factors, those with a margin, and those that own a stated parameter. */
export function renamed(model: Model, rename: (name: string) => string): Model {
  // As in "SPI.alpha1" and "SBI/SPI.rho".
  const ofOwners = (key: string) =>
    key.replace(/^[^/]+\/[^/]+\.rho$/.test(key) ? /[^/]+(?=\/|\.rho$)/g : /.+(?=\.)/, rename);
  const withKeys = (map: object, change: typeof rename) =>
    Object.fromEntries(Object.entries(map).map(([key, value]) => [change(key), value]));
  const options = Object.entries(model).map(([key, value]) => {
    if (optionKinds[key] === "models")
      return [key, toSetting(modelsIn(value).map((member) => renamed(member, rename)))];
    if (optionKinds[key] === "series" && Array.isArray(value)) return [key, value.map((name) => rename(String(name)))];
    if (optionKinds[key] === "bySeries" && isObject(value)) return [key, withKeys(value, rename)];
    return [key, optionKinds[key] === "values" && isObject(value) ? withKeys(value, ofOwners) : value];
  });
  return Object.fromEntries(options);
}

export function seriesOf(model: Model): string[] {
  const names: string[] = [];
  renamed(model, (name) => {
    names.push(name);
    return name;
  });
  return names;
}

/** Whether the model names columns of the files, as its forecasts or as series. */
export const readsColumns = (model: Model): boolean =>
  Object.keys(model).some((key) => optionKinds[key] === "columns") || seriesOf(model).length > 0;

/** The user's own words among a model's options, apart from series: its label and columns, and its members'. */
export function ownWords(model: Model): string[] {
  return Object.entries(model).flatMap(([key, value]) => {
    if (optionKinds[key] === "text") return [String(value)];
    if (optionKinds[key] === "models") return modelsIn(value).flatMap(ownWords);
    return optionKinds[key] === "columns" ? Object.values(value ?? {}) : [];
  });
}

/** The model without its label and those of its members. */
export function unlabelled(model: Model): Model {
  const options = Object.entries(model)
    .filter(([key]) => optionKinds[key] !== "text")
    .map(([key, value]) => [key, optionKinds[key] === "models" ? toSetting(modelsIn(value).map(unlabelled)) : value]);
  return Object.fromEntries(options);
}

/** The options that were set, as in "Decay λ: 0.97; Mean: AR 1, MA 0". */
export function optionsText(model: Model, catalogue: Catalogue): string {
  const shown = catalogue.options.filter(({ key, kind }) => key in model && kind !== "text");
  return shown.map(({ key, label, kind }) => `${label}: ${optionText(kind, model[key], catalogue)}`).join("; ");
}

/** The label, and in brackets the options that were set. */
export function described(model: Model, catalogue: Catalogue): string {
  const options = optionsText(model, catalogue);
  return labelOf(model, catalogue) + (options && ` (${options})`);
}

function optionText(kind: OptionKind, value: unknown, catalogue: Catalogue): string {
  if (kind === "models") return inWords(modelsIn(value).map((member) => described(member, catalogue)));
  if (kind === "columns") return Object.values(value ?? {}).join(", ");
  return kind === "orders" && isObject(value) ? inWords(value).toUpperCase() : inWords(value) || "as usual";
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
