/** What the calculator's three forms share. */
import { html } from "lit";
import type { CalculatorProblem, StatedPosition } from "../../engine/types.ts";
import { singleClick, textField } from "../controls/fields.ts";
import { type NumberField, numberField } from "../controls/number.ts";
import type { Lab } from "../state/lab.ts";
import { nameOf } from "../state/settings/stated.ts";
import { compact } from "../state/values.ts";

/** Merges an edit over the problem; undefined removes a key. */
export const amend = (lab: Lab, change: CalculatorProblem) => lab.setProblem(compact({ ...lab.problem, ...change }));

export function amendPosition(lab: Lab, index: number, change: StatedPosition): void {
  amend(lab, {
    positions: lab.problem.positions?.map((old, i) => (i === index ? compact({ ...old, ...change }) : old)),
  });
}

/** A fraction that is typed in percent. */
export const percentField = (field: NumberField, edit: (fraction: number | undefined) => void) =>
  numberField({ ...field, label: `${field.label}, in %`, kind: "percent" }, edit);

export function nameField(lab: Lab, position: StatedPosition, index: number) {
  const field = { label: "Name", value: position.name, placeholder: nameOf({}, index) };
  return textField(field, (name) => amendPosition(lab, index, { name }));
}

/** The button goes with what it removes, so the focus moves to the group around it. The last one of a list stays. */
export function removeButton(what: string, count: number, remove: () => void) {
  const click = (event: Event) => {
    (event.target as Element).closest<HTMLElement>("[tabindex]")?.focus({ preventScroll: true });
    remove();
  };
  return html`<button class="quiet remove" aria-label="Remove ${what}" title="Remove ${what}" ?disabled=${count < 2}
    @click=${singleClick(click)}>✕</button>`;
}
