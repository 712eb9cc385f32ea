import { css, html, nothing } from "lit";
import { repeat } from "lit/directives/repeat.js";
import type { Settings } from "../../engine/types.ts";
import { noteMarkup } from "../blocks/note.ts";
import { selectField } from "../controls/fields.ts";
import { customElement, Panel } from "../panel.ts";
import { Query } from "../state/asking/query.ts";
import { sampleById } from "../state/opening/sample.ts";
import { count, counted, unlessEmpty } from "../state/values.ts";
import { isAsked } from "./asked.ts";
import "./sketch.ts";
import "./columns.ts";
import type { FileReading, Guess, Reading } from "../../engine/types.ts";

const roles = { date: "Dates", ticker: "Tickers", series: "Series", unused: "Not used" };
const kinds = { prices: "prices", returns: "returns", pnl: "profit and loss" };

const span = ({ first, last }: { first?: string; last?: string }) => (first ? `, ${first} to ${last}` : "");

type Keys = Record<string, unknown>;
type Input = Keys & { files?: Record<string, Keys | undefined> };

const columnKeys = ["columns", "dateColumn", "tickerColumn"];

/** Corrections that name rows and columns mean nothing once the table is cut in another way. */
const outdatedBy: Record<string, string[]> = {
  sheet: ["headerRow", ...columnKeys],
  encoding: columnKeys,
  separator: columnKeys,
  headerRow: columnKeys,
};

/** A value of null removes the key. */
function withKey(keys: Keys | undefined, key: string, value: unknown): Keys | undefined {
  const cleared = (outdatedBy[key] ?? []).map((name) => [name, undefined]);
  return unlessEmpty({ ...keys, ...Object.fromEntries(cleared), [key]: value ?? undefined });
}

/** Shows how the files were read, with a control for each guess. */
@customElement("varlab-data")
export class DataPanel extends Panel {
  static override styles = css`
    table { width: auto; min-width: 100%; font-variant-numeric: tabular-nums; }
    th, td { padding: 3px 10px; color: var(--muted); white-space: nowrap; }
    th:first-child { width: 1%; }
    tr[data-role="header"] td { font-weight: 620; }
    tr:not([data-role="unused"]) > [data-role]:not([data-role="unused"]) {
      background: var(--ground);
      color: var(--ink);
    }
    tr:not([data-role="unused"]) > [data-role="series"][data-role] {
      background: color-mix(in srgb, var(--accent) 13%, var(--surface));
    }
    tr[data-role="unused"] td { font-style: italic; }
    .fields { grid-template-columns: repeat(auto-fill, minmax(min(190px, 45%), 1fr)); }
    ul.stack { gap: 6px; }
  `;

  private readonly preview = new Query<Reading>(this, () => ({ view: "preview" }));

  private get input(): Input {
    return (this.lab.inputs.settings.input ?? {}) as Input;
  }

  private patch(input: Input | undefined): void {
    this.lab.patch({ input } as Settings);
  }

  /** The only file is corrected in `input` itself, so that the settings suit the next download too. */
  private correct(key: string, value: unknown, file?: string): void {
    const { input } = this;
    const own = input.files?.[file ?? ""];
    if (file === undefined || (this.preview.value?.files.length === 1 && !own)) this.patch(withKey(input, key, value));
    else this.patch(withKey(input, "files", unlessEmpty({ ...input.files, [file]: withKey(own, key, value) })));
  }

  override render() {
    const { value, basis } = this.preview;
    const { title, description, credit } = sampleById(this.lab.inputs.sample) ?? {};
    return html`<div class="stack wide">
      ${title && html`<div><h2>${title}</h2><p>${description}</p><p class="hint">Source: ${credit}</p></div>`}
      ${value && basis?.files === this.lab.inputs.files ? this.reading(value) : nothing}
    </div>`;
  }

  private reading(reading: Reading) {
    const reset = html`<button ?disabled=${this.lab.isLocked("input")}
      @click=${() => this.patch(undefined)}>Undo all corrections</button>`;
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
    return html`<ul class="stack plain" aria-label=${label}>
      ${shown.map(({ message: text, setting, choices }) => html`<li>${noteMarkup({ text, tone, setting, choices }, tone || setting === "input.jumps" ? lab : undefined)}</li>`)}
    </ul>`;
  }

  private file(file: FileReading, { problem }: Reading) {
    // The problem that stopped the reading already stands at the top of the page.
    const own = file.problem?.message === problem?.message ? undefined : file.problem;
    const control = (guess: Guess) => this.control(guess, file.name);
    return html`<section class="card stack" aria-label=${file.name}>
      <div>
        <h3>${file.name}</h3>
        ${file.rows > 0 ? html`<p class="hint">${counted(file.rows, "row")}${span(file)}</p>` : nothing}
      </div>
      ${own ? html`<p class="note" data-tone="bad">${own.message}</p>` : nothing}
      ${file.isList ? html`<p class="hint">A list of holdings. Its matches are under Portfolio.</p>` : this.table(file)}
      <div class="fields">${repeat(file.guesses, ({ key }) => key, control)}</div>
    </section>`;
  }

  private table(file: FileReading) {
    return html`${file.problem && file.candidates ? html`<varlab-charts .sketches=${file.candidates}></varlab-charts>` : nothing}
      <varlab-columns .offered=${file.offered} .chosen=${file.chosen} .locked=${this.lab.isLocked("input")}
        @columns-change=${(event: CustomEvent<string[]>) => this.correct("columns", event.detail, file.name)}></varlab-columns>
      ${excerpt(file)}`;
  }

  private control({ key, label, value, choices }: Guess, file?: string) {
    const index = choices.findIndex((choice) => choice.value === value);
    const options = choices.map((choice, i): [string, string] => [String(i), choice.label]);
    if (index < 0) options.unshift(["-1", "Not settled"]);
    const title = (this.input[key] ?? this.input.files?.[file ?? ""]?.[key]) === undefined ? label : `${label} (set)`;
    const field = { label: title, value: String(index), disabled: this.lab.isLocked("input") };
    return selectField(field, options, (i) => this.correct(key, choices[Number(i)]?.value, file));
  }
}

/** The first and last rows of a file as they are written, with the role of each column. */
function excerpt({ name, columns, sample, width }: FileReading) {
  if (sample.length === 0) return nothing;
  const cell = (text: string, i: number) => html`<td data-role=${columns[i].role}>${text}</td>`;
  const title = (text: string) => html`<td colspan=${columns.length}>${text}</td>`;
  const row = ({ line, role, cells, skipped }: FileReading["sample"][number]) => html`
    ${skipped > 0 ? html`<tr><th scope="row">⋮</th>${title(counted(skipped, "more row"))}</tr>` : nothing}
    <tr data-role=${role}>
      <th scope="row">${line}</th>
      ${role === "unused" && !cells.slice(1).some(Boolean) ? title(cells[0]) : cells.map(cell)}
    </tr>`;
  const shown = html`<p class="hint">Showing ${columns.length} of ${counted(width, "column")}.</p>`;
  return html`<div class="scroll" tabindex="0" role="region" aria-label="Rows of ${name}">
      <table>
        <thead><tr>
          <th scope="col">Row</th>
          ${columns.map(({ role }) => html`<th scope="col" data-role=${role}>${roles[role]}</th>`)}
        </tr></thead>
        <tbody>${sample.map(row)}</tbody>
      </table>
    </div>
    ${width > columns.length ? shown : nothing}`;
}

function headline(reading: Reading): string {
  const { kind, names, rows } = reading;
  if (reading.problem || !kind) return "The data could not be read yet.";
  const subject = names.length > 3 ? `${count(names.length)} series` : names.join(", ");
  return `${subject}: ${counted(rows, "row")} of ${kinds[kind]}${span(reading)}.`;
}
