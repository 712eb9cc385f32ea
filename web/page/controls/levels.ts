import { html, nothing } from "lit";
import { property, state } from "lit/decorators.js";
import type { Resolved } from "../../engine/types.ts";
import { customElement, Panel } from "../panel.ts";
import { levelsOf } from "../state/settings/stated.ts";
import { levelAdvice, levelOnShow, parseLevel, toPercent } from "../state/values.ts";
import { inputOf, slider } from "./fields.ts";

/** Finer towards the tail, where a small step in the level is a large one in VaR. */
const stops = [
  0.8, 0.85, 0.9, 0.91, 0.92, 0.93, 0.94, 0.95, 0.955, 0.96, 0.965, 0.97, 0.975, 0.98, 0.985, 0.99, 0.991, 0.992, 0.993,
  0.994, 0.995, 0.996, 0.997, 0.998, 0.999,
];

const asText = (level: number) => `${toPercent(level)}%`;

/** Small enough that work on a guess goes unnoticed. */
const isSmall = (data?: Resolved) => data !== undefined && data.observations * data.series.length <= 50_000;

const ascending = (main: number, others: number[]) => [...new Set([main, ...others])].sort((a, b) => a - b);

/** The level on show, with its slider, and the other levels that are computed beside it. */
@customElement("varlab-levels")
export class Levels extends Panel {
  /** The levels are those of the calculator's problem. */
  @property({ type: Boolean }) stated = false;
  /** Leaves out the box for the other levels. */
  @property({ type: Boolean }) brief = false;

  @state() private invalid?: "main" | "others";

  /** The last edit. It keeps one of the other levels from being lost when the slider passes over its value. */
  private written?: { levels: number[]; others: number[] };

  private get levels(): number[] {
    return this.stated ? levelsOf(this.lab.problem) : (this.lab.effective.levels ?? []);
  }

  private get main(): number | undefined {
    return levelOnShow(this.levels, this.lab.view.choices.level);
  }

  private get others(): number[] {
    const { levels, main, written } = this;
    const passing = written?.levels === levels && written.others.length === levels.length;
    return passing ? written.others : levels.filter((level) => level !== main);
  }

  private write(main: number, others: number[]): void {
    const levels = ascending(main, others);
    this.written = { levels, others };
    this.invalid = undefined;
    const choices = { ...this.lab.view.choices, level: String(main) };
    if (this.stated) this.lab.setProblem({ ...this.lab.problem, levels }, choices);
    else this.lab.patch({ levels }, choices);
  }

  private typeMain(event: Event): void {
    const level = parseLevel(inputOf(event).value);
    if (level === undefined) {
      this.invalid = "main";
      return;
    }
    inputOf(event).value = asText(level);
    this.write(level, this.others);
  }

  private typeOthers(event: Event): void {
    const text = inputOf(event).value.replace(/\s+%/g, "%");
    const words = text.split(/[\s;]+|,(?=\s|$|\d\d|0\.)/);
    const levels = words.filter(Boolean).map(parseLevel);
    if (this.main !== undefined && levels.every((level) => level !== undefined)) this.write(this.main, levels);
    else this.invalid = "others";
  }

  protected override clearInvalidInput(): void {
    if (!this.invalid) return;
    this.invalid = undefined;
    // A redraw alone replaces the text only if the levels have changed.
    const [main, others] = this.renderRoot.querySelectorAll<HTMLInputElement>("[type=text]");
    [main.value, others.value] = this.texts;
  }

  private get texts(): [main: string, others: string] {
    return [this.main === undefined ? "" : asText(this.main), this.others.map(asText).join(", ")];
  }

  override render() {
    const { main, others, invalid } = this;
    // Until the engine has named the default levels, an edit would lose them.
    const unknown = main === undefined && !this.stated && !this.lab.runs.problem;
    const disabled = unknown || this.lab.isLocked(this.stated ? "problem" : "levels");
    const [text, othersText] = this.texts;
    const moveTo = (to: number) => ({ patch: { levels: ascending(to, others) }, choices: { level: String(to) } });
    const usual = !this.brief && this.lab.view.tab === "overview" && isSmall(this.lab.resolved);
    const ahead = { usual, moveTo: this.stated ? undefined : moveTo };
    const track = { label: "Confidence level", stops, value: main, text, disabled, ...ahead };
    return html`<div class="field">
      <label class="line"><span class="label">Confidence level</span>
        <input type="text" inputmode="decimal" .value=${text} ?disabled=${disabled} aria-invalid=${invalid === "main"}
          @change=${this.typeMain} />
      </label>
      ${slider(this.lab, track, (level) => this.write(level, others))}
      <label class="line" ?hidden=${this.brief}><span class="label">Other levels</span>
        <input type="text" placeholder="none" .value=${othersText} ?disabled=${disabled}
          aria-invalid=${invalid === "others"} @change=${this.typeOthers} />
      </label>
      ${invalid ? html`<p class="error" role="alert">${levelAdvice}</p>` : nothing}
    </div>`;
  }
}
