import { html } from "lit";
import { property } from "lit/decorators.js";
import type { Section } from "../../engine/types.ts";
import { renderBlocks } from "../blocks/blocks.ts";
import { plainDrawers } from "../blocks/plain.ts";
import { customElement, Panel } from "../panel.ts";
import { Query } from "../state/asking/query.ts";
import { periodOf } from "../state/settings/period.ts";

/** A model's explanation: its formula, its assumptions and how it fails. */
@customElement("varlab-help")
export class Help extends Panel {
  @property() model = "";

  private readonly help = new Query<Section>(this, () => ({
    view: "help",
    model: this.model,
    period: periodOf(this.lab),
  }));

  override render() {
    return html`<div class="stack">${renderBlocks(this.help.value?.blocks ?? [], plainDrawers)}</div>`;
  }
}
