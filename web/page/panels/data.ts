import { html, nothing } from "lit";
import type { Settings } from "../../engine/types.ts";
import type { Sample } from "../../samples/index.ts";
import { sampleById } from "../state/sample.ts";
import "../data/panel.ts";
import { define } from "../define.ts";
import { Panel } from "../panel.ts";
import { Query } from "../state/query.ts";

/** Asks how the files were read, and passes the user's corrections on to the settings. */
class Reading extends Panel {
  private readonly preview = new Query<unknown>(this, () => ({ view: "preview" }));

  override render() {
    const { lab, preview } = this;
    const sample = sampleById(lab.inputs.sample);
    const panel = html`<varlab-data .preview=${preview.value} .settings=${lab.settings} .locked=${lab.isLocked("input")}
      @settings-patch=${(event: CustomEvent<Settings>) => lab.patch(event.detail)}></varlab-data>`;
    return html`<div class="stack wide">
      ${sample ? introduction(sample) : nothing}
      ${preview.value && preview.basis?.files === lab.inputs.files ? panel : nothing}
    </div>`;
  }
}

function introduction({ title, description, credit }: Sample) {
  return html`<div><h2>${title}</h2><p>${description}</p><p class="hint">Source: ${credit}</p></div>`;
}

define("varlab-reading", Reading);
