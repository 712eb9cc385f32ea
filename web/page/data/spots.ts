import { css, html, nothing } from "lit";
import { patchAt } from "../../engine/paths.ts";
import type { Answer, Spot } from "../../engine/schema.ts";
import { singleClick } from "../controls/fields.ts";
import type { Lab } from "../state/lab.ts";
import { sketchMarkup } from "./sketch.ts";

export const spotStyles = css`
  .spots { grid-template-columns: repeat(auto-fit, minmax(min(340px, 100%), 1fr)); gap: 16px 24px; }
  .spots > li { gap: 6px; align-content: start; }
  .spots > .wide { grid-column: 1 / -1; }
  .spots .line { height: 64px; max-width: 560px; background: var(--surface); }
`;

/**
 * The spots of a question about doubtful data. An answer is kept in the settings, and the rest are asked again.
 * Even a locked setting can be answered, since there would be no figure otherwise.
 */
export function spotsMarkup(spots: Spot[], lab: Lab) {
  const button = ({ label, setting, value }: Answer) => {
    const answer = singleClick(() => lab.patch(patchAt(lab.settings, setting, value)));
    return html`<button class="primary" @click=${answer}>${label}</button>`;
  };
  const spot = ({ message, chart, answers }: Spot) => html`<li class="stack ${chart ? "" : "wide"}">
    <p>${message}</p>
    ${chart ? sketchMarkup(chart) : nothing}
    <div class="row">${answers.map(button)}</div>
  </li>`;
  return html`<ul class="sketches spots" aria-label="Questions about the data">${spots.map(spot)}</ul>`;
}
