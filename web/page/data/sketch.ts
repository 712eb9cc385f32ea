import { css, html } from "lit";
import { formatValue } from "../chart/format.ts";
import type { Extreme, Sketch } from "./reading.ts";

/** The range of a series in words, with the dates of its extremes if it has any. */
export function rangeOf({ lowest, highest, percent }: Sketch): string {
  const told = ({ value, date }: Extreme) =>
    `${formatValue(value, percent ? "percent" : undefined)}${date ? ` (${date})` : ""}`;
  return `Low ${told(lowest)}, high ${told(highest)}`;
}

/** The line of a series. It stretches to its box, and the text beside it gives the scale. */
export function line({ name, heights }: Sketch) {
  const points = heights.map((height, t) => `${t},${100 - height}`).join(" ");
  return html`<svg class="line" role="img" aria-label="Chart of ${name}" preserveAspectRatio="none"
    viewBox="0 -3 ${Math.max(heights.length - 1, 1)} 106"><polyline points=${points}></polyline></svg>`;
}

export const sketchStyles = css`
  .sketches { display: grid; gap: 12px; margin: 0; padding: 0; list-style: none; }
  .sketches > * { min-width: 0; overflow-wrap: anywhere; }
  .line { display: block; width: 100%; height: 90px; border-radius: 4px; background: var(--ground); }
  polyline { fill: none; stroke: var(--accent); stroke-width: 1.25; stroke-linejoin: round; vector-effect: non-scaling-stroke; }
`;
