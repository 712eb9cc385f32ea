import { css, html, nothing } from "lit";
import type { Settings } from "../../engine/types.ts";
import type { Sample } from "../../samples/index.ts";
import { noteMarkup } from "../blocks/note.ts";
import { isAsked } from "../data/asked.ts";
import { sampleById } from "../state/opening/sample.ts";
import "../data/panel.ts";
import type { Reading } from "../data/reading.ts";
import { define } from "../define.ts";
import { Panel } from "../panel.ts";
import { Query } from "../state/asking/query.ts";
import { base } from "../styles/base.ts";

/** Asks how the files were read, and passes the user's corrections on to the settings. */
class ReadingPanel extends Panel {
  static override styles = [base, css`ul.stack { gap: 6px; margin: 0; padding: 0; list-style: none; }`];

  private readonly preview = new Query<Reading>(this, () => ({ view: "preview" }));

  override render() {
    const { lab, preview } = this;
    const sample = sampleById(lab.inputs.sample);
    const panel = html`<varlab-data .preview=${preview.value} .settings=${lab.settings} .locked=${lab.isLocked("input")}
      @settings-patch=${(event: CustomEvent<Settings>) => lab.patch(event.detail)}>
      ${this.notes("warning", "warnings", "Warnings on the data")} ${this.notes("info", "notes", "Notes on the data")}
    </varlab-data>`;
    return html`<div class="stack wide">
      ${sample ? introduction(sample) : nothing}
      ${preview.value && preview.basis?.files === lab.inputs.files ? panel : nothing}
    </div>`;
  }

  /** Each guess has a control here, so only warnings and the notes on jumps need buttons. The headline tells the kind. */
  private notes(severity: string, slot: string, label: string) {
    const { lab } = this;
    const shown = (this.preview.value?.notes ?? []).filter(
      (note) => note.severity === severity && note.code !== "kind" && !isAsked(lab, note.message),
    );
    if (shown.length === 0) return nothing;
    const tone = severity === "warning" ? "warn" : undefined;
    return html`<ul class="stack" slot=${slot} aria-label=${label}>
      ${shown.map(({ message: text, setting, choices }) => html`<li>${noteMarkup({ text, tone, setting, choices }, tone || setting === "input.jumps" ? lab : undefined)}</li>`)}
    </ul>`;
  }
}

function introduction({ title, description, credit }: Sample) {
  return html`<div><h2>${title}</h2><p>${description}</p><p class="hint">Source: ${credit}</p></div>`;
}

define("varlab-reading", ReadingPanel);
