/** The horizon, and in folded groups the settings that most users leave alone. */

import { html, nothing } from "lit";
import type { Settings } from "../../engine/types.ts";
import type { Lab } from "../state/lab.ts";
import { choiceLabels, settingTable } from "../state/settings/labels.ts";
import { inPeriod } from "../state/settings/period.ts";
import { checkField, dateField, selectField } from "./fields.ts";
import { type NumberField, numberField } from "./number.ts";

interface Item {
  key: keyof Settings;
  /** The kind of control, or the look of the box for a number. */
  control: "date" | "check" | "choice" | Partial<NumberField>;
  /** The engine's default, which the control shows while the setting is absent. */
  usual?: unknown;
  /** Whether the setting would change nothing at present. */
  idle?(lab: Lab): boolean;
}

const whole = { kind: "whole", placeholder: "1" } as const;
const choice = (key: keyof Settings): Item => ({ key, control: "choice", usual: Object.keys(choiceLabels[key])[0] });

const undated = (lab: Lab) => lab.resolved?.first === null;
const oneDay = (lab: Lab) => (lab.settings.horizon ?? 1) === 1;

const groups: Record<string, Item[]> = {
  "Dates and returns": [
    { key: "from", control: "date", idle: undated },
    { key: "to", control: "date", idle: undated },
    choice("returns"),
    choice("side"),
    choice("regime"),
  ],
  "Fitting and testing": [
    { key: "expanding", control: "check", usual: false },
    { key: "refit", control: whole, usual: 1 },
    { key: "overlap", control: "check", usual: false, idle: oneDay },
    { key: "testSize", control: { kind: "percent", min: 0.1, max: 25, placeholder: "5" }, usual: 0.05 },
    { key: "interval", control: { kind: "percent", min: 50, max: 99, placeholder: "90" } },
    { key: "seed", control: whole, usual: 1 },
  ],
};

const changed = (lab: Lab, { key, usual }: Item) => (lab.settings[key] ?? usual) !== usual;
const resting = (lab: Lab, item: Item) => item.idle?.(lab) === true && !changed(lab, item);

function draw(lab: Lab, item: Item) {
  const { key, control, usual } = item;
  const label = inPeriod(lab, settingTable[key].label);
  // The control in the table suits the type of its setting.
  const value = (lab.settings[key] ?? usual) as never;
  const field = { label, value, disabled: lab.locks(key) || resting(lab, item) };
  const edit = (edited: unknown) => lab.patch({ [key]: edited });
  if (control === "date") return dateField(field, edit);
  if (control === "check") return checkField(field, edit);
  if (control === "choice") return selectField(field, Object.entries(choiceLabels[key]), edit);
  return numberField({ ...field, ...control, label: control.kind === "percent" ? `${label}, in %` : label }, edit);
}

const horizon: Item = { key: "horizon", control: { ...whole, min: 1, labelled: "beside" }, usual: 1 };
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
