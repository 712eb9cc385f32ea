/** Puts a step on the screen, and reads one off it. */

import { sharedEngine } from "../../engine/analyze.ts";
import type { InputFile, Settings } from "../../engine/types.ts";
import type { VarlabApp } from "../../page/app.ts";
import { type PanelName, sectionNames, viewTitles } from "../../page/names.ts";
import type { Inputs } from "../../page/state/inputs.ts";
import type { Lab } from "../../page/state/lab.ts";
import { defer } from "../../page/state/opening/carry.ts";
import { sampleById } from "../../page/state/opening/sample.ts";
import {
  followFiles,
  matchNames,
  namesOf,
  renameSeries,
  seriesNamedIn,
} from "../../page/state/opening/series-names.ts";
import { changesIn, compact, listed, sameJson, unlessEmpty, where } from "../../page/state/values.ts";
import type { View } from "../../page/state/viewpoint.ts";
import { type Lesson, outlineOf, type Scene, type Step } from "../lesson.ts";
import { lessonOn } from "../opening.ts";
import { oneOf } from "../values.ts";

const viewsOf = (section: PanelName) => (viewTitles[section] ? Object.keys(viewTitles[section]) : [section]);

/** The steps with whole settings and the seed's numbers. Rejects with what is wrong in the lesson. */
export async function prepare(lesson: Lesson, seed: string, signal?: AbortSignal): Promise<Step[]> {
  const steps = await sharedEngine().ask<Step[]>([], outlineOf(lesson), { view: "lesson", seed }, { signal });
  for (const { view } of steps) if (view) oneOf("view", view, sectionNames.flatMap(viewsOf));
  return steps;
}

/** A lesson in one calculator. `hostFiles` came with the embedding page, and take the place of the lesson's sample. */
export class Stage {
  constructor(
    private readonly lab: Lab,
    private readonly lesson: Lesson,
    private readonly hostFiles?: InputFile[],
  ) {}

  /** The data on the screen is not what the lesson was written for. */
  get onOtherData(): boolean {
    const { files, sample } = this.lab.inputs;
    if (files === this.hostFiles) return false;
    return this.lesson.sample === undefined ? this.carriesData : sample !== this.lesson.sample;
  }

  private get carriesData(): boolean {
    return this.hostFiles !== undefined && this.lesson.files !== undefined;
  }

  /** What the student must open before an answer can be marked, in words. Until then a sample is shown. */
  get awaited(): string | undefined {
    const { files, sample } = this.lab.inputs;
    if (files === this.hostFiles || this.lesson.sample !== undefined) return undefined;
    const named = this.lesson.files?.map(({ name }) => name);
    if (!named) return sample && "a file of your own";
    return sample || matchNames(named, namesOf(files)).size < named.length ? listed(named) : undefined;
  }

  /** The scene's whole settings and its problem, on the data that is open. */
  inputsFor({ settings = {}, problem }: Scene, on = this.lab.inputs): Inputs {
    const { deferred: _deferred, ...inputs } = { ...on, ...compact({ problem }) };
    const whole = settings as Settings;
    const { sample } = this.lesson;
    if (inputs.files === this.hostFiles || (sample && inputs.sample === sample)) return { ...inputs, settings: whole };
    if (sample) return { ...inputs, ...lessonOn(inputs, whole) };
    if (inputs.sample) return { ...inputs, ...defer(whole) };
    // The student's copy of a file may have been saved as "KO (1).csv".
    const copies = matchNames(seriesNamedIn(whole), this.lab.resolved?.series ?? []);
    const followed = copies.size > 0 ? renameSeries(whole, (name) => copies.get(name) ?? name) : whole;
    return { ...inputs, settings: compact({ input: on.settings.input, ...followFiles(followed, inputs.files) }) };
  }

  /** Whether the controls are as the scene sets them. */
  shows(scene: Scene): boolean {
    if (scene.problem) return sameJson(scene.problem, this.lab.problem);
    return sameJson(this.inputsFor(scene).settings, this.lab.inputs.settings);
  }

  /** With `ownSample`, goes back to the lesson's data. With `keepLocked`, locked controls keep their values. */
  open(scene: Scene, { ownSample = false, keepLocked = false } = {}): void {
    const { lab } = this;
    const { id: sample, files = this.carriesData ? this.hostFiles : undefined } = sampleById(this.lesson.sample) ?? {};
    const inputs = this.inputsFor(scene, ownSample && files ? compact({ ...lab.inputs, files, sample }) : lab.inputs);
    if (keepLocked) inputs.settings = lab.withLocked(inputs.settings);
    const same = ({ settings, deferred = {}, problem }: Inputs) => [settings, deferred, problem];
    if (inputs.files === lab.inputs.files && sameJson(same(inputs), same(lab.inputs)))
      lab.view.apply(viewFor(lab, scene));
    else lab.replace(inputs, viewFor(lab, scene));
  }
}

function viewFor(lab: Lab, { problem, view = problem && "calculator", choices = {} }: Scene): Partial<View> {
  const { model, level, side, view: _view, ...own } = choices;
  const shared = compact({ model, level, side });
  const tab = lab.panels.find((section) => view && viewsOf(section).includes(view));
  if (!view || !tab) return { choices: shared };
  const pages = viewTitles[tab] ? { ...lab.view.pages, [tab]: view } : lab.view.pages;
  return { tab, pages, choices: shared, ownChoices: { [view]: own } };
}

/** What is on the screen, with the settings as their differences from `base`. */
export function sceneOn(lab: Lab, base: Settings = {}): Scene {
  const { tab = "overview", pages, choices, ownChoices } = lab.view;
  const view = pages[tab] ?? tab;
  const chosen = unlessEmpty({ ...choices, ...ownChoices[view] }) as Scene["choices"];
  if (tab === "calculator") return { settings: undefined, problem: lab.problem, view: undefined, choices: chosen };
  // The scene includes the settings that are deferred until the user's file is open.
  const settings = changesFrom(base, { ...lab.settings, ...lab.inputs.deferred });
  return { settings, problem: undefined, view, choices: chosen };
}

/** The keys in which `whole` differs from `base`, as a step writes them: null removes one. */
export function changesFrom(base: Settings, whole: Settings): Scene["settings"] {
  const changes = Object.entries(changesIn(base, whole));
  return unlessEmpty(Object.fromEntries(changes.map(([key, value]) => [key, value ?? null])));
}

/** The inverse of changesFrom, for a step that is still too unfinished for the engine. */
export function madeWhole(scene: Scene, base: Settings = {}): Scene {
  return { ...scene, settings: where({ ...base, ...scene.settings }, (value) => value !== null) };
}

export type Exhibit = HTMLElement & Partial<Record<"chart" | "table", { id: string; title: string }>>;

/** The charts and tables that are drawn, through every shadow root. */
export function exhibitsIn(element: Element): Exhibit[] {
  return [...(element.shadowRoot?.querySelectorAll("*") ?? [])].flatMap((inner) =>
    inner.matches("varlab-figure, varlab-table") ? [inner as Exhibit] : exhibitsIn(inner),
  );
}

/** The calculator around a slotted element, however deep in shadow roots that lies. */
export function appAround(element: Element): VarlabApp {
  return element.closest("varlab-app") ?? appAround((element.getRootNode() as ShadowRoot).host);
}
