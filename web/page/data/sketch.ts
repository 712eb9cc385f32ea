import { css, html, LitElement, nothing, svg } from "lit";
import { property, state } from "lit/decorators.js";
import type { Extreme, Sketch } from "../../engine/schema.ts";
import { formatValue } from "../chart/format.ts";
import { customElement } from "../panel.ts";
import { counted } from "../state/values.ts";
import { base } from "../styles/base.ts";

/** The range of a series in words, with the dates of its extremes if it has any. */
function rangeOf({ lowest, highest, percent }: Sketch): string {
  const told = ({ value, date }: Extreme) =>
    `${formatValue(value, percent ? "percent" : undefined)}${date ? ` (${date})` : ""}`;
  return `Low ${told(lowest)}, high ${told(highest)}`;
}

/** The line of a series. It stretches to its box, and the text under it gives the scale. */
export function sketchMarkup(sketch: Sketch) {
  const { name, heights, mark } = sketch;
  const points = heights.map((height, t) => `${t},${100 - height}`).join(" ");
  const marked = mark === undefined ? nothing : svg`<line x1=${mark} x2=${mark} y1="-3" y2="103"></line>`;
  return html`<svg class="line" role="img" aria-label="Chart of ${name}" preserveAspectRatio="none"
    viewBox="0 -3 ${Math.max(heights.length - 1, 1)} 106">${marked}<polyline points=${points}></polyline></svg>
    <p class="hint">${rangeOf(sketch)}</p>`;
}

export const sketchStyles = css`
  .sketches { display: grid; grid-template-columns: repeat(auto-fit, minmax(min(280px, 100%), 1fr)); gap: 12px; }
  .sketches > * { min-width: 0; overflow-wrap: anywhere; }
  .line { display: block; width: 100%; height: 90px; border-radius: 4px; background: var(--ground); }
  line { stroke: var(--bad); stroke-width: 8; opacity: 0.25; vector-effect: non-scaling-stroke; }
  polyline { fill: none; stroke: var(--accent); stroke-width: 1.25; stroke-linejoin: round; vector-effect: non-scaling-stroke; }
`;

const firstShown = 6;
const furtherShown = 60;

/** A small chart of each series. */
@customElement("varlab-charts")
export class Charts extends LitElement {
  static override styles = [base, sketchStyles];

  @property({ attribute: false }) sketches: Sketch[] = [];
  @state() private shown = firstShown;

  override render() {
    const { sketches, shown } = this;
    const further = Math.min(sketches.length - shown, furtherShown);
    const more = html`<button @click=${() => (this.shown += furtherShown)}
      >Show ${counted(further, "more chart")}</button>`;
    const chart = (sketch: Sketch) => html`<li><strong>${sketch.name}</strong>${sketchMarkup(sketch)}</li>`;
    return html`<div class="stack">
      <ul class="sketches plain" aria-label="Charts of the series">${sketches.slice(0, shown).map(chart)}</ul>
      ${further > 0 ? html`<div class="row">${more}</div>` : nothing}
    </div>`;
  }
}
