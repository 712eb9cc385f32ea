import { css, html, nothing, type PropertyValues } from "lit";
import { property, state } from "lit/decorators.js";
import type { InputFile, Key, Settings } from "../../engine/types.ts";
import { alertNote, customElement, Panel } from "../../page/panel.ts";
import { Latest } from "../../page/state/latest.ts";
import { parseNumber } from "../../page/state/settings/amount.ts";
import { toPercent } from "../../page/state/values.ts";
import { exerciseQuestion, type Step } from "../lesson.ts";

/** How a student has fared on a step. It is settled once the answer is known, which ends the trying. */
export interface Outcome {
  settled: boolean;
  right?: boolean;
  /** What was typed, or the index of the option. */
  given?: string;
  feedback?: string;
}

/** Each number that a text can stand for: "465.270" has two. */
function readings(text: string): number[] {
  const amount = parseNumber(text.replace(/%\s*$/, ""), "amount");
  const scale = /%\s*$/.test(text) ? 100 : 1;
  return amount ? [amount.value / scale, (amount.otherwise ?? amount.value) / scale] : [];
}

/** A step's question and its answer. A number may be tried again; a choice may not. Fires "outcome". */
@customElement("varlab-exercise")
export class ExerciseForm extends Panel {
  static override styles = css`
    .stack { gap: 8px; }
    .question { font-weight: 620; }
    .options { gap: 4px; }
    .options button { text-align: left; font-weight: 450; }
    .entry { flex-wrap: nowrap; }
    .entry input { flex: 1; width: 100%; }
    [role="status"]:empty { margin-top: -8px; }
  `;

  @property({ attribute: false }) step!: Step;
  @property({ attribute: false }) files!: InputFile[];
  /** The step's settings for those files. */
  @property({ attribute: false }) settings!: () => Settings;
  @property({ attribute: false }) outcome?: Outcome;
  /** The data that must be opened before the answer can be known. */
  @property({ attribute: false }) awaited?: string;
  @state() private key?: Key;
  @state() private failure?: string;

  private readonly asking = new Latest();

  override willUpdate(changed: PropertyValues): void {
    if (!changed.has("step") && !changed.has("files") && !changed.has("awaited")) return;
    this.key = this.failure = undefined;
    this.asking.abort();
    // An answer from an earlier visit is marked again, for its feedback.
    if (this.step.exercise && !this.awaited) this.ask(readings(this.outcome?.given ?? ""));
  }

  override disconnectedCallback(): void {
    super.disconnectedCallback();
    this.asking.abort();
  }

  /** Asks for the key, which marks the numbers. `given` is the text that they come from, if it is a new answer. */
  private ask(numbers: number[], given?: string): void {
    const job = async (signal: AbortSignal) => {
      const question = exerciseQuestion(this.step, numbers);
      this.key = await this.lab.engine.ask<Key>(this.files, this.settings(), question, { signal });
      const { mark, options } = this.key;
      if (mark && given) await this.tell({ ...mark, given, settled: mark.right || options !== undefined });
    };
    this.asking.run(job, (cause) => (this.failure = `This exercise cannot be checked. ${cause}`));
  }

  private check(): void {
    const given = this.find<HTMLInputElement>("input")?.value ?? "";
    const numbers = readings(given);
    if (numbers.length > 0) this.ask(numbers, given);
    else void this.tell({ settled: false, given, feedback: "Type a number, such as 465,270, 0.47m or 2.3%." });
  }

  private async tell(detail: Outcome): Promise<void> {
    this.outcome = detail;
    this.dispatchEvent(new CustomEvent("outcome", { detail }));
    await this.updateComplete;
    // The control that had the focus is gone.
    if (detail.settled) this.find("[role=status]")?.focus({ preventScroll: true });
  }

  override render() {
    const { step, outcome, failure } = this;
    if (this.awaited && !outcome?.settled) {
      return html`<div class="stack">
        <p class="question">${step.question}</p>
        <p class="note" data-tone="warn" role="status">Open ${this.awaited} to answer this. The data on the screen is not the lesson's.</p>
      </div>`;
    }
    const waiting = step.exercise && !this.key && !failure;
    const mayGiveUp = !outcome?.settled && !waiting && (step.exercise || step.answer || step.afterAnswer);
    const look = step.exercise ? "quiet" : "";
    const giveUp = () => this.tell({ settled: true });
    return html`<div class="stack">
      <p class="question" id="question">${step.question}</p>
      ${alertNote(failure)}
      ${waiting ? html`<p class="hint">Calculating…</p>` : nothing}
      ${this.key && !outcome?.settled ? this.renderEntry(this.key) : nothing}
      <div role="status" tabindex="-1">${this.renderOutcome()}</div>
      ${mayGiveUp ? html`<div><button class=${look} @click=${giveUp}>Show the answer</button></div>` : nothing}
    </div>`;
  }

  private renderEntry({ options, tolerance }: Key) {
    if (options) {
      return html`<div class="stack options" role="group" aria-labelledby="question">
        ${options.map(({ text }, i) => html`<button @click=${() => this.ask([i], String(i))}>${text}</button>`)}
      </div>`;
    }
    // Not a form, which a sandboxed frame would refuse to submit.
    return html`<div class="row entry">
      <input type="text" autocomplete="off" aria-label="Your answer" aria-describedby="question"
        placeholder=${tolerance > 0 ? `To within ${toPercent(tolerance)}%` : "Exactly"} .value=${this.outcome?.given ?? ""}
        @keydown=${(event: KeyboardEvent) => event.key === "Enter" && this.check()} />
      <button class="primary" @click=${this.check}>Check</button>
    </div>`;
  }

  private renderOutcome() {
    const { outcome, key, step } = this;
    if (!outcome) return nothing;
    const feedback = outcome.feedback ?? (outcome.given === undefined ? undefined : key?.mark?.feedback);
    if (!outcome.settled) return feedback ? html`<p class="note" data-tone="warn">${feedback}</p>` : nothing;
    const tone = outcome.right === undefined ? nothing : outcome.right ? "good" : "warn";
    return html`<p class="note" data-tone=${tone}>
      ${feedback} ${key ? html`The answer: <strong>${key.text}</strong>.` : nothing} ${step.answer}
    </p>`;
  }
}
