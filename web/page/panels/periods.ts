import { html } from "lit";
import type { Settings } from "../../engine/types.ts";
import { dateField, singleClick, textField } from "../controls/fields.ts";
import type { Lab } from "../state/lab.ts";
import { compact } from "../state/values.ts";

type Period = NonNullable<Settings["periods"]>[number];

/** The user's own periods for the coverage tests. */
export function periodsEditor(lab: Lab) {
  const read = () => lab.settings.periods ?? [];
  const periods = read();
  const { first, last } = lab.resolved ?? {};
  const write = (periods: Period[]) => lab.patch({ periods: periods.length > 0 ? periods : undefined });
  const row = (period: Period, i: number) => {
    const edit = (change: Period) => write(read().with(i, compact({ ...read()[i], ...change })));
    return html`<div class="row foot" role="group" aria-label="Period ${i + 1}">
      ${textField({ label: "Name", value: period.label }, (label) => edit({ label }))}
      ${dateField({ label: "From", value: period.from }, (from) => edit({ from }))}
      ${dateField({ label: "To", value: period.to }, (to) => edit({ to }))}
      <button @click=${singleClick(() => write(periods.toSpliced(i, 1)))}>Remove</button>
    </div>`;
  };
  const add = () => write([...periods, { from: first ?? undefined, to: last ?? undefined }]);
  return html`<fieldset class="stack" aria-label="Your own periods" ?disabled=${lab.isLocked("periods")}
    ?hidden=${!first && periods.length === 0}>
    ${periods.map(row)}
    <div><button @click=${add}>Add a period of your own</button></div>
  </fieldset>`;
}
