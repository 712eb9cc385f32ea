/** A box for each parameter of a model, in which it can be stated in place of fitted. */
import { html, nothing } from "lit";
import "../blocks/fold.ts";
import { numberField } from "../controls/number.ts";
import type { Option, Resolved } from "../state/asking/answers.ts";
import { compact, isObject } from "../state/values.ts";

type Parameters = Resolved["parameters"][number];

/** One that is stated keeps its box even if the model no longer has it, so that it can be emptied. */
export function statedControl(option: Option, parameters: Parameters, given: unknown, edit: (value: unknown) => void) {
  const stated = (isObject(given) ? given : {}) as Record<string, number | undefined>;
  const others = Object.keys(stated).filter((name) => !parameters.some(({ value }) => value === name));
  if (parameters.length + others.length === 0) return nothing;
  const box = ({ value: name, label }: Parameters[number]) =>
    numberField({ label, value: stated[name], placeholder: "fitted" }, (number) => {
      const next = compact({ ...stated, [name]: number });
      edit(Object.keys(next).length > 0 ? next : undefined);
    });
  const body = () => html`<p class="hint">${option.help}</p>
    <div class="row">${[...parameters, ...others.map((name) => ({ value: name, label: name }))].map(box)}</div>`;
  return html`<varlab-fold class="members" style="order: 1" summary=${option.label} .body=${body}></varlab-fold>`;
}
