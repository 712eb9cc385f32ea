import { sharedEngine } from "../../engine/analyze.ts";
import { messageOf } from "../../engine/errors.ts";
import { pathOf } from "../../engine/paths.ts";
import type { CostWarning, Problem, Question } from "../../engine/protocol.ts";
import type { AskOptions } from "../../engine/scheduler/engine.ts";
import type { CalculatorProblem, Listing, Portfolio, Resolved, Section, Settings, Tone } from "../../engine/types.ts";
import type { ControlName, PanelName } from "../names.ts";
import type { Scheme } from "../styles/tokens.ts";
import { Lookahead } from "./asking/lookahead.ts";
import { Runs } from "./asking/runs.ts";
import { catalogue, glossary } from "./asking/shipped.ts";
import { type Direction, History, type Step } from "./history.ts";
import { type Inputs, statesHoldings, typedIn } from "./inputs.ts";
import { seriesNamedIn } from "./opening/series-names.ts";
import { lossesAfter } from "./settings/chance.ts";
import { settingTable } from "./settings/labels.ts";
import { type Model, modelsOf, placeOf, toSetting } from "./settings/models.ts";
import { calculation, examples, kindOf } from "./settings/stated.ts";
import { Signal } from "./signal.ts";
import { UnsavedWork } from "./unsaved.ts";
import { compact, sameJson, unlessEmpty, where } from "./values.ts";
import { type View, ViewState } from "./viewpoint.ts";

export interface Notice {
  text: string;
  tone?: Tone;
}

/** The state of one calculator, shared by its panels. */
export class Lab {
  inputs: Inputs = { files: [], settings: {} };
  /** The last inputs that gave a result. */
  lastGood?: Inputs;
  readonly catalogue = catalogue;
  readonly glossary = glossary;
  /** What the engine made of the files; unset until it has read the present ones. */
  resolved?: Resolved;
  /** What the lists of holdings among the present files say. */
  listing?: Listing;
  /** The last resolved settings, whichever files they were for. */
  defaults?: Settings;
  locked?: readonly string[];
  panels: readonly PanelName[] = [];
  scheme: Scheme = "light";

  /** Each view's last answer, to show beside a problem after the user has looked elsewhere. */
  readonly lastAnswers = new Map<string, { section: Section; basis: Inputs }>();

  /** The model that a view last showed, by its place in the settings. */
  shownModel?: { files: Inputs["files"]; model: string };

  /** What the page has to say about the user's last action. */
  notices: Notice[] = [];

  /** Anything that panels draw has changed. */
  readonly changed = new Signal();
  /** The inputs have changed. */
  readonly edited = new Signal();
  /** Another state has taken the place of the one that the user was editing, as after Undo. */
  readonly replaced = new Signal();

  readonly runs = new Runs();
  readonly view = new ViewState(this.changed);
  readonly history = new History();
  readonly unsaved = new UnsavedWork();
  readonly lookahead = new Lookahead(this);

  /** The keys of settings that came along from the previous data. Until there is a result, one that fails is dropped. */
  private inherited = new Set<string>();
  /** The history already has an entry for the drag of a slider that is going on. */
  private slideRecorded = false;
  /** The work that was open before these files, kept until the engine has been able to read them. */
  private readonly workBefore = new WeakMap<Inputs["files"], Inputs>();

  /** All the labs of a page have the same one, which starts when it is first needed. */
  get engine() {
    return sharedEngine();
  }

  /** The inputs with the holdings of a list in the settings, and without its file, which must not pass for mere data. */
  get inputsToShare(): Inputs {
    return typedIn(this.inputs, this.listing);
  }

  /** They have the holdings of a list too. Those follow the list until the user edits them. */
  get settings(): Settings {
    return this.inputsToShare.settings;
  }

  /** The portfolio that makes the holdings follow their list again. A list of weights keeps its value. */
  get sizeOfList(): Portfolio | undefined {
    return this.listing?.inWeights ? unlessEmpty({ value: this.settings.portfolio?.value }) : undefined;
  }

  get problem(): CalculatorProblem {
    return this.inputs.problem ?? examples.volatilities;
  }

  /** Whether any panel needs the files. The calculator alone does not. */
  get showsData(): boolean {
    return this.panels.some((name) => name !== "calculator" && name !== "header");
  }

  /** The settings with the engine's defaults filled in, as far as they are known yet. */
  get effective(): Settings {
    return { ...this.defaults, ...this.settings };
  }

  get models(): Model[] {
    if (this.settings.models) return modelsOf(this.settings);
    // The engine leaves out a default model for which the data is too short.
    const running = this.resolved && modelsOf(this.resolved.settings).map(({ model }) => model);
    return catalogue.default.filter((name) => running?.includes(name) ?? true).map((model) => ({ model }));
  }

  /** The position holds more than one series. */
  get holdsSeveral(): boolean {
    return (this.resolved?.assets.length ?? 0) > 1;
  }

  get ready(): boolean {
    return this.inputs.files.length > 0;
  }

  isLocked(control: ControlName): boolean {
    return this.locked?.includes(control) ?? false;
  }

  /** Whether the control that edits this key of the settings is locked. */
  locks(key: string): boolean {
    const control = settingTable[key]?.control;
    return control !== undefined && this.isLocked(control);
  }

  ask<T>(question: Question, inputs = this.inputs, options: AskOptions<T> = {}): Promise<T> {
    const foreseen = options.ahead ? undefined : this.lookahead.take(inputs, question);
    if (foreseen) return Promise.resolve(foreseen as T);
    const onNotice = (text: string) => this.tell(text, "warn");
    const confirm = (warning: CostWarning) => this.runs.confirm(warning, options.signal);
    const stated = question.view === calculation;
    const [files, settings] = stated ? [[], inputs.problem ?? examples.volatilities] : [inputs.files, inputs.settings];
    // The engine runs the model on show before the others.
    const lastOnShow = this.shownModel?.files === inputs.files ? this.shownModel.model : undefined;
    const asked = { lastOnShow, ...question };
    return this.engine.ask<T>(files, settings, asked, { onNotice, confirm, doubles: true, ...options });
  }

  /** Takes what the app element knows, and redraws the panels if any of it is new. */
  provide(facts: Partial<Lab>): void {
    const known = Object.entries(facts).every(([key, fact]) => this[key as keyof typeof facts] === fact);
    Object.assign(this, facts);
    if (facts.resolved) this.workBefore.delete(this.inputs.files);
    if (!known) this.changed.emit();
  }

  /** These settings, except that locked controls keep their present values. */
  withLocked(settings: Settings): Settings {
    const present = where(this.inputs.settings, (_, key) => this.locks(key));
    return compact({ ...where(settings, (_, key) => !this.locks(key)), ...present });
  }

  /** Takes inputs from the embedding page. */
  load(inputs: Inputs): void {
    const view = { choices: {}, ownChoices: {} };
    if (this.ready) this.record(view);
    this.switchTo(inputs, view);
  }

  /** Merges the user's edit over the settings; undefined removes a key. */
  patch(patch: Settings, choices = this.view.choices): void {
    const before = statesHoldings(patch.portfolio) ? this.settings : this.inputs.settings;
    // A list with sizes of its own puts the losses in money, although the settings do not say so.
    const sized = this.listing?.inWeights ? undefined : this.listing;
    const held = (settings: Settings) => typedIn({ ...this.inputs, settings }, sized).settings;
    const settings = compact({
      ...before,
      ...patch,
      lossAbove: lossesAfter(held(before), held({ ...before, ...patch })),
    });
    if (!this.recordEdit(before, settings, choices)) return;
    for (const key of Object.keys(patch)) this.inherited.delete(key);
    // Once the user works on their own data, the settings are no longer waiting for other data.
    const { sample, deferred } = this.inputs;
    this.edit({ ...this.inputs, settings, deferred: sample ? deferred : undefined });
  }

  /** Gives the calculator another problem. */
  setProblem(problem: CalculatorProblem, choices = this.view.choices): void {
    if (!this.recordEdit(this.problem, problem, choices)) return;
    const { [kindOf(problem)]: _shown, ...forms } = { ...this.view.forms, [kindOf(this.problem)]: this.problem };
    this.view.apply({ forms });
    this.edit({ ...this.inputs, problem });
  }

  /** Makes the choices, and adds the edit to the history. It returns false for an edit that changes nothing. */
  private recordEdit(before: object, after: object, choices: View["choices"]): boolean {
    const changes = !sameJson(before, after);
    // One drag of a slider is undone as a whole, so it is added only once.
    if (changes && !(this.runs.sliding && this.slideRecorded)) this.record({ choices });
    if (changes) this.slideRecorded = this.runs.sliding;
    this.view.apply({ choices });
    return changes;
  }

  setModels(models: Model[], also: Settings = {}): void {
    const { choices } = this.view;
    const model = choices.model && placeOf(Number(choices.model), this.models, models);
    this.patch({ models: toSetting(models), ...also }, compact({ ...choices, model }));
  }

  /** Replaces the inputs, and the given parts of the view. The calculator's problem stays unless `inputs` has that key. */
  replace(inputs: Inputs, view: Partial<View> = {}): void {
    this.record(view);
    if (inputs.files !== this.inputs.files) this.unsaved.dataOpened(inputs);
    const { problem } = this.inputs;
    const shown = view.tab && !this.panels.includes(view.tab) ? { ...view, tab: this.view.tab } : view;
    this.switchTo(problem && !("problem" in inputs) ? { ...inputs, problem } : inputs, shown);
  }

  /** Call it before opening the user's files, so that a file that cannot be read does not overwrite saved work. */
  keepWorkUntilRead(files: Inputs["files"]): void {
    if (files !== this.inputs.files) this.workBefore.set(files, this.inputsToSave);
  }

  /** The present inputs or, while their files cannot be read, the work that was open before. */
  get inputsToSave(): Inputs {
    const { files, problem } = this.inputs;
    const earlier = this.workBefore.get(files);
    return !earlier || earlier.problem === problem ? (earlier ?? this.inputs) : { ...earlier, problem };
  }

  /** Switches to other data. A setting that does not suit it is dropped, unless it names a series to ask about. */
  open(inputs: Inputs): void {
    const { problem: _problem, ...data } = inputs;
    this.replace(data, { ownChoices: {} });
    const { input: _input, stress: _stress, ...others } = inputs.settings;
    const unnamed = where(others, (value, key) => key === "sweep" || seriesNamedIn({ [key]: value }).length === 0);
    this.inherited = new Set(Object.keys(unnamed));
  }

  /** The inputs to take along to other data. If the present settings have just failed, the last good ones go instead. */
  get inputsToCarryOver(): Inputs {
    const { inputs, lastGood: good } = this;
    if (!this.runs.problem || !good || inputs.deferred) return inputs;
    if (!sameJson(seriesNamedIn(inputs.settings), seriesNamedIn(good.settings))) return inputs;
    // The position's value cannot have caused the failure, so the newest one is kept.
    const value = inputs.settings.portfolio?.value;
    if (value === undefined || value === good.settings.portfolio?.value || good.settings.portfolio?.positions)
      return good;
    return { ...good, settings: { ...good.settings, portfolio: { ...good.settings.portfolio, value } } };
  }

  undoOrRedo(direction: Direction): void {
    const step = this.history.next(direction);
    if (step) {
      this.history.move(direction, this.currentStep(step.view));
      this.slideRecorded = false;
      this.switchTo(step.inputs, step.view);
    } else this.replaced.emit();
  }

  /** Notes that the present inputs have given a result. */
  markGood(): void {
    this.lastGood = this.inputs;
    this.inherited.clear();
  }

  /** Returns to the last inputs that gave a result, as a step of its own. */
  revert(): void {
    if (!this.lastGood) return;
    this.record({});
    const { problem } = this.inputs;
    this.switchTo(problem === this.lastGood.problem ? this.lastGood : { ...this.lastGood, problem }, {});
  }

  endSlide(): void {
    if (!this.runs.sliding) return;
    this.runs.sliding = this.slideRecorded = false;
    this.changed.emit();
  }

  tell(text: string, tone?: Tone): void {
    this.showNotices([...this.notices.filter((notice) => notice.text !== text), { text, tone }]);
  }

  showNotices(notices: Notice[]): void {
    this.notices = notices;
    this.runs.activity.emit();
  }

  /** Makes an edit, or says why it threw and puts the controls back. */
  attempt(edit: () => void): void {
    try {
      edit();
    } catch (error) {
      this.refuse(error);
    }
  }

  refuse(error: unknown): void {
    this.tell(`${messageOf(error)} Nothing was changed.`, "bad");
    this.changed.emit();
  }

  /** A query has ended, with an answer or a problem. An inherited setting that does not suit the new data is reset. */
  finished(problem?: Problem): void {
    const [key] = pathOf(problem?.setting ?? "");
    if (problem && !problem.spots && this.inherited.delete(key)) {
      this.edit({ ...this.inputs, settings: compact({ ...this.inputs.settings, [key]: undefined }) }, this.notices);
      const label = settingTable[key]?.label ?? key;
      this.tell(`“${label}” is back at its default, because it did not suit the new data. ${problem.message}`);
    }
    this.changed.emit();
    this.runs.activity.emit();
  }

  /** The present state, with the parts of the view that `view` is about to change. */
  private currentStep(view: Partial<View>): Step {
    return { inputs: this.inputs, view: where(this.view.snapshot, (_, key) => key in view) };
  }

  private record(view: Partial<View>): void {
    this.history.record(this.currentStep(view));
  }

  private switchTo(inputs: Inputs, view: Partial<View>): void {
    this.inherited.clear();
    this.view.apply(view);
    this.edit(inputs);
    this.replaced.emit();
  }

  private edit(inputs: Inputs, notices: Notice[] = []): void {
    if (inputs.files !== this.inputs.files) this.listing = undefined;
    this.inputs = inputs;
    this.lookahead.stop();
    this.showNotices(notices);
    this.changed.emit();
    this.edited.emit();
  }
}
