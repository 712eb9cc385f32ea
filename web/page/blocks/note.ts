import { html, nothing } from "lit";
import { patchAt, pathOf } from "../../engine/paths.ts";
import type { Tone } from "../../engine/types.ts";
import type { Lab } from "../state/lab.ts";
import { answered, calculation } from "../state/settings/stated.ts";

export interface NoteParts {
  text: unknown;
  tone?: Tone;
  setting?: string;
  choices?: { label: string; value: unknown }[];
}

/** A note, with a button for each choice that answers it. There are none on paper, or where the setting is locked. */
export function noteMarkup({ text, tone, setting, choices = [] }: NoteParts, lab?: Lab, view?: string) {
  const stated = view === calculation;
  if (!lab || !setting || choices.length === 0 || (stated ? lab.isLocked("problem") : lab.locks(pathOf(setting)[0]))) {
    return html`<p class="note" data-tone=${tone ?? nothing}>${text}</p>`;
  }
  const answer = (value: unknown) =>
    stated
      ? lab.setProblem(answered(lab.problem, setting, value))
      : lab.patch(patchAt(lab.settings, setting, value ?? undefined));
  return html`<div class="note answerable" data-tone=${tone ?? nothing}>
    <p>${text}</p>
    ${choices.map(({ label, value }) => html`<button @click=${() => answer(value)}>${label}</button>`)}
  </div>`;
}
