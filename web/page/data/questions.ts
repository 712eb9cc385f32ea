import { css, html, nothing } from "lit";
import { state } from "lit/decorators.js";
import { patchAt, pathOf } from "../../engine/paths.ts";
import type { Note, Sketch } from "../../engine/schema.ts";
import type { Reading } from "../../engine/types.ts";
import { checkField } from "../controls/fields.ts";
import { customElement, Panel } from "../panel.ts";
import { Query } from "../state/asking/query.ts";
import type { Model } from "../state/settings/models.ts";
import { askedNotes } from "./asked.ts";
import { sketchMarkup, sketchStyles } from "./sketch.ts";

/** Asks which columns are held when the reader is unsure, and offers to backtest columns of VaR. */
@customElement("varlab-questions")
export class Questions extends Panel {
  static override styles = css`
    ${sketchStyles}
    .note { margin: 12px var(--inset) 0; }
    .note.stack { gap: 8px; }
    p { max-width: none; }
    .sketches { grid-template-columns: repeat(auto-fill, minmax(min(170px, 45%), 1fr)); }
    .line { height: 44px; background: var(--surface); }
  `;

  /** The user's ticks and refusals, by the note's message. */
  @state() private ticks = new Map<string, string[]>();
  @state() private declined = new Set<string>();

  private readonly preview = new Query<Reading>(this, () =>
    askedNotes(this.lab).some(({ code }) => code === "doubtful-columns") ? { view: "preview" } : undefined,
  );

  override render() {
    const notes = askedNotes(this.lab).filter(({ message }) => !this.declined.has(message));
    return notes.map((note) => (note.code === "forecasts" ? this.offer(note) : this.question(note)));
  }

  private question(note: Note) {
    const { lab } = this;
    const { message, setting = "" } = note;
    const [, , fileName] = pathOf(setting);
    const reading = this.preview.basis?.files === lab.inputs.files ? this.preview.value : undefined;
    const file = reading?.files.find(({ name }) => fileName === undefined || name === fileName);
    const ticked = this.ticks.get(message) ?? file?.chosen ?? (note.choices?.[0].value as string[]);
    const tick = (name: string, on: boolean) => {
      const headers = file?.offered.filter((other) => (other === name ? on : ticked.includes(other))) ?? [];
      this.ticks = new Map(this.ticks).set(message, headers);
    };
    const candidate = (sketch: Sketch) => html`<li>
      ${checkField({ label: sketch.name, value: ticked.includes(sketch.name) }, (on) => tick(sketch.name, on))}
      ${sketchMarkup(sketch)}
    </li>`;
    return html`<section class="note stack" data-tone="warn" aria-label="Which columns do you hold?">
      <p>${message}</p>
      <ul class="sketches plain">${file?.candidates?.map(candidate)}</ul>
      <div class="row">
        <button class="primary" ?disabled=${ticked.length === 0}
          @click=${() => lab.patch(patchAt(lab.settings, setting, ticked))}>Use the ticked columns</button>
        ${ticked.length === 0 ? html`<span class="hint">Tick at least one column.</span>` : nothing}
      </div>
    </section>`;
  }

  private offer({ message, choices = [] }: Note) {
    const { lab } = this;
    const accept = (models: Model[]) => {
      // Without levels of their own, the settings take those of the columns.
      lab.setModels(models, lab.isLocked("levels") ? {} : { levels: undefined });
      if (lab.panels.includes("backtest")) lab.view.show("backtest");
    };
    const decline = () => (this.declined = new Set(this.declined).add(message));
    return html`<section class="note stack" aria-label="Forecasts in the file">
      <p>${message}</p>
      <div class="row">
        ${choices.map(({ label, value }) => html`<button class="primary" @click=${() => accept(value as Model[])}>${label}</button>`)}
        <button @click=${decline}>Not now</button>
      </div>
    </section>`;
  }
}
