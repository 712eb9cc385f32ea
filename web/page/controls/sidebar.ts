import { css, html, nothing } from "lit";
import { state } from "lit/decorators.js";
import { swatch } from "../blocks/cells.ts";
import { coloursOf } from "../blocks/colours.ts";
import "../blocks/term.ts";
import { termMarker } from "../blocks/terms.ts";
import { customElement, Panel } from "../panel.ts";
import { titleOf } from "../state/opening/sample.ts";
import { labelOf, type Model, optionsText } from "../state/settings/models.ts";
import "./levels.ts";
import { horizonControl, moreSettings, scalingControl } from "./more.ts";
import { positionControl } from "./position.ts";
import "./source.ts";
import "./work.ts";
import { windowControl } from "./window.ts";

const unused = html`<p class="hint">The calculator works from the figures in its form, and needs no data.</p>`;

/** The controls that stay in reach in every section. In a narrow container they fold into one line. */
@customElement("varlab-sidebar")
export class Sidebar extends Panel {
  static override styles = css`
    .controls { display: grid; grid-template-columns: minmax(0, 1fr); gap: 14px; }
    .source { gap: 6px; padding-bottom: 8px; border-bottom: 1px solid var(--line); }
    .pair { display: grid; grid-template-columns: minmax(0, 1fr) 92px; gap: 8px; }
    li { font-size: 0.93em; line-height: 24px; }
    .groups { display: grid; gap: 4px; padding-top: 12px; border-top: 1px solid var(--line); font-size: 0.96em; }
    .groups .stack { gap: 10px; padding-bottom: 12px; }
    .fold {
      display: none;
      width: 100%;
      min-height: 40px;
      gap: 12px;
      align-items: center;
      justify-content: space-between;
    }
    .fold span:first-child { overflow: hidden; text-overflow: ellipsis; white-space: nowrap; }
    .fold span:last-child { flex: none; color: var(--accent); }
    @container (max-width: 820px) {
      .fold { display: flex; }
      .fold[aria-expanded="false"] + .controls { display: none; }
      .controls {
        grid-template-columns: repeat(auto-fit, minmax(240px, 1fr));
        gap: 14px 28px;
        padding: 14px 4px 4px;
      }
      .groups { align-content: start; }
    }
  `;

  @state() private unfolded = false;

  override render() {
    const { lab } = this;
    return html`
      <button class="fold" aria-expanded=${this.unfolded} @click=${() => (this.unfolded = !this.unfolded)}>
        <span>${titleOf(lab.inputs)}</span><span>Data and settings ${this.unfolded ? "▴" : "▾"}</span>
      </button>
      <div class="controls">
        <div class="source stack">
          <varlab-source .lab=${lab}></varlab-source><varlab-work .lab=${lab}></varlab-work>
        </div>
        ${lab.view.tab === "calculator" ? unused : this.settings()}
      </div>`;
  }

  private settings() {
    const { lab } = this;
    const choose = html`<button class="quiet" @click=${() => lab.view.show("models")}>Choose models</button>`;
    const [colours, mark] = [coloursOf(lab), termMarker()];
    const item = (model: Model, i: number) =>
      html`<li>${swatch(colours[i])}${mark(labelOf(model, lab.catalogue))} <span class="hint">${optionsText(model, lab.catalogue)}</span></li>`;
    return html`<varlab-levels .lab=${lab}></varlab-levels>
      <div class="field">${horizonControl(lab)} ${scalingControl(lab)}</div>
      ${windowControl(lab)} ${positionControl(lab)}
      <div class="field">
        <div class="row ends"><span class="label">Models</span>${lab.panels.includes("models") ? choose : nothing}</div>
        <ul class="plain">${lab.models.map(item)}</ul>
      </div>
      ${moreSettings(lab)}`;
  }
}
