import { css, html, nothing, type PropertyValues } from "lit";
import { property, state } from "lit/decorators.js";
import { keyed } from "lit/directives/keyed.js";
import type { InputFile } from "../../engine/types.ts";
import { textField } from "../../page/controls/fields.ts";
import { alertNote, customElement, Panel } from "../../page/panel.ts";
import type { Inputs } from "../../page/state/inputs.ts";
import { Latest } from "../../page/state/latest.ts";
import { type Lesson, marksOnData, type Scene, type Step } from "../lesson.ts";
import type { Progress } from "../scorm/report.ts";
import { type Bookmark, readBookmark, writeBookmark } from "./bookmark.ts";
import "./exercise.ts";
import type { Outcome } from "./exercise.ts";
import { prepare, Stage } from "./scene.ts";
import { spotlight } from "./spotlight.ts";

/** The card in which a lesson is followed or written. */
export const card = css`
  .card { gap: 10px; padding: 12px 14px; border-top: 3px solid var(--accent); background: var(--surface); }
  h2 { font-size: 1.05em; }
  p { white-space: pre-line; }
  textarea { font: inherit; }
  details > summary { font-size: 0.93em; }
  .row.top { flex-wrap: nowrap; }
`;

/** Leads through a lesson, a step at a time. Fires "progress". */
@customElement("varlab-steps")
export class Player extends Panel {
  static override styles = css`
    ${card}
    .body { gap: 10px; }
    .fold { display: none; }
    @container (max-width: 820px) {
      .card { gap: 6px; padding: 8px 10px; box-shadow: 0 2px 8px rgb(0 0 0 / 0.15); font-size: 0.93em; }
      .body { max-height: min(34vh, 420px); margin: 0 -4px; padding: 2px 4px; overflow-y: auto; }
      /* A shadow at the foot says that there is more, until the cover that scrolls with the text hides it. */
      .body {
        background:
          linear-gradient(to top, var(--surface) 50%, transparent) bottom / 100% 40px no-repeat local,
          linear-gradient(to top, var(--edge), transparent) bottom / 100% 10px no-repeat;
      }
      .fold { display: block; }
      .folded .body { display: none; }
    }
  `;

  @property({ attribute: false }) lesson!: Lesson;
  @property({ attribute: false }) hostFiles?: InputFile[];
  /** The inputs that the lesson was opened with. Other inputs are not replaced until the student goes to a step. */
  @property({ attribute: false }) opening?: Inputs;
  /** The embedding page has set the locked controls itself. */
  @property({ attribute: false }) keepLocked = false;
  /** The calculator has the page to itself, so it may scroll before the reader has done anything. */
  @property({ attribute: false }) ownPage = false;

  /** Gives the bookmark that an earlier visit left, if there was one. */
  @property({ attribute: false }) recall?: (lesson: Lesson) => string | undefined;

  @state() private steps?: Step[];
  @state() private at = 0;
  @state() private seed = "";
  @state() private mistake?: string;
  @state() private folded = false;

  private scrollToExhibit!: (id?: string) => void;
  private visited: Bookmark["visited"] = new Map();
  private readonly preparing = new Latest();

  override connectedCallback(): void {
    super.connectedCallback();
    this.scrollToExhibit = spotlight(this, this.connection.signal);
  }

  private get stage(): Stage {
    return new Stage(this.lab, this.lesson, this.hostFiles);
  }

  /** The present step's scene. If that is shown only after the answer, the scene before it stays until then. */
  private get scene(): Scene {
    const open = (step: Step, i: number) => i <= this.at && (!step.afterAnswer || this.visited.get(i)?.settled);
    return this.steps?.filter(open).at(-1) ?? { settings: { ...this.lesson.settings }, view: "overview" };
  }

  override willUpdate(changed: PropertyValues): void {
    if (changed.has("lesson") || changed.has("opening")) this.begin();
  }

  private begin(): void {
    this.steps = undefined;
    const bookmark = readBookmark(this.lesson, this.recall?.(this.lesson));
    this.prepare(bookmark?.seed ?? this.seed, (steps) => {
      this.visited = bookmark?.visited ?? new Map();
      const fresh = this.lab.inputs === this.opening;
      const matching = steps.findIndex((step) => !step.afterAnswer && this.stage.shows(step));
      this.visit(bookmark?.at ?? (fresh ? 0 : Math.max(matching, 0)));
      if (fresh) this.openScene({ scroll: this.ownPage });
    });
  }

  private reseed(seed = ""): void {
    this.prepare(seed, () => {
      for (const seen of this.visited.keys()) this.visited.set(seen, undefined);
      this.visit(this.at);
      this.openScene();
    });
  }

  /** Has the engine put the seed's numbers into the steps, and then goes on with them. */
  private prepare(seed: string, goOn: (steps: Step[]) => void): void {
    this.seed = seed;
    this.mistake = undefined;
    const job = async (signal: AbortSignal) => {
      this.steps = await prepare(this.lesson, seed, signal);
      if (this.isConnected) goOn(this.steps);
    };
    this.preparing.run(job, (cause) => (this.mistake = `This lesson has a mistake. ${cause}`));
  }

  private openScene({ scroll = true, ownSample = false } = {}): void {
    this.stage.open(this.scene, { ownSample, keepLocked: this.keepLocked });
    if (scroll) this.scrollToExhibit(this.scene.show);
  }

  private visit(at: number): void {
    this.at = at;
    this.visited.set(at, this.visited.get(at));
    this.dispatchEvent(new CustomEvent("progress", { detail: this.progress }));
  }

  private async go(at: number): Promise<void> {
    this.visit(at);
    this.folded = false;
    this.openScene();
    await this.updateComplete;
    this.find(".body")?.scrollTo(0, 0);
    this.find(".text")?.focus({ preventScroll: true });
  }

  private async onOutcome({ detail }: CustomEvent<Outcome>): Promise<void> {
    this.visited.set(this.at, detail);
    this.visit(this.at);
    this.requestUpdate();
    if (detail.settled && this.steps?.[this.at].afterAnswer) this.openScene();
    await this.updateComplete;
    // On a narrow screen the feedback may lie below the fold of the card.
    const [body, exercise] = [this.find(".body"), this.find("varlab-exercise")];
    if (body && exercise) body.scrollTop += exercise.getBoundingClientRect().top - body.getBoundingClientRect().top;
  }

  private get progress(): Progress {
    const { steps = [], at, seed, visited } = this;
    const outcomes = steps.flatMap((step, i) => (step.exercise ? [visited.get(i)] : []));
    return {
      exercises: outcomes.length,
      right: outcomes.filter((outcome) => outcome?.right).length,
      begun: visited.size > 1 || seed !== "" || visited.get(at) !== undefined,
      answered: outcomes.some((outcome) => outcome?.settled),
      completed: visited.size === steps.length && outcomes.every((outcome) => outcome?.settled),
      bookmark: writeBookmark(this.lesson, { at, seed, visited }),
    };
  }

  override render() {
    const step = this.steps?.[this.at];
    const fold = () => (this.folded = !this.folded);
    return html`<section class="card stack ${this.folded ? "folded" : ""}" aria-labelledby="title">
      <div class="row ends top">
        <h2 id="title">${this.lesson.title}</h2>
        <button class="quiet fold" aria-expanded=${!this.folded} @click=${fold}>${this.folded ? "Unfold" : "Fold"}</button>
      </div>
      ${alertNote(this.mistake)}
      ${step ? this.renderStep(step) : nothing}
    </section>`;
  }

  private renderStep(step: Step) {
    const { at, steps = [] } = this;
    const settings = () => {
      const { settings } = this.stage.inputsFor(step);
      return this.keepLocked ? this.lab.withLocked(settings) : settings;
    };
    const exercise = html`<varlab-exercise .lab=${this.lab} .step=${step} .files=${this.lab.inputs.files}
      .settings=${settings} .awaited=${marksOnData(step) ? this.stage.awaited : undefined}
      .outcome=${this.visited.get(at)} @outcome=${this.onOutcome}></varlab-exercise>`;
    const last = at === steps.length - 1;
    const urged = this.visited.get(at)?.settled || !step.question;
    return html`<div class="body stack" tabindex="0" role="group" aria-label="Step ${at + 1}">
        <p class="text" tabindex="-1">${step.text}</p>
        ${step.question ? keyed(step, exercise) : nothing}
        ${last ? this.renderScore() : nothing} ${this.renderDeparture()} ${step.vary ? this.renderSeed() : nothing}
        <slot></slot>
      </div>
      <div class="row ends" ?hidden=${steps.length === 1}>
        <button ?disabled=${at === 0} @click=${() => this.go(at - 1)}>Back</button>
        <span class="hint">Step ${at + 1} of ${steps.length}</span>
        <button class=${urged && !last ? "primary" : ""} ?disabled=${last} @click=${() => this.go(at + 1)}>Next</button>
      </div>`;
  }

  private renderSeed() {
    const label = "Your seed, for numbers of your own";
    const field = { label, value: this.seed, placeholder: "A student number, say" };
    const answered = [...this.visited.values()].some((outcome) => outcome?.settled);
    const hint = answered ? "Another seed clears your answers." : undefined;
    return textField({ ...field, hint }, (seed) => this.reseed(seed));
  }

  private renderScore() {
    const { exercises, right, completed } = this.progress;
    const open = (step: Step, i: number) => !this.visited.has(i) || (step.exercise && !this.visited.get(i)?.settled);
    const first = this.steps?.findIndex(open) ?? 0;
    if (completed && (exercises > 0 || this.at > 0)) {
      const again = () => {
        this.visited.clear();
        void this.go(0);
      };
      return html`<p><strong>The end.</strong> ${exercises > 0 ? `You had ${right} of ${exercises} right.` : ""}
        <button class="quiet" @click=${again}>Start again</button></p>`;
    }
    if (completed || first === this.at) return nothing;
    return html`<div><button class="quiet" @click=${() => this.go(first)}>Step ${first + 1} is still open</button></div>`;
  }

  private renderDeparture() {
    const { stage, scene } = this;
    const data = stage.onOtherData && !scene.problem;
    if (!data && stage.shows(scene)) return nothing;
    const locked = data && this.lab.isLocked("data");
    return html`<div class="answerable">
      <span class="hint">The text describes ${data ? "other data than this" : "the lesson's own settings"}.</span>
      <button ?hidden=${locked} @click=${() => this.openScene({ ownSample: data })}>
        ${data ? "Use the lesson's data" : "Restore the lesson's settings"}
      </button>
    </div>`;
  }
}
