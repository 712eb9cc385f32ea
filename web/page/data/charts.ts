import { css, html, LitElement, nothing } from "lit";
import { property, state } from "lit/decorators.js";
import type { Sketch } from "../../engine/schema.ts";
import { define } from "../define.ts";
import { base } from "../styles/base.ts";
import { counted } from "./excerpt.ts";
import { sketchMarkup, sketchStyles } from "./sketch.ts";

const firstShown = 6;
const furtherShown = 60;

/** A small chart of each series. */
class Charts extends LitElement {
  static override styles = [
    base,
    sketchStyles,
    css`.sketches { grid-template-columns: repeat(auto-fit, minmax(min(280px, 100%), 1fr)); }`,
  ];

  @property({ attribute: false }) sketches: Sketch[] = [];
  @state() private shown = firstShown;

  override render() {
    const { sketches, shown } = this;
    const further = Math.min(sketches.length - shown, furtherShown);
    const showMore = () => {
      this.shown += furtherShown;
    };
    const chart = (sketch: Sketch) => html`<li><strong>${sketch.name}</strong>${sketchMarkup(sketch)}</li>`;
    return html`<div class="stack">
      <ul class="sketches" aria-label="Charts of the series">${sketches.slice(0, shown).map(chart)}</ul>
      ${further > 0 ? html`<div class="row"><button @click=${showMore}>Show ${counted(further, "more chart")}</button></div>` : nothing}
    </div>`;
  }
}

define("varlab-charts", Charts);
