/** The settings that most users leave alone, in folded groups. */

import { html, nothing } from "lit";
import type { Settings } from "../../engine/types.ts";
import type { Lab } from "../state/lab.ts";
import { choiceLabels, settingLabels } from "../state/settings/labels.ts";
import { inPeriod, periodOf } from "../state/settings/period.ts";
import { checkField, dateField, selectField } from "./fields.ts";
import { type NumberField, numberField } from "./number.ts";

type Key = keyof Settings;

/** Draws the control of a setting, given its label and value and the way to change it. */
type Control = (field: { label: string; value: unknown; disabled: boolean }, edit: (value: unknown) => void) => unknown;

interface Item {
  key: Key;
  control: Control;
  /** The engine's default, which the control shows while the setting is absent. */
  usual?: unknown;
  /** Whether the setting would change nothing at present. */
  idle?(lab: Lab): boolean;
}

const date: Control = (field, edit) => dateField({ ...field, value: field.value as string }, edit);
const check: Control = (field, edit) => checkField({ ...field, value: field.value === true }, edit);
const number =
  (more: Partial<NumberField>): Control =>
  (field, edit) => {
    const label = more.kind === "percent" ? `${field.label}, in %` : field.label;
    return numberField({ ...field, ...more, label, value: field.value as number | undefined }, edit);
  };
const whole = number({ kind: "whole", placeholder: "1" });

function choice(key: Key): Item {
  const options = choiceLabels[key];
  const control: Control = (field, edit) =>
    selectField({ ...field, value: String(field.value) }, Object.entries(options), edit);
  return { key, control, usual: Object.keys(options)[0] };
}

const undated = (lab: Lab) => lab.resolved?.first === null;
const oneDay = (lab: Lab) => (lab.settings.horizon ?? 1) === 1;

const groups: Record<string, Item[]> = {
  "Dates and returns": [
    { key: "from", control: date, idle: undated },
    { key: "to", control: date, idle: undated },
    choice("returns"),
    choice("regime"),
  ],
  "Horizon and side": [
    { key: "horizon", control: whole, usual: 1 },
    { ...choice("scaling"), idle: oneDay },
    { key: "overlap", control: check, usual: false, idle: oneDay },
    choice("side"),
  ],
  "Fitting and testing": [
    { key: "expanding", control: check, usual: false },
    { key: "refit", control: whole, usual: 1 },
    { key: "testSize", control: number({ kind: "percent", min: 0.1, max: 25, placeholder: "5" }), usual: 0.05 },
    { key: "interval", control: number({ kind: "percent", min: 50, max: 99, placeholder: "90" }) },
    { key: "seed", control: whole, usual: 1 },
  ],
};

export function moreSettings(lab: Lab) {
  const changed = ({ key, usual }: Item) => (lab.settings[key] ?? usual) !== usual;
  const draw = (item: Item) => {
    const { key, control, usual, idle } = item;
    const disabled = lab.locks(key) || (idle?.(lab) === true && !changed(item));
    return control(
      { label: inPeriod(settingLabels[key], periodOf(lab)), value: lab.settings[key] ?? usual, disabled },
      (value) => lab.patch({ [key]: value }),
    );
  };
  const group = ([title, items]: [string, Item[]]) => html`<details>
    <summary>${title}${items.some(changed) ? html` <span class="hint">· changed</span>` : nothing}</summary>
    <div class="stack">${items.map(draw)}</div>
  </details>`;
  return html`<div class="groups">${Object.entries(groups).map(group)}</div>`;
}
