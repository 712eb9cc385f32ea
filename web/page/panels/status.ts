import { css, html, nothing } from "lit";
import { keyed } from "lit/directives/keyed.js";
import { patchAt, pathOf } from "../../engine/paths.ts";
import type { Problem } from "../../engine/protocol.ts";
import type { Answer, Spot } from "../../engine/schema.ts";
import { toProblem } from "../state/asking/query.ts";
import type { Inputs } from "../state/inputs.ts";
import { seriesIn } from "../state/opening/adapt.ts";
import { seriesNamedIn } from "../state/opening/series-names.ts";
import "../controls/matching.ts";
import { fileButton, singleClick } from "../controls/fields.ts";
import "../data/matches.ts";
import { sketchMarkup, sketchStyles } from "../data/sketch.ts";
import { customElement, Panel } from "../panel.ts";
import type { Notice } from "../state/lab.ts";
import { openData, openFiles } from "../state/opening/intake.ts";
import { periodOf } from "../state/settings/period.ts";

const keysWithSeries = ["portfolio", "alternatives", "benchmark", "stress", "sweep", "models"];

/** Progress, questions and problems. It sticks to the top, so that none is missed further down the page. */
@customElement("varlab-status")
export class Status extends Panel {
  static override styles = css`
    ${sketchStyles}
    .progress { position: relative; height: 0; }
    .progress > * { position: absolute; }
    progress { top: 0; width: 100%; height: 3px; border: 0; appearance: none; background: var(--line); }
    progress::-webkit-progress-bar { background: var(--line); }
    progress::-webkit-progress-value { background: var(--accent); }
    progress::-moz-progress-bar { background: var(--accent); }
    .progress .row {
      top: 3px;
      right: 0;
      padding: 0 4px 0 10px;
      border: 1px solid var(--line);
      border-top: 0;
      border-radius: 0 0 6px 6px;
      background: var(--surface);
    }
    .note { margin: 12px var(--inset) 0; box-shadow: 0 1px 6px rgb(0 0 0 / 0.15); }
    .note.stack { gap: 8px; max-height: 45vh; overflow-y: auto; }
    .note.tall { max-height: 80vh; }
    .notice { display: flex; gap: 8px; align-items: start; justify-content: space-between; }
    .notice button { flex: none; }
    p { max-width: none; }
    .spots { grid-template-columns: repeat(auto-fit, minmax(min(340px, 100%), 1fr)); gap: 16px 24px; }
    .spots > li { gap: 6px; align-content: start; }
    .spots > .wide { grid-column: 1 / -1; }
    .spots .line { height: 64px; max-width: 560px; background: var(--surface); }
  `;

  /** Set while the engine may be refusing a series that the files lack. They offer those `found`, or are unreadable. */
  private suspect?: { inputs: Inputs; found?: string[] | Problem };
  private alerted = "";

  protected override readonly followsRuns = true;

  override willUpdate(): void {
    const { inputs, runs } = this.lab;
    const [key] = pathOf(runs.problem?.setting ?? "");
    const named = keysWithSeries.includes(key) && seriesNamedIn(inputs.settings).length > 0;
    if (!named) this.suspect = undefined;
    if (!named || this.suspect?.inputs === inputs) return;
    const suspect: Status["suspect"] = { inputs };
    this.suspect = suspect;
    void runs.enqueue(async () => {
      suspect.found = await seriesIn(this.lab, inputs).catch(toProblem);
    });
  }

  override render() {
    const { problem, warnings } = this.lab.runs;
    const { notices } = this.lab;
    const serious = notices.filter(({ tone }) => tone === "bad");
    // A button disappears with its message, so the focus moves to the box around them.
    const keepFocus = () => this.find(".messages")?.focus({ preventScroll: true });
    return html`<div class="progress">${this.progress()}</div>
      <div class="messages" tabindex="-1" @click=${keepFocus}>
        <div role="alert">${problem && warnings.size === 0 ? this.trouble(problem) : this.warning()} ${this.notices(serious)}</div>
        <div role="status">${this.notices(notices.filter((notice) => !serious.includes(notice)))}</div>
      </div>
      <p class="unseen" role="status">${this.spoken()}</p>`;
  }

  /** On a phone the controls stand above the results, so what went wrong with a file would be told off the screen. */
  override updated(): void {
    const alert = this.find("[role=alert]");
    const text = alert?.textContent?.trim() ?? "";
    const afterAction = navigator.userActivation.hasBeenActive && !this.lab.runs.sliding;
    if (text && text !== this.alerted && afterAction) alert?.scrollIntoView({ block: "nearest" });
    this.alerted = text;
  }

  private spoken(): string {
    const { lab } = this;
    if (lab.runs.busy) return lab.runs.running.some((query) => query.slow) ? "Calculating." : "";
    return lab.runs.problem || lab.runs.calculatorError ? "" : "The results are up to date.";
  }

  private stop(): void {
    for (const query of this.lab.runs.running) query.stop();
    this.lab.runs.answerAll(false);
  }

  private progress() {
    const { running, warnings } = this.lab.runs;
    if (!running.some((query) => query.slow) || warnings.size > 0) return nothing;
    const done = Math.min(...running.map((query) => query.progress));
    return html`<progress aria-label="Progress of the calculation" .value=${done}></progress>
      <div class="row">
        <span class="hint">Calculating, ${Math.floor(done * 100)}%</span><button class="quiet"
          @click=${this.stop}>Stop</button>
      </div>`;
  }

  private warning() {
    const { lab } = this;
    const [warning] = lab.runs.warnings.keys();
    if (!warning) return nothing;
    const { message, refit } = warning;
    const quicker = html`<button class="primary"
      @click=${() => lab.patch({ refit })}>Refit every ${refit} ${periodOf(lab)}s</button>`;
    return html`<div class="note stack" data-tone="warn">
      <p>${message}</p>
      <div class="row">
        ${refit && !lab.isLocked("refit") ? quicker : nothing}
        <button @click=${() => lab.runs.answerAll(true)}>Run it anyway</button>
        <button @click=${this.stop}>Cancel</button>
      </div>
    </div>`;
  }

  /** If the settings name series that the files lack, the user is asked which to use instead. */
  private trouble(problem: Problem) {
    const { lab } = this;
    if (problem.spots) return this.question(problem.spots);
    if (!this.suspect) return this.problem(problem);
    const { found: series } = this.suspect;
    if (!series) return nothing;
    if (!Array.isArray(series)) return this.problem(series);
    if (seriesNamedIn(lab.inputs.settings).every((name) => series.includes(name))) return this.problem(problem);
    return html`<div class="note stack" data-tone="warn">
      ${keyed(series, html`<varlab-matching .lab=${lab} .series=${series}>${this.wayBack()}</varlab-matching>`)}
    </div>`;
  }

  /** An answer is kept in the settings. Even a locked one can be given, since there would be no figure otherwise. */
  private answerButton({ label, setting, value }: Answer) {
    const answer = () => this.lab.patch(patchAt(this.lab.settings, setting, value));
    return html`<button class="primary" @click=${singleClick(answer)}>${label}</button>`;
  }

  /** A question about doubtful data. Once one spot is answered, the others are asked about again. */
  private question(spots: Spot[]) {
    const { lab } = this;
    const spot = ({ message, chart, answers }: Spot) => html`<li class="stack ${chart ? "" : "wide"}">
      <p>${message}</p>
      ${chart ? sketchMarkup(chart) : nothing}
      <div class="row">${answers.map((answer) => this.answerButton(answer))}</div>
    </li>`;
    const ofHoldings = spots.some(({ code }) => ["currency", "role", "strike", "yield", "price"].includes(code));
    const unmatched = spots.some(({ code }) => code === "unmatched");
    const editable = ofHoldings && lab.view.tab !== "portfolio" && lab.panels.includes("portfolio");
    // The overview has nothing to show meanwhile, where another tab may hold the control that settles the question.
    return html`<div class="note stack ${lab.view.tab === "overview" ? "tall" : ""}" data-tone="warn">
      <strong>The figures depend on your answer.</strong>
      <ul class="sketches spots plain" aria-label="Questions about the data">${spots.map(spot)}</ul>
      ${unmatched ? html`<varlab-matches open .lab=${lab}></varlab-matches>` : nothing}
      <div class="row">
        ${unmatched ? this.forList() : nothing}
        ${editable ? html`<button @click=${() => lab.view.show("portfolio")}>Change the holdings</button>` : nothing}
        ${this.wayBack()}
      </div>
    </div>`;
  }

  /** The ways to give a list of holdings its prices, or to do without it. */
  private forList() {
    const { lab } = this;
    if (lab.isLocked("data")) return nothing;
    const { files } = lab.inputsToShare;
    const remove = html`<button @click=${() => openData(lab, files)}>Remove the list</button>`;
    return html`${fileButton({ label: "Add prices", look: "primary" }, (more) => openFiles(lab, more, { add: true }))}
      ${lab.listing?.files && files.length > 0 ? remove : nothing}`;
  }

  /** Returns to the last inputs that gave a result. */
  private wayBack() {
    const { lab } = this;
    const { lastGood, inputs } = lab;
    if (!lastGood || lastGood === inputs) return nothing;
    const label = lastGood.files === inputs.files ? "Undo the change" : "Go back to the previous data";
    return html`<button @click=${() => lab.revert()}>${label}</button>`;
  }

  private problem({ code, message, setting, choices = [] }: Problem) {
    const { lab } = this;
    const retry = () => {
      for (const query of lab.runs.tasks) if (query.problem) query.restart();
      lab.changed.emit();
    };
    const aboutReading = setting?.startsWith("input") || (lab.lastGood && lab.lastGood.files !== lab.inputs.files);
    const awaitsPrices = code === "no-prices";
    const previewHelps = (awaitsPrices || aboutReading) && lab.view.tab !== "data" && lab.panels.includes("data");
    const tone = code === "stopped" || awaitsPrices || choices.length > 0 ? "warn" : "bad";
    return html`<div class="note stack" data-tone=${tone}>
      <p>${message}</p>
      <div class="row">
        ${setting && choices.map((choice) => this.answerButton({ ...choice, setting }))}
        ${code === "stopped" || code === "fault" ? html`<button @click=${retry}>Run again</button>` : nothing}
        ${awaitsPrices ? this.forList() : nothing}
        ${previewHelps ? html`<button @click=${() => lab.view.show("data")}>See how it was read</button>` : nothing}
        ${this.wayBack()}
      </div>
    </div>`;
  }

  private notices(notices: Notice[]) {
    const dismiss = (notice: Notice) => this.lab.showNotices(this.lab.notices.filter((other) => other !== notice));
    return notices.map(
      (notice) => html`<div class="note notice" data-tone=${notice.tone ?? nothing}>
        <p>${notice.text}</p><button class="quiet" @click=${() => dismiss(notice)}>Dismiss</button>
      </div>`,
    );
  }
}
