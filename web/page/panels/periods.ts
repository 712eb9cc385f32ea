import { html } from "lit";
import type { Settings } from "../../engine/types.ts";
import { dateField, singleClick, textField } from "../controls/fields.ts";
import type { Lab } from "../state/lab.ts";
import { compact } from "../state/values.ts";

type Period = NonNullable<Settings["periods"]>[number];

/** A list of named periods. A new period is the whole of the data, and a new episode its last calendar year. */
export function periodRows(lab: Lab, noun: "Period" | "Episode", edit: (periods?: Period[]) => void) {
  const periods = () => (noun === "Period" ? lab.settings.periods : lab.settings.stress?.episodes) ?? [];
  const { first, last } = lab.resolved ?? {};
  const write = (edited: Period[]) => edit(edited.length > 0 ? edited : undefined);
  const row = (period: Period, i: number) => {
    const change = (fields: Period) => write(periods().with(i, compact({ ...periods()[i], ...fields })));
    return html`<div class="row foot" role="group" aria-label="${noun} ${i + 1}">
      ${textField({ label: "Name", value: period.label }, (label) => change({ label }))}
      ${dateField({ label: "From", value: period.from }, (from) => change({ from }))}
      ${dateField({ label: "To", value: period.to }, (to) => change({ to }))}
      <button @click=${singleClick(() => write(periods().toSpliced(i, 1)))}>Remove</button>
    </div>`;
  };
  const lastYear = `${Number(last?.slice(0, 4)) - 1}-12-31`;
  const from = noun === "Episode" && first && lastYear > first ? lastYear : first;
  const add = () => write([...periods(), { from: from ?? undefined, to: last ?? undefined }]);
  return html`${periods().map(row)}
    <div ?hidden=${!first}><button @click=${add}>Add ${noun === "Period" ? "a period" : "an episode"} of your own</button></div>`;
}

/** The user's own periods for the coverage tests. */
export const periodsEditor = (lab: Lab) =>
  html`<fieldset class="stack" aria-label="Your own periods" ?disabled=${lab.isLocked("periods")}
    ?hidden=${!lab.resolved?.first && !lab.settings.periods}>
    ${periodRows(lab, "Period", (periods) => lab.patch({ periods }))}
  </fieldset>`;
