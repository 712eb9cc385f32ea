/** The controls for a model's options, made from the catalogue's description of each. */

import { html, nothing } from "lit";
import "../blocks/fold.ts";
import type { Option, Resolved } from "../../engine/types.ts";
import { checkField, selectField, textField } from "../controls/fields.ts";
import { numberField } from "../controls/number.ts";
import type { Lab } from "../state/lab.ts";
import { described, entryOf, type Model, modelsIn, toSetting } from "../state/settings/models.ts";
import { capitalised, isObject, sameJson, unlessEmpty, where } from "../state/values.ts";

type Edit = (value: unknown) => void;

const wordsOf = (option: Option) =>
  (option.words ?? []).map((word): [string, string] => [word, word.length > 1 ? capitalised(word) : word]);

/** `usual` is the model's default, if it has one. Choosing it removes the option from the settings. */
export function optionControl(lab: Lab, option: Option, given: unknown, usual: unknown, write: Edit) {
  const edit: Edit = (value) => write(value === usual ? undefined : value);
  const field = { label: option.label, hint: option.help };
  const value = given ?? usual;
  switch (option.kind) {
    case "number":
    case "integer":
      return numberOption(option, given, usual, edit);
    case "choice":
      return selectField({ ...field, value: String(value) }, wordsOf(option), edit);
    case "boolean":
      return html`<div class="field">
        ${checkField({ label: option.label, value: value === true }, edit)}<span class="hint">${option.help}</span>
      </div>`;
    case "text":
      return textField({ ...field, value: given as string | undefined }, edit);
    case "orders":
      return ordersOption(option, value, edit);
    case "models":
      return modelsOption(lab, option, modelsIn(given), edit);
    case "series":
      return seriesOption(lab, option, value, edit);
    case "bySeries":
      return bySeriesOption(lab, option, value, String(usual), edit);
    case "columns":
    case "values":
      return nothing;
  }
}

function numberOption(option: Option, given: unknown, usual: unknown, edit: Edit) {
  const { label, help, min, max, kind, words = [] } = option;
  const placeholder = String(typeof given === "string" ? given : (usual ?? "not set"));
  const value = typeof given === "number" ? given : undefined;
  const instead = (word: string) =>
    checkField({ label: `${capitalised(word)} from the data`, value: given === word }, (on) =>
      edit(on ? word : undefined),
    );
  return html`<div class="field">
    ${numberField({ label, hint: help, min, max, kind: kind === "integer" ? "whole" : "decimal", value, placeholder }, edit)}
    ${words.map(instead)}
  </div>`;
}

function ordersOption(option: Option, value: unknown, edit: Edit) {
  const { label, help, min, max } = option;
  const orders = typeof value === "object" ? (value as Record<string, number>) : undefined;
  const order = (key: string) =>
    numberField({ label: `${key.toUpperCase()} order`, value: orders?.[key] ?? 0, min, max, kind: "whole" }, (n) =>
      edit({ ...orders, [key]: n ?? 0 }),
    );
  const field = { label, hint: help, value: orders ? "arma" : String(value) };
  const choose = (word: string) => edit(word === "arma" ? { ar: 1, ma: 0 } : word);
  return html`<div class="field">
    ${selectField(field, [...wordsOf(option), ["arma", "ARMA"]], choose)}
    ${orders ? html`<div class="orders">${order("ar")}${order("ma")}</div>` : nothing}
  </div>`;
}

/** A number of principal components, unless a series is named. */
function seriesOption({ resolved }: Lab, { help, min, max }: Option, value: unknown, edit: Edit) {
  const names = Array.isArray(value) ? value.map(String) : [];
  const write = (names: string[]) => edit(names.length > 0 ? names : undefined);
  const tick = (name: string) => checkField({ label: name, value: true }, () => write(names.filter((n) => n !== name)));
  const others = (resolved?.series ?? []).filter((name) => !names.includes(name));
  const count = { label: "Principal components", kind: "whole", min, max, value: Number(value) } as const;
  const named = { label: names.length > 0 ? "Add a factor" : "Or name a factor", value: "", hint: help };
  return html`<div class="field">
    ${names.length > 0 ? names.map(tick) : numberField(count, edit)}
    ${selectField(named, [["", "Choose a series"], ...others], (name) => name && write([...names, name]))}
  </div>`;
}

/** One word for all the series, or one for each. A series with the usual word is not named, so it may be sold. */
function bySeriesOption({ resolved }: Lab, option: Option, value: unknown, usual: string, edit: Edit) {
  const assets = resolved?.assets ?? [];
  const words = isObject(value) ? value : undefined;
  const field = { label: option.label, hint: option.help, value: words ? "each" : String(value) };
  const write = (words: object) => edit(where(words, (word) => word !== usual));
  const choose = (word: string) =>
    word === "each" ? write(Object.fromEntries(assets.map((name) => [name, value]))) : edit(word);
  const own = (name: string) =>
    selectField({ label: name, value: String(words?.[name] ?? usual) }, wordsOf(option), (word) =>
      write({ ...words, [name]: word }),
    );
  const each = () => html`<div class="fields members" role="group" aria-label=${option.label}>${assets.map(own)}</div>`;
  return html`${selectField(field, [...wordsOf(option), ["each", "By series"]], choose)}${words ? each() : nothing}`;
}

/** Offers the chosen cells of the grid. A member is a copy, which stays when its model is changed or removed. */
function modelsOption({ models, catalogue }: Lab, { label, help }: Option, members: Model[], edit: Edit) {
  const among = (list: Model[]) => (model: Model) => list.some((other) => sameJson(other, model));
  const cells = models.filter(({ model }) => entryOf(model, catalogue)?.volatility);
  const tick = (model: Model) => (on: boolean) => {
    const ticked = on ? [...members, model] : members.filter((member) => !sameJson(member, model));
    edit(ticked.length > 0 ? toSetting(ticked) : undefined);
  };
  const box = (model: Model) =>
    checkField({ label: described(model, catalogue), value: among(members)(model) }, tick(model));
  return html`<div class="field members" role="group" aria-label=${label}>
    <span class="label">${label}</span>
    ${[...cells, ...members.filter((member) => !among(cells)(member))].map(box)}
    <span class="hint">${help} Tick more models to be offered them here.</span>
  </div>`;
}

/**
 * A box for each parameter of a model, in which it can be stated in place of fitted. One that is stated keeps its box
 * even if the model has lost it, so that it can be emptied.
 */
export function statedControl(option: Option, parameters: Resolved["parameters"][number], given: unknown, edit: Edit) {
  const stated = (isObject(given) ? given : {}) as Record<string, number | undefined>;
  const labels = new Map(parameters.map(({ value, label }) => [value, label]));
  const names = [...new Set([...labels.keys(), ...Object.keys(stated)])];
  if (names.length === 0) return nothing;
  const box = (name: string) => {
    const field = { label: labels.get(name) ?? name, value: stated[name], placeholder: "fitted" };
    return numberField(field, (number) => edit(unlessEmpty({ ...stated, [name]: number })));
  };
  const body = () => html`<p class="hint">${option.help}</p><div class="row">${names.map(box)}</div>`;
  return html`<varlab-fold class="members" style="order: 1" summary=${option.label} .body=${body}></varlab-fold>`;
}
