import { css, html, LitElement, nothing } from "lit";
import { property } from "lit/decorators.js";
import { repeat } from "lit/directives/repeat.js";
import type { Settings } from "../../engine/types.ts";
import { selectField } from "../controls/fields.ts";
import { define } from "../define.ts";
import { base } from "../styles/base.ts";
import "./charts.ts";
import "./columns.ts";
import { corrected, type Input, isCorrected } from "./corrections.ts";
import { counted, excerpt, excerptStyles } from "./excerpt.ts";
import type { FileReading, Guess, Reading } from "./reading.ts";

const kinds = { prices: "prices", returns: "returns", pnl: "profit and loss" };

const span = ({ first, last }: { first?: string; last?: string }) => (first ? `, ${first} to ${last}` : "");

/** Shows how the files were read, with a control for each guess. Fires "settings-patch" with the new `input`. */
class DataPanel extends LitElement {
  static override styles = [
    base,
    excerptStyles,
    css`
      .fields { grid-template-columns: repeat(auto-fill, minmax(min(190px, 45%), 1fr)); }
    `,
  ];

  @property({ attribute: false }) preview?: Reading;
  @property({ attribute: false }) settings: Settings = {};
  @property({ type: Boolean }) locked = false;

  private get input(): Input {
    return (this.settings.input ?? {}) as Input;
  }

  private patch(input: Input | undefined): void {
    this.dispatchEvent(new CustomEvent("settings-patch", { bubbles: true, composed: true, detail: { input } }));
  }

  /** The only file is corrected in `input` itself, so that the settings suit the next download too. */
  private correct(key: string, value: unknown, file?: string): void {
    const alone = this.preview?.files.length === 1 && file !== undefined && !this.input.files?.[file];
    this.patch(corrected(this.input, key, value, alone ? undefined : file));
  }

  override render() {
    const { preview, locked } = this;
    if (!preview) return nothing;
    const reset = html`<button ?disabled=${locked} @click=${() => this.patch(undefined)}>Undo all corrections</button>`;
    return html`<div class="stack wide">
      <div class="row ends">
        <p class="headline">${headline(preview)}</p>
        ${Object.keys(this.input).length > 0 ? reset : nothing}
      </div>
      <slot name="warnings"></slot>
      ${preview.series ? html`<varlab-charts .sketches=${preview.series}></varlab-charts>` : nothing}
      <div class="fields">${preview.guesses.map((guess) => this.control(guess))}</div>
      <slot name="notes"></slot>
      ${preview.files.map((file) => this.file(file, preview))}
      ${preview.moreFiles > 0 ? html`<p class="hint">Not shown: ${counted(preview.moreFiles, "more file")}.</p>` : nothing}
    </div>`;
  }

  private file(file: FileReading, { problem }: Reading) {
    // The problem that stopped the reading already stands at the top of the page.
    const own = file.problem?.message === problem?.message ? undefined : file.problem;
    return html`<section class="card stack" aria-label=${file.name}>
      <div>
        <h3>${file.name}</h3>
        ${file.rows > 0 ? html`<p class="hint">${counted(file.rows, "row")}${span(file)}</p>` : nothing}
      </div>
      ${own ? html`<p class="note" data-tone="bad">${own.message}</p>` : nothing}
      ${file.problem && file.candidates ? html`<varlab-charts .sketches=${file.candidates}></varlab-charts>` : nothing}
      <varlab-columns .offered=${file.offered} .chosen=${file.chosen} .locked=${this.locked}
        @columns-change=${(event: CustomEvent<string[]>) => this.correct("columns", event.detail, file.name)}></varlab-columns>
      ${excerpt(file)}
      <div class="fields">
        ${repeat(
          file.guesses,
          ({ key }) => key,
          (guess) => this.control(guess, file.name),
        )}
      </div>
    </section>`;
  }

  private control({ key, label, value, choices }: Guess, file?: string) {
    const index = choices.findIndex((choice) => choice.value === value);
    const options = choices.map((choice, i): [string, string] => [String(i), choice.label]);
    if (index < 0) options.unshift(["-1", "Not settled"]);
    const title = isCorrected(this.input, key, file) ? `${label} (set)` : label;
    return selectField({ label: title, value: String(index), disabled: this.locked }, options, (i) =>
      this.correct(key, choices[Number(i)]?.value, file),
    );
  }
}

function headline(reading: Reading): string {
  const { kind, names, rows } = reading;
  if (reading.problem || !kind) return "The data could not be read yet.";
  const subject = names.length > 3 ? `${names.length.toLocaleString("en")} series` : names.join(", ");
  return `${subject}: ${counted(rows, "row")} of ${kinds[kind]}${span(reading)}.`;
}

define("varlab-data", DataPanel);
