/** The horizon, and in folded groups the settings that most users leave alone. */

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
    choice("side"),
    choice("regime"),
  ],
  "Fitting and testing": [
    { key: "expanding", control: check, usual: false },
    { key: "refit", control: whole, usual: 1 },
    { key: "overlap", control: check, usual: false, idle: oneDay },
    { key: "testSize", control: number({ kind: "percent", min: 0.1, max: 25, placeholder: "5" }), usual: 0.05 },
    { key: "interval", control: number({ kind: "percent", min: 50, max: 99, placeholder: "90" }) },
    { key: "seed", control: whole, usual: 1 },
  ],
};

const changed = (lab: Lab, { key, usual }: Item) => (lab.settings[key] ?? usual) !== usual;
const resting = (lab: Lab, item: Item) => item.idle?.(lab) === true && !changed(lab, item);

function draw(lab: Lab, item: Item) {
  const { key, control, usual } = item;
  const label = inPeriod(settingLabels[key], periodOf(lab));
  const field = { label, value: lab.settings[key] ?? usual, disabled: lab.locks(key) || resting(lab, item) };
  return control(field, (value) => lab.patch({ [key]: value }));
}

const horizon: Item = {
  key: "horizon",
  control: number({ kind: "whole", min: 1, placeholder: "1", labelled: "beside" }),
  usual: 1,
};
const scaling: Item = { ...choice("scaling"), idle: oneDay };

export const horizonControl = (lab: Lab) => draw(lab, horizon);

/** It appears once there is a horizon to scale to. */
export const scalingControl = (lab: Lab) => (resting(lab, scaling) ? nothing : draw(lab, scaling));

export function moreSettings(lab: Lab) {
  const mark = html` <span class="hint">· changed</span>`;
  const group = ([title, items]: [string, Item[]]) => html`<details>
    <summary>${title}${items.some((item) => changed(lab, item)) ? mark : nothing}</summary>
    <div class="stack">${items.map((item) => draw(lab, item))}</div>
  </details>`;
  return html`<div class="groups">${Object.entries(groups).map(group)}</div>`;
}
