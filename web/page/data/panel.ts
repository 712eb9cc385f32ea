import { css, html, nothing } from "lit";
import { repeat } from "lit/directives/repeat.js";
import type { Settings } from "../../engine/types.ts";
import type { Sample } from "../../samples/index.ts";
import { noteMarkup } from "../blocks/note.ts";
import { selectField } from "../controls/fields.ts";
import { define } from "../define.ts";
import { Panel } from "../panel.ts";
import { Query } from "../state/asking/query.ts";
import { sampleById } from "../state/opening/sample.ts";
import { count } from "../state/values.ts";
import { base } from "../styles/base.ts";
import { isAsked } from "./asked.ts";
import "./charts.ts";
import "./columns.ts";
import { corrected, type Input, isCorrected } from "./corrections.ts";
import { counted, excerpt, excerptStyles } from "./excerpt.ts";
import type { FileReading, Guess, Reading } from "./reading.ts";

const kinds = { prices: "prices", returns: "returns", pnl: "profit and loss" };

const span = ({ first, last }: { first?: string; last?: string }) => (first ? `, ${first} to ${last}` : "");

/** Shows how the files were read, with a control for each guess. */
class DataPanel extends Panel {
  static override styles = [
    base,
    excerptStyles,
    css`
      .fields { grid-template-columns: repeat(auto-fill, minmax(min(190px, 45%), 1fr)); }
      ul.stack { gap: 6px; margin: 0; padding: 0; list-style: none; }
    `,
  ];

  private readonly preview = new Query<Reading>(this, () => ({ view: "preview" }));

  private get locked(): boolean {
    return this.lab.isLocked("input");
  }

  private get input(): Input {
    return (this.lab.inputs.settings.input ?? {}) as Input;
  }

  private patch(input: Input | undefined): void {
    this.lab.patch({ input } as Settings);
  }

  /** The only file is corrected in `input` itself, so that the settings suit the next download too. */
  private correct(key: string, value: unknown, file?: string): void {
    const alone = this.preview.value?.files.length === 1 && file !== undefined && !this.input.files?.[file];
    this.patch(corrected(this.input, key, value, alone ? undefined : file));
  }

  override render() {
    const { files, sample } = this.lab.inputs;
    const { value, basis } = this.preview;
    return html`<div class="stack wide">
      ${introduction(sampleById(sample))} ${value && basis?.files === files ? this.reading(value) : nothing}
    </div>`;
  }

  private reading(reading: Reading) {
    const reset = html`<button ?disabled=${this.locked} @click=${() => this.patch(undefined)}>Undo all corrections</button>`;
    return html`<div class="row ends">
        <p class="headline">${headline(reading)}</p>
        ${Object.keys(this.input).length > 0 ? reset : nothing}
      </div>
      ${this.notes(reading, "warning", "Warnings on the data")}
      ${reading.series ? html`<varlab-charts .sketches=${reading.series}></varlab-charts>` : nothing}
      <div class="fields">${reading.guesses.map((guess) => this.control(guess))}</div>
      ${this.notes(reading, "info", "Notes on the data")}
      ${reading.files.map((file) => this.file(file, reading))}
      ${reading.moreFiles > 0 ? html`<p class="hint">Not shown: ${counted(reading.moreFiles, "more file")}.</p>` : nothing}`;
  }

  /** Each guess has a control here, so only warnings and the notes on jumps need buttons. The headline tells the kind. */
  private notes({ notes }: Reading, severity: string, label: string) {
    const { lab } = this;
    const shown = (notes ?? []).filter(
      (note) => note.severity === severity && note.code !== "kind" && !isAsked(lab, note.message),
    );
    if (shown.length === 0) return nothing;
    const tone = severity === "warning" ? "warn" : undefined;
    return html`<ul class="stack" aria-label=${label}>
      ${shown.map(({ message: text, setting, choices }) => html`<li>${noteMarkup({ text, tone, setting, choices }, tone || setting === "input.jumps" ? lab : undefined)}</li>`)}
    </ul>`;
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
      ${file.isList ? html`<p class="hint">A list of holdings. Its matches are under Portfolio.</p>` : this.table(file)}
      <div class="fields">
        ${repeat(
          file.guesses,
          ({ key }) => key,
          (guess) => this.control(guess, file.name),
        )}
      </div>
    </section>`;
  }

  private table(file: FileReading) {
    return html`${file.problem && file.candidates ? html`<varlab-charts .sketches=${file.candidates}></varlab-charts>` : nothing}
      <varlab-columns .offered=${file.offered} .chosen=${file.chosen} .locked=${this.locked}
        @columns-change=${(event: CustomEvent<string[]>) => this.correct("columns", event.detail, file.name)}></varlab-columns>
      ${excerpt(file)}`;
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

const introduction = (sample?: Sample) =>
  sample &&
  html`<div><h2>${sample.title}</h2><p>${sample.description}</p><p class="hint">Source: ${sample.credit}</p></div>`;

function headline(reading: Reading): string {
  const { kind, names, rows } = reading;
  if (reading.problem || !kind) return "The data could not be read yet.";
  const subject = names.length > 3 ? `${count(names.length)} series` : names.join(", ");
  return `${subject}: ${counted(rows, "row")} of ${kinds[kind]}${span(reading)}.`;
}

define("varlab-data", DataPanel);
