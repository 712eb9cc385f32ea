/** The part of the editor in which a step gets its exercise, and its numbers that vary. */
import { html, nothing } from "lit";
import type {
  Exercise,
  ExerciseFigure,
  ExerciseOption,
  NumberRange,
  Settings,
  StatedNumber,
} from "../../engine/types.ts";
import { checkField, selectField, singleClick, textField } from "../../page/controls/fields.ts";
import { numberField } from "../../page/controls/number.ts";
import type { Lab } from "../../page/state/lab.ts";
import { labelOf } from "../../page/state/settings/models.ts";
import { levelsOf } from "../../page/state/settings/stated.ts";
import { compact, levelOnShow, toPercent, unlessEmpty } from "../../page/state/values.ts";
import type { Step } from "../lesson.ts";

/** The engine's answer to the view "step". */
export interface Offers {
  numbers: StatedNumber[] | null;
  /** The step's whole settings, with the largest numbers that a seed can draw. */
  largest: Settings;
  figures: ExerciseFigure[];
}

type Edit = (change: Partial<Step>) => void;

const [unchecked, ownOptions] = ["", "options"];

export function exerciseFields(lab: Lab, step: Step, { figures }: Offers, edit: Edit) {
  const { exercise } = step;
  const kinds: [string, string][] = [
    [unchecked, "Nothing: it is to think about"],
    [ownOptions, "One of my own options"],
    ...figures.map(({ name, label }): [string, string] => [name, label]),
  ];
  const kind = exercise ? (exercise.figure ?? ownOptions) : unchecked;
  const figure = figures.find(({ name }) => name === kind);
  if (!kinds.some(([name]) => name === kind)) kinds.push([kind, "A figure that is not on offer here"]);
  const choose = (name: string) => {
    const { ofModel } = figures.find((each) => each.name === name) ?? {};
    if (name === unchecked) edit({ exercise: undefined });
    else if (name === ownOptions) edit({ exercise: { options: [{ text: "", right: true }, { text: "" }] } });
    else edit({ exercise: { figure: name, ...onShow(lab, step, ofModel) } });
  };
  const change = (change: Exercise) => edit({ exercise: compact({ ...exercise, ...change }) });
  return html`${selectField({ label: "The student answers with", value: kind }, kinds, choose)}
    ${exercise?.options ? optionFields(exercise.options, (options) => change({ options })) : nothing}
    ${figure ? figureFields(lab, step, figure, change) : nothing}`;
}

const levelsIn = (lab: Lab, { problem }: Step) => (problem ? levelsOf(problem) : (lab.effective.levels ?? []));

/** A new exercise asks about the level and the model that the screen shows. A single level is left unnamed, so that it can vary. */
function onShow(lab: Lab, step: Step, ofModel = false): Exercise {
  const levels = levelsIn(lab, step);
  const model = [lab.view.choices.model, lab.shownModel?.model].map(Number).find((index) => lab.models[index]);
  return compact({
    level: levels.length > 1 ? levelOnShow(levels, lab.view.choices.level) : undefined,
    model: ofModel && !step.problem && model ? model + 1 : undefined,
  });
}

const numbered = (labels: string[]) => labels.map((label, i): [string, string] => [String(i + 1), label]);

function figureFields(lab: Lab, step: Step, figure: ExerciseFigure, change: (change: Exercise) => void) {
  const { problem, exercise: { level, model = 1, position = 1, pick, tolerance } = {} } = step;
  const levels = levelsIn(lab, step);
  const levelOptions = levels.map((each): [string, string] => [String(each), `${toPercent(each)}%`]);
  if (level && !levels.includes(level)) levelOptions.push([String(level), `${toPercent(level)}%, which is not set`]);
  const models = numbered(lab.models.map((each) => labelOf(each, lab.catalogue)));
  if (!figure.words && models.length > 1) {
    models.push(["highest", "Ask which has the highest"], ["lowest", "Ask which has the lowest"]);
  }
  const chooseModel = (value: string) =>
    change(Number(value) ? { model: Number(value), pick: undefined } : { model: undefined, pick: value });
  const held = (problem ?? lab.settings.portfolio)?.positions?.map(({ name }, i) => name ?? `Position ${i + 1}`);
  const positions = numbered(held ?? lab.resolved?.assets ?? []);
  const percent = { label: "Tolerance, in %", min: 0, max: 50, placeholder: "1, and 0 for a count" };
  const chooseNumber = (key: "level" | "position", label: string, value: number, options: [string, string][]) =>
    selectField({ label, value: String(value) }, options, (text) => change({ [key]: Number(text) }));
  return [
    levelOptions.length > 1 && chooseNumber("level", "At the level", level ?? levels[0], levelOptions),
    figure.ofModel &&
      !problem &&
      selectField({ label: "Of the model", value: pick ?? `${model}` }, models, chooseModel),
    figure.ofPosition && chooseNumber("position", "Of the position", position, positions),
    !(figure.words || pick) &&
      numberField({ ...percent, kind: "percent", value: tolerance }, (tolerance) => change({ tolerance })),
  ].filter(Boolean);
}

function optionFields(options: ExerciseOption[], edit: (options: ExerciseOption[]) => void) {
  const fields = ({ text, right, feedback }: ExerciseOption, i: number) => {
    const change = (change: Partial<ExerciseOption>) => edit(options.with(i, compact({ ...options[i], ...change })));
    return html`<fieldset class="stack option" aria-label="Option ${i + 1}">
      ${textField({ label: `Option ${i + 1}`, value: text }, (text = "") => change({ text }))}
      ${textField({ label: "Feedback on it", value: feedback }, (feedback) => change({ feedback }))}
      <div class="row ends">
        ${checkField({ label: "Right", value: right }, (right) => change({ right: right || undefined }))}
        <button class="quiet" ?disabled=${options.length <= 2}
          @click=${singleClick(() => edit(options.toSpliced(i, 1)))}>Remove the option</button>
      </div>
    </fieldset>`;
  };
  return html`${options.map(fields)}
    <div><button class="quiet" @click=${() => edit([...options, { text: "" }])}>Add an option</button></div>`;
}

/** From about half the number to one and a half times it, in round steps. */
function rangeAbout({ name, value }: StatedNumber): NumberRange {
  if (name === "level") return { from: 0.95, to: 0.99, step: 0.01 };
  if (name === "correlation") return { from: 0.1, to: 0.9, step: 0.1 };
  const whole = ["horizon", "window", "days", "violations", "nu"].includes(name);
  const step = Math.max(10 ** Math.floor(Math.log10(Math.abs(value) / 4 || 1)), whole ? 1 : 0);
  const reach = Math.max(1, Math.floor(Math.abs(value) / 2 / step)) * step;
  const tidy = (x: number) => Number(x.toPrecision(12));
  return { from: Math.max(tidy(value - reach), whole ? 1 : -Infinity), to: tidy(value + reach), step: tidy(step) };
}

export function varyFields({ vary = {} }: Step, { numbers }: Offers, edit: Edit) {
  const set = (name: string, range?: NumberRange) =>
    edit({ vary: unlessEmpty({ ...vary, [name]: range }) as Step["vary"] });
  // One that the step has ceased to state stays in the list until it is unticked.
  const gone = Object.keys(vary).filter((name) => !numbers?.some((number) => number.name === name));
  const all = [...(numbers ?? []), ...gone.map((name) => ({ name, label: "Not stated", value: 0 }))];
  const fields = (number: StatedNumber) => {
    const { name, label, percent } = number;
    const range = vary[name];
    const end = (key: keyof NumberRange, label: string) =>
      numberField(
        { label: label + (percent ? ", %" : ""), kind: percent ? "percent" : "decimal", value: range[key] },
        (x = 0) => set(name, { ...range, [key]: x }),
      );
    return html`<div role="group" aria-label=${label}>
      ${checkField({ label: `${label}: {${name}}`, value: Boolean(range) }, (on) => set(name, on ? rangeAbout(number) : undefined))}
      ${range ? html`<div class="range">${end("from", "From")}${end("to", "To")}${end("step", "By")}</div>` : nothing}
    </div>`;
  };
  if (all.length === 0) return nothing;
  return html`<details>
    <summary>Numbers that vary by seed</summary>
    <p class="hint">Write a name in its braces in the text, and the student sees the number there.</p>
    ${all.map(fields)}
  </details>`;
}
