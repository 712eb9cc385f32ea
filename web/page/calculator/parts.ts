/** What the calculator's three forms share. */
import { html } from "lit";
import type { CalculatorProblem, StatedPosition } from "../../engine/types.ts";
import { numberField, textField } from "../controls/fields.ts";
import type { Lab } from "../state/lab.ts";
import { nameOf } from "../state/stated.ts";
import { compact, fromPercent, toPercent } from "../state/values.ts";

/** Merges an edit over the problem; undefined removes a key. */
export const amend = (lab: Lab, change: CalculatorProblem) => lab.pose(compact({ ...lab.problem, ...change }));

export function amendPosition(lab: Lab, index: number, change: StatedPosition): void {
  amend(lab, {
    positions: lab.problem.positions?.map((old, i) => (i === index ? compact({ ...old, ...change }) : old)),
  });
}

/** A fraction that is typed in percent. */
export function percentField(
  { label, value, ...rest }: { label: string; value?: number; placeholder?: string; min?: number; max?: number },
  edit: (fraction: number | undefined) => void,
) {
  const field = { label: `${label}, in %`, value: value === undefined ? undefined : toPercent(value), ...rest };
  return numberField(field, (typed) => edit(typed === undefined ? undefined : fromPercent(typed)));
}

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
    @click=${click}>✕</button>`;
}
