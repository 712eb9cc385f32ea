import type { AskOptions, Engine, InputFile } from "../../engine/engine.ts";
import type { Problem, Question } from "../../engine/protocol.ts";
import type { Section, Term, Tone } from "../../engine/section.ts";
import type { Settings } from "../../engine/types.ts";
import { type ControlName, controlKeys, controlNames, type PanelName } from "../names.ts";
import type { Scheme } from "../styles/tokens.ts";
import type { Catalogue, Resolved } from "./answers.ts";
import { carryOver } from "./carry.ts";
import type { Inputs } from "./inputs.ts";
import { settingLabels } from "./labels.ts";
import { type Model, modelsOf, toSetting } from "./models.ts";
import { Notices } from "./notices.ts";
import { pathOf } from "./problem.ts";
import { Runs } from "./runs.ts";
import { Signal } from "./signal.ts";
import { compact, unlessEmpty } from "./values.ts";
import { Viewpoint } from "./viewpoint.ts";

/** The state of one calculator, shared by its panels. */
export class Lab {
  engine?: Engine;
  inputs: Inputs = { files: [], settings: {} };
  /** The last inputs that gave a result. */
  good?: Inputs;
  catalogue?: Catalogue;
  glossary?: Term[];
  /** What the engine made of the files; unset until it has read the present ones. */
  resolved?: Resolved;
  /** The last resolved settings, whichever files they were for. */
  defaults?: Settings;
  locked?: readonly string[];
  panels: readonly PanelName[] = [];
  scheme: Scheme = "light";

  /** Each view's last answer, to show beside a problem after the user has looked elsewhere. */
  readonly remembered = new Map<string, { section: Section; basis: Inputs }>();

  /** Anything that panels draw has changed. */
  readonly changed = new Signal();
  /** The user has changed the inputs. */
  readonly edited = new Signal();

  readonly runs = new Runs();
  readonly notices = new Notices(this.runs.activity);
  readonly view = new Viewpoint(this.changed);

  /** Settings taken over from the previous file and yet to give a result. They give way if the new file objects. */
  private inherited = new Set<string>();

  get settings(): Settings {
    return this.inputs.settings;
  }

  /** The settings with the engine's defaults filled in, as far as they are known yet. */
  get effective(): Settings {
    return { ...this.defaults, ...this.settings };
  }

  get models(): Model[] {
    if (this.settings.models) return modelsOf(this.settings);
    // The engine leaves out a default model for which the data is too short.
    const running = this.resolved && modelsOf(this.resolved.settings).map(({ model }) => model);
    return (this.catalogue?.default ?? [])
      .filter((name) => running?.includes(name) ?? true)
      .map((model) => ({ model }));
  }

  /** The position holds more than one series. */
  get holdsSeveral(): boolean {
    return (this.resolved?.assets.length ?? 0) > 1;
  }

  get ready(): boolean {
    return this.engine !== undefined && this.inputs.files.length > 0;
  }

  isLocked(control: ControlName): boolean {
    return this.locked?.includes(control) ?? false;
  }

  /** Whether the control that edits this key of the settings is locked. */
  locks(key: string): boolean {
    return controlNames.some((name) => this.isLocked(name) && controlKeys[name].some((owned) => owned === key));
  }

  ask<T>(question: Question, inputs = this.inputs, options: AskOptions<T> = {}): Promise<T> {
    if (!this.engine) return Promise.reject(new Error("The engine has not started."));
    const onNotice = (text: string) => this.tell(text, "warn");
    return this.engine.ask<T>(inputs.files, inputs.settings, question, { onNotice, ...options });
  }

  /** Takes what the app element knows, and redraws the panels if any of it is new. */
  provide(facts: Partial<Lab>): void {
    const known = Object.entries(facts).every(([key, fact]) => this[key as keyof typeof facts] === fact);
    Object.assign(this, facts);
    if (!known) this.changed.emit();
  }

  /** Takes inputs from the embedding page. */
  load(inputs: Partial<Inputs>): void {
    this.inherited.clear();
    this.view.choices = {};
    this.view.ownChoices = {};
    this.inputs = { ...this.inputs, ...inputs };
    this.changed.emit();
  }

  /** Merges the user's edit over the settings; undefined removes a key. */
  patch(patch: Settings): void {
    for (const key of Object.keys(patch)) this.inherited.delete(key);
    this.edit({ ...this.inputs, settings: compact({ ...this.settings, ...patch }) });
  }

  replaceSettings(settings: Settings): void {
    this.inherited.clear();
    this.view.choices = {};
    this.edit({ ...this.inputs, settings });
  }

  setModels(models: Model[], also: Settings = {}): void {
    if (models.length !== this.models.length) this.view.choices = { ...this.view.choices, model: undefined };
    this.patch({ models: toSetting(models), ...also });
  }

  /** Switches to other data, keeping the settings that do not belong to the old. */
  open(files: InputFile[], sample?: { id: string; settings: Settings }): void {
    const carried = carryOver(this.runs.problem && this.good ? this.good : this.inputs);
    this.inherited = new Set(Object.keys(carried));
    this.view.ownChoices = {};
    const portfolio = unlessEmpty({ ...sample?.settings.portfolio, ...carried.portfolio });
    this.edit({ files, settings: compact({ ...sample?.settings, ...carried, portfolio }), sample: sample?.id });
  }

  /** Notes that the present inputs have given a result. */
  accept(): void {
    this.good = this.inputs;
    this.inherited.clear();
  }

  /** Returns to the last inputs that gave a result. */
  undo(): void {
    this.inherited.clear();
    if (this.good) this.edit(this.good);
  }

  endSlide(): void {
    if (!this.runs.sliding) return;
    this.runs.sliding = false;
    this.changed.emit();
  }

  tell(text: string, tone?: Tone): void {
    this.notices.add({ text, tone });
  }

  /** Gives up an inherited setting that does not suit the new data, and says so. */
  private giveWay(key: string, reason: string): void {
    if (!this.inherited.has(key)) return;
    const { list } = this.notices;
    this.patch({ [key]: undefined });
    this.notices.list = list;
    this.tell(`“${settingLabels[key] ?? key}” is back at its default, because it did not suit the new data. ${reason}`);
  }

  /** A query has ended, with an answer or a problem. */
  finished(problem?: Problem): void {
    if (problem?.setting) this.giveWay(pathOf(problem.setting)[0], problem.message);
    this.changed.emit();
    this.runs.activity.emit();
  }

  private edit(inputs: Inputs): void {
    this.inputs = inputs;
    this.notices.clear();
    this.changed.emit();
    this.edited.emit();
  }
}
