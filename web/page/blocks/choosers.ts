import { html, nothing } from "lit";
import type { Chooser } from "../../engine/types.ts";
import { checkField, inputOf, selectField, slider } from "../controls/fields.ts";
import type { Lab } from "../state/lab.ts";
import { periodOf } from "../state/settings/period.ts";

type Choose = (key: string, value: string) => void;

/** Those of a view's choosers that leave something to choose. They show a choice at once, before it is answered. */
export function renderChoosers(lab: Lab, view: string, choosers: Chooser[]) {
  const chosen = lab.view.question(view);
  const choose: Choose = (key, value) => lab.view.choose(view, key, value);
  const open = choosers.filter(({ options, chart }) => options.length > 1 && !chart);
  return open.map((chooser) => {
    const { key, label, options } = chooser;
    if (chooser.several) return ticks(chooser, String(chosen[key] ?? chooser.value), choose);
    const value = options.find((option) => option.value === chosen[key])?.value ?? chooser.value;
    if (key === "day") return dayStepper(lab, { ...chooser, value }, choose);
    const pairs = options.map((option): [string, string] => [option.value, option.label]);
    return selectField({ label, value }, pairs, (value) => choose(key, value));
  });
}

/** The choosers that change one chart alone, to stand beside its title. */
export function chartChoosers(lab: Lab, view: string, choosers: Chooser[], id: string) {
  const select = ({ key, label, value, options }: Chooser) => html`<select aria-label=${label}
    @change=${(event: Event) => lab.view.choose(view, key, inputOf(event).value)}>
    ${options.map((option) => html`<option value=${option.value} .selected=${option.value === value}>${option.label}</option>`)}
  </select>`;
  return choosers.filter(({ chart }) => chart === id).map(select);
}

/** Any number of options, at least one, in the order in which they were ticked. */
function ticks({ key, label, options }: Chooser, value: string, choose: Choose) {
  const ticked = value.split(",");
  const box = (option: Chooser["options"][number]) => {
    const on = ticked.includes(option.value);
    const others = ticked.filter((other) => other !== option.value);
    const edit = (on: boolean) => choose(key, (on ? [...others, option.value] : others).join(","));
    return checkField({ label: option.label, value: on, disabled: others.length === 0 }, edit);
  };
  return html`<details class="ticks">
    <summary>${label}: ${ticked.length} chosen</summary>
    <div role="group" aria-label=${label}>${options.map(box)}</div>
  </details>`;
}

/** Thousands of days are too many for a list: they get steps, a slider and, if they have dates, a calendar. */
function dayStepper(lab: Lab, { key, label, value, options }: Chooser, choose: Choose) {
  const at = options.findIndex((option) => option.value === value);
  const go = (i: number) => choose(key, options[Math.max(0, Math.min(options.length - 1, i))].value);
  const isDate = (text: string) => /^\d{4}-\d\d-\d\d$/.test(text);
  const pickDate = (event: Event) => {
    const date = inputOf(event).value;
    const found = options.findIndex((option) => isDate(option.label) && option.label >= date);
    if (date >= options[0].label) go(found < 0 ? options.length : found);
  };
  const shown = options[at]?.label ?? "";
  const calendar = html`<input type="date" aria-label="Date" min=${options[0].label}
    .value=${isDate(shown) ? shown : ""} @change=${pickDate} />`;
  return html`<div class="field days" role="group" aria-label=${label}>
    <span>${label}</span>
    <div class="row">
      <button aria-label="Previous ${periodOf(lab)}" @click=${() => go(at - 1)}>‹</button>
      ${isDate(options[0].label) ? calendar : nothing}
      <button aria-label="Next ${periodOf(lab)}" @click=${() => go(at + 1)}>›</button>
      ${slider(lab, { label, stops: [...options.keys()], value: at, text: shown, disabled: false }, go)}
      ${isDate(shown) ? nothing : html`<span class="hint">${shown}</span>`}
    </div>
  </div>`;
}
