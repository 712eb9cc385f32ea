import { css, html, nothing } from "lit";
import { property } from "lit/decorators.js";
import { patchAt } from "../../engine/paths.ts";
import type { ListedHolding } from "../../engine/types.ts";
import { Pager } from "../blocks/pager.ts";
import { inputOf, optionList } from "../controls/fields.ts";
import { customElement, Panel } from "../panel.ts";
import { statesHoldings } from "../state/inputs.ts";

/** The value of the choice that is not made yet. No series has a line break in its name. */
const unanswered = "\n";

/** The holdings in a list, each with the series that stands for it, which the user can change. */
@customElement("varlab-matches")
export class Matches extends Panel {
  static override styles = css`
    .stack { gap: 6px; }
    table { max-width: 640px; table-layout: fixed; }
    th, td { padding: 3px 12px 3px 0; overflow-wrap: anywhere; white-space: normal; }
    :is(th, td):last-child { width: 45%; padding-right: 0; }
    .hint { display: block; font-weight: 400; }
    select { width: 100%; }
  `;

  /** Shows only the holdings that have no series yet. */
  @property({ type: Boolean }) open = false;

  private readonly pager = new Pager(this, 8);

  /** The holdings come from the list again, even if they were edited since. */
  private choose(name: string, series: string): void {
    const { settings } = this.lab.inputs;
    const { input } = patchAt(settings, "input.match", { ...settings.input?.match, [name]: series });
    this.lab.patch(statesHoldings(settings.portfolio) ? { input, portfolio: this.lab.sizeOfList } : { input });
  }

  override render() {
    const { rows = [] } = this.lab.listing ?? {};
    const shown = rows.filter(({ series }) => !this.open || series === undefined);
    if (shown.length === 0) return nothing;
    return html`<div class="stack">
      <table aria-label=${this.open ? "Holdings without prices" : "Series of each holding"}>
        <thead><tr><th scope="col">In the list</th><th scope="col">Series</th></tr></thead>
        <tbody>${shown.slice(...this.pager.range(shown.length)).map((row) => this.row(row))}</tbody>
      </table>
      ${this.pager.controls(shown.length)}
    </div>`;
  }

  private row({ name, description, held, series }: ListedHolding) {
    const offered = new Set([...(this.lab.listing?.series ?? []), ...(series ? [series] : [])]);
    const first: [string, string][] = series === undefined ? [[unanswered, "No prices"]] : [];
    return html`<tr>
      <th scope="row">${name}<span class="hint">${description ? `${description}, ` : ""}${held}</span></th>
      <td><select aria-label="Series for ${name}" @change=${(event: Event) => this.choose(name, inputOf(event).value)}>
        ${optionList([...first, ["", "Leave it out"], ...offered], series ?? unanswered)}
      </select></td>
    </tr>`;
  }
}
