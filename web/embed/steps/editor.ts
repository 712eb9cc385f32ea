import { css, html, nothing, type PropertyValues } from "lit";
import { property, state } from "lit/decorators.js";
import { keyed } from "lit/directives/keyed.js";
import { messageOf } from "../../engine/errors.ts";
import type { Question } from "../../engine/protocol.ts";
import type { InputFile, Key, Settings } from "../../engine/types.ts";
import { checkField, fileButton, inputOf, selectField, singleClick, textField } from "../../page/controls/fields.ts";
import { textOf } from "../../page/export/saved-file.ts";
import { customElement, Panel } from "../../page/panel.ts";
import type { Inputs } from "../../page/state/inputs.ts";
import type { Lab } from "../../page/state/lab.ts";
import { Latest } from "../../page/state/latest.ts";
import { carryOver } from "../../page/state/opening/carry.ts";
import { compact, sameJson } from "../../page/state/values.ts";
import { askBeforeLeaving } from "../guards.ts";
import { exerciseQuestion, filesIn, type Lesson, parseLesson, type Scene, type Step } from "../lesson.ts";
import { parseObject } from "../values.ts";
import { exerciseFields, type Offers, varyFields } from "./exercise-fields.ts";
import { card } from "./player.ts";
import "./saving.ts";
import { appAround, exhibitsIn, madeWhole, prepare, Stage, sceneOn } from "./scene.ts";

/** The draft until the editor is first opened. */
const blank: Lesson = { title: "", steps: [] };

const newStep = (lab: Lab, base?: Settings): Step => compact({ text: "", ...sceneOn(lab, base) });
const named = (files: InputFile[]) => files.map(({ name }) => ({ name }));
const dataOf = ({ files, sample }: Inputs) => ({ sample, files: sample ? undefined : named(files) });
const sameFiles = (a: InputFile[], b: InputFile[]) => a.length === b.length && a.every((file, i) => file === b[i]);

/** Writes a lesson. The selected step copies the controls and the view. The draft is kept while other lessons are open. */
@customElement("varlab-lesson-editor")
export class Editor extends Panel {
  static override styles = css`
    ${card}
    .option { gap: 4px; padding-left: 10px; border-left: 2px solid var(--line); }
    .range { display: grid; grid-template-columns: repeat(3, 1fr); gap: 6px; margin-bottom: 6px; }
    .steps { gap: 4px; }
    .steps button { padding: 4px 10px; }
  `;

  @property({ attribute: false }) active = false;
  /** A lesson to start from. */
  @property({ attribute: false }) source?: Lesson;

  @state() private draft = blank;
  @state() private at = 0;
  /** Set while the lecturer tries the lesson. */
  @state() private trial?: Inputs;
  @state() private offers?: Offers;
  @state() private verdict?: { mistake?: string; key?: Key };

  private saved = blank;
  /** The data inside the lesson that was opened. */
  private carried?: InputFile[];
  /** What was last on the screen; unset while the editor itself changes that. */
  private onScreen?: { scene: Scene; files: Inputs["files"]; standIn: boolean };
  private readonly checking = new Latest();

  override connectedCallback(): void {
    super.connectedCallback();
    const { signal } = this.connection;
    appAround(this).addEventListener("varlab-drawn", () => this.requestUpdate(), { signal });
    askBeforeLeaving(() => this.unsaved, signal);
  }

  private get unsaved(): boolean {
    return this.draft !== this.saved && this.draft.steps.some(({ text }) => text);
  }

  private get stage(): Stage {
    return new Stage(this.lab, this.draft, this.carried);
  }

  override willUpdate(changed: PropertyValues): void {
    if (!this.active) return;
    if (changed.has("source") && this.source) this.take(this.source);
    else if (this.draft === blank) this.startAfresh();
    else if (changed.has("active")) this.turnTo(this.at);
    else if (!this.trial) this.follow();
    const failed = (mistake: string) => (this.verdict = { mistake });
    if (changed.has("draft") || changed.has("at")) this.checking.run((signal) => this.check(signal), failed);
  }

  private startAfresh(): void {
    const { inputsToShare: inputs } = this.lab;
    const steps = [newStep(this.lab, inputs.settings)];
    this.take(compact({ version: 2, title: "My lesson", ...dataOf(inputs), settings: inputs.settings, steps }));
  }

  private take(lesson: Lesson): void {
    if (!this.unsaved || confirm("The lesson that you are writing has not been saved. Replace it?")) {
      this.draft = this.saved = lesson;
      this.carried = filesIn(lesson);
      this.at = 0;
    }
    this.turnTo(this.at);
  }

  private async openFile([file]: File[]): Promise<void> {
    try {
      const lesson = parseLesson(parseObject("lesson", await textOf(file)));
      await prepare(lesson, "");
      this.take(lesson);
    } catch (error) {
      this.lab.tell(`${file.name} was not opened as a lesson. ${messageOf(error)}`, "bad");
    }
  }

  private turnTo(at: number): void {
    const { draft, lab, stage } = this;
    this.at = at;
    this.trial = undefined;
    stage.open(madeWhole(draft.steps[at], draft.settings), { ownSample: stage.onOtherData });
    this.onScreen = { scene: sceneOn(lab, draft.settings), files: lab.inputsToShare.files, standIn: !!stage.awaited };
  }

  /** Puts the lesson on the data that the lecturer has opened. */
  private takeData(draft: Lesson): void {
    const inputs = this.lab.inputsToShare;
    const onOwn = compact({ ...draft, ...dataOf(inputs) });
    this.carried = undefined;
    const isItsData = !draft.sample && !this.stage.awaited;
    // If this is the data that the lesson already names, the lesson stays as it is.
    if (isItsData && this.onScreen?.standIn) {
      this.draft = onOwn;
      this.turnTo(this.at);
      return;
    }
    // Otherwise the lesson takes the present settings, except those that the selected step sets itself.
    const { settings: before = {}, sample } = draft;
    const suited: Record<string, unknown> = { ...(isItsData ? before : carryOver({ settings: before, sample })) };
    const keys = Object.keys(draft.steps[this.at].settings ?? {});
    const ofStep = keys.filter((key) => key !== "portfolio" || !inputs.sample).map((key) => [key, suited[key]]);
    this.draft = { ...onOwn, settings: compact({ ...inputs.settings, ...Object.fromEntries(ofStep) }) };
  }

  /** Takes into the step what the lecturer has changed on the screen. */
  private follow(): void {
    const { lab } = this;
    const { files, sample } = lab.inputsToShare;
    if (this.onScreen && !sameFiles(files, this.onScreen.files)) this.takeData(this.draft);
    const { onScreen } = this;
    if (!onScreen) return;
    const scene = sceneOn(lab, this.draft.settings);
    if (!sameJson(scene, onScreen.scene)) {
      this.edit(scene.view === onScreen.scene.view ? scene : { ...scene, show: undefined });
    }
    this.onScreen = { scene, files, standIn: onScreen.standIn && sample !== undefined };
  }

  /** Asks the engine which exercises the step allows, whether the lesson is valid, and what the right answer is. */
  private async check(signal: AbortSignal): Promise<void> {
    const { draft, at, stage } = this;
    const ask = <T>(question: Question, { files, settings }: { files: InputFile[]; settings?: Settings }) =>
      this.lab.engine.ask<T>(files, settings, question, { signal });
    this.offers = await ask<Offers>({ view: "step", step: draft.steps[at] }, { files: [], settings: draft.settings });
    const step = (await prepare(draft, "", signal))[at];
    this.verdict = { key: step.exercise && this.verdict?.key };
    if (stage.awaited && !step.problem) throw new Error(`Open ${stage.awaited} to see this step as it is meant.`);
    if (step.vary && !step.problem) {
      // A range may hold a window or a horizon that is too long for the data.
      await ask({ view: "resolved" }, stage.inputsFor({ settings: { ...this.offers.largest } })).catch((error) => {
        throw new Error(`Some seeds draw numbers that this data cannot serve. ${messageOf(error)}`);
      });
    }
    if (step.exercise) this.verdict = { key: await ask<Key>(exerciseQuestion(step), stage.inputsFor(step)) };
  }

  private readonly edit = (change: Partial<Step>): void => {
    const { draft, at } = this;
    this.draft = { ...draft, steps: draft.steps.with(at, compact({ ...draft.steps[at], ...change })) };
  };

  /** Takes another list of steps, and turns to the step at `to`. */
  private rearrange(to: number, steps: Step[]): void {
    this.draft = { ...this.draft, steps };
    this.turnTo(to);
    void this.focusOn("textarea");
  }

  override render() {
    const { draft, trial } = this;
    if (!this.active) return nothing;
    if (trial) {
      return html`<div class="stack">
        <div><button @click=${() => this.turnTo(this.at)}>Back to writing</button></div>
        <varlab-steps .lab=${this.lab} .lesson=${draft} .opening=${trial} .hostFiles=${this.carried}
          .ownPage=${true}></varlab-steps>
      </div>`;
    }
    const retitle = (title = "My lesson") => (this.draft = { ...draft, title });
    const ownFiles = draft.files && !this.stage.awaited ? this.lab.inputsToShare.files : undefined;
    return html`<section class="card stack" aria-labelledby="title">
      <div class="row ends">
        <h2 id="title">Write a lesson</h2>
        <span>
          <button class="quiet" @click=${this.startAfresh}>New</button>
          ${fileButton({ label: "Open a lesson", look: "quiet", accept: ".json" }, (files) => this.openFile(files))}
        </span>
      </div>
      ${textField({ label: "Title of the lesson", value: draft.title }, retitle)} ${this.renderStepList(draft)}
      ${keyed(`${this.at} of ${draft.steps.length}`, this.renderStep(draft.steps[this.at]))} ${this.renderVerdict()}
      <varlab-lesson-saving .lesson=${draft} .files=${ownFiles} @saved=${() => (this.saved = draft)}>
        <button class="primary" @click=${() => (this.trial = this.lab.inputs)}>Try it</button>
      </varlab-lesson-saving>
    </section>`;
  }

  private renderStepList({ steps, settings }: Lesson) {
    const { at } = this;
    const add = () => this.rearrange(at + 1, steps.toSpliced(at + 1, 0, newStep(this.lab, settings)));
    const moveUp = () => this.rearrange(at - 1, steps.toSpliced(at - 1, 2, steps[at], steps[at - 1]));
    const agreed = () => !steps[at].text || confirm(`Remove step ${at + 1}?`);
    const remove = () => agreed() && this.rearrange(Math.max(at - 1, 0), steps.toSpliced(at, 1));
    const button = (_: Step, i: number) => html`<button class=${i === at ? "primary" : ""} aria-label="Step ${i + 1}"
      aria-current=${i === at ? "step" : "false"} @click=${() => this.turnTo(i)}>${i + 1}</button>`;
    return html`<div class="row steps" role="group" aria-label="Steps">
        ${steps.map(button)}
        <button class="quiet" @click=${add}>Add a step</button>
        <button class="quiet" ?hidden=${at === 0} @click=${moveUp}>Move earlier</button>
        <button class="quiet" ?hidden=${steps.length === 1} @click=${singleClick(remove)}>Remove the step</button>
      </div>
      <p class="hint">Set the controls and open a view, or the calculator. The step keeps what is on the screen.</p>`;
  }

  private renderStep(step: Step) {
    const { offers, edit } = this;
    const box = (key: "text" | "question" | "answer", label: string, rows: number) => {
      const input = (event: Event) => edit({ [key]: inputOf(event).value || (key === "text" ? "" : undefined) });
      return html`<label class="field"><span>${label}</span>
        <textarea rows=${rows} .value=${step[key] ?? ""} @input=${input}></textarea></label>`;
    };
    const drawn = exhibitsIn(appAround(this)).flatMap(({ chart, table }) => chart ?? table ?? []);
    const exhibits = new Map([["", "The first chart"], ...drawn.map(({ id, title }): [string, string] => [id, title])]);
    const waits = { label: "Change the screen only after the answer", value: step.afterAnswer };
    return html`${box("text", "Text, in two or three sentences", 3)}
      ${selectField({ label: "Keep on screen", value: step.show ?? "" }, [...exhibits], (id) => edit({ show: id || undefined }))}
      ${box("question", "Question", 2)} ${offers ? exerciseFields(this.lab, step, offers, edit) : nothing}
      ${box("answer", "Explanation, shown after the answer", 2)}
      ${checkField(waits, (on) => edit({ afterAnswer: on || undefined }))}
      ${offers ? varyFields(step, offers, edit) : nothing}`;
  }

  private renderVerdict() {
    const { mistake, key } = this.verdict ?? {};
    const caught = [...new Set(key?.mistakes?.map(({ name }) => name))].join(", ");
    return html`<div role="status">
      ${mistake ? html`<p class="note" data-tone="warn">${mistake}</p>` : nothing}
      ${key ? html`<p class="note">The right answer: <strong>${key.text}</strong>. ${caught && `Recognised mistakes: ${caught}.`}</p>` : nothing}
    </div>`;
  }
}
