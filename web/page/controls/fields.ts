/** Labelled inputs. Each reports a value when the user commits it. */

import { html, nothing, type TemplateResult } from "lit";
import { live } from "lit/directives/live.js";
import type { Move } from "../state/asking/lookahead.ts";
import type { Lab } from "../state/lab.ts";

interface Field<T> {
  label: string;
  value: T | undefined;
  hint?: string;
  disabled?: boolean;
}

type Edit<T> = (value: T) => void;

export const inputOf = (event: Event) => event.target as HTMLInputElement;

export const closeDialog = (event: Event) => inputOf(event).closest("dialog")?.close();

const hintId = ({ hint }: Field<unknown>) => (hint ? `hint-${encodeURIComponent(hint)}` : nothing);

/** The hint stands outside the label, so that it describes the control without lengthening its name. */
function labelled(field: Field<unknown>, control: TemplateResult) {
  const label = html`<label class="field"><span>${field.label}</span>${control}</label>`;
  if (!field.hint) return label;
  return html`<div class="field">${label}<span class="hint" id=${hintId(field)}>${field.hint}</span></div>`;
}

/**
 * For a button that goes away when it is used, as one that removes a row does. The second click of a double one
 * would fall on whichever has moved under the pointer.
 */
export const singleClick = (act: (event: MouseEvent) => unknown) => (event: MouseEvent) =>
  event.detail > 1 || act(event);

/**
 * The buttons that move one item of a list up and down. `move` gets the new list, the item's new place, and the
 * selector of the button that was pressed, which should keep the focus.
 */
export function moveButtons<T>(list: () => T[], from: number, move: (moved: T[], to: number, button: string) => void) {
  return Object.entries({ Up: from - 1, Down: from + 1 }).map(([label, to]) => {
    const stuck = to < 0 || to >= list().length;
    const go = () => stuck || move(list().toSpliced(from, 1).toSpliced(to, 0, list()[from]), to, `.${label}`);
    // It is never disabled, since that would take the focus away at either end.
    return html`<button class="quiet ${label}" aria-disabled=${stuck} @click=${singleClick(go)}>${label}</button>`;
  });
}

export function textField(field: Field<string> & { placeholder?: string }, edit: Edit<string | undefined>) {
  const change = (event: Event) => {
    const input = inputOf(event);
    const typed = input.value.trim();
    // An edit that is taken redraws the box, and one that is turned down must not leave its text there.
    input.value = field.value ?? "";
    edit(typed || undefined);
  };
  const box = html`<input type="text" .value=${field.value ?? ""} placeholder=${field.placeholder ?? nothing}
    aria-describedby=${hintId(field)} ?disabled=${field.disabled} @change=${change} />`;
  return labelled(field, box);
}

export function dateField(field: Field<string>, edit: Edit<string | undefined>) {
  const change = (event: Event) => {
    const { value } = inputOf(event);
    // A year that is still being typed, such as 0019, already counts as a change.
    if (!value.startsWith("0")) edit(value || undefined);
  };
  const box = html`<input type="date" max="9999-12-31" .value=${field.value ?? ""} aria-describedby=${hintId(field)}
    ?disabled=${field.disabled} @change=${change} />`;
  return labelled(field, box);
}

/** It reports what is typed at once, in lower case. */
export const searchBox = (label: string, find: Edit<string>) =>
  html`<input type="search" aria-label=${label} placeholder=${label}
    @input=${(event: Event) => find(inputOf(event).value.trim().toLowerCase())} />`;

/** A value with its label, or a value that is its own label. */
type Option<T> = T | readonly [value: T, label: string];

export function optionList<T extends string>(options: readonly Option<T>[], chosen: T | undefined) {
  return options.map((option) => {
    const [value, label] = typeof option === "string" ? [option, option] : option;
    return html`<option value=${value} .selected=${live(value === chosen)}>${label}</option>`;
  });
}

export function selectField<T extends string>(field: Field<T>, options: readonly Option<T>[], edit: Edit<T>) {
  const menu = html`<select aria-describedby=${hintId(field)} ?disabled=${field.disabled}
    @change=${(event: Event) => edit(inputOf(event).value as T)}>${optionList(options, field.value)}</select>`;
  return labelled(field, menu);
}

export function checkField(field: Field<boolean>, edit: Edit<boolean>) {
  return html`<label class="check" title=${field.hint ?? nothing}>
    <input type="checkbox" .checked=${live(field.value ?? false)} ?disabled=${field.disabled}
      @change=${(event: Event) => edit(inputOf(event).checked)} />${field.label}
  </label>`;
}

interface Slider {
  label: string;
  stops: number[];
  value: number | undefined;
  /** The value as a screen reader should say it. */
  text: string;
  disabled: boolean;
  /** What a move to a stop would change, so that it can be worked out ahead. */
  moveTo?: (stop: number) => Move;
  /** How many stops are worked out ahead at most. */
  reach?: number;
  /** Its two nearest stops are worked out even while it is not in hand. */
  usual?: boolean;
}

/** The other stops of a slider, the likeliest next one first. Going on in its `direction` is likelier than turning. */
function stopsAround(stops: number[], place: number, direction: number): number[] {
  const remoteness = (other: number) => Math.abs(other - place) * ((other - place) * direction < 0 ? 3 : 1);
  const others = [...stops.keys()].filter((other) => other !== place);
  return others.sort((a, b) => remoteness(a) - remoteness(b) || b - a).map((other) => stops[other]);
}

/** A slider over fixed stops, which reports every move. */
export function slider(lab: Lab, track: Slider, move: Edit<number>) {
  const { label, stops, value = 0, text, disabled, moveTo, reach, usual } = track;
  const reached = stops.findIndex((stop) => stop >= value);
  const at = reached < 0 ? stops.length - 1 : reached;
  const likely = (place: number, direction: number, most?: number) =>
    moveTo && (() => stopsAround(stops, place, direction).slice(0, most).map(moveTo));
  const expect = (place: number, direction: number) => lab.lookahead.expect(likely(place, direction, reach));
  if (usual !== undefined) lab.lookahead.expectAtRest(usual && !disabled ? likely(at, 0, 2) : undefined);
  const approach = () => expect(at, 0);
  const release = () => lab.endSlide();
  const leave = () => {
    release();
    lab.lookahead.expect();
  };
  const passBy = (event: Event) => inputOf(event).matches(":focus") || lab.lookahead.expect();
  const input = (event: Event) => {
    const place = inputOf(event).valueAsNumber;
    lab.runs.sliding = true;
    move(stops[place]);
    expect(place, place - at);
  };
  return html`<input type="range" aria-label=${label} aria-valuetext=${text} max=${stops.length - 1}
    .value=${live(String(at))} ?disabled=${disabled} @pointerenter=${approach} @pointerleave=${passBy} @focus=${approach}
    @input=${input} @pointerup=${release} @keyup=${release} @blur=${leave} />`;
}

/** A button that opens the browser's file chooser. */
export function fileButton(
  { label, look = "", accept }: { label: string; look?: string; accept?: string },
  take: (files: File[]) => void,
) {
  const open = (event: Event) => (inputOf(event).nextElementSibling as HTMLElement).click();
  const change = (event: Event) => {
    const input = inputOf(event);
    take([...(input.files ?? [])]);
    // Choosing the same file again, once it is mended, must count as a change.
    input.value = "";
  };
  return html`<button class=${look} @click=${open}>${label}</button>
    <input type="file" hidden accept=${accept ?? nothing} ?multiple=${!accept} @change=${change} />`;
}
