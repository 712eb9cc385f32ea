import { css, html, nothing } from "lit";
import { property, state } from "lit/decorators.js";
import { live } from "lit/directives/live.js";
import type { Catalogue, CellVerdict, Entry, Part, Verdicts } from "../../engine/types.ts";
import { inputOf } from "../controls/fields.ts";
import { customElement, Panel } from "../panel.ts";
import { Query } from "../state/asking/query.ts";
import { entryOf, type Model } from "../state/settings/models.ts";

/** Every pairing: volatility down, shocks across. A column is as wide as its longest word. */
@customElement("varlab-grid")
export class Grid extends Panel {
  static override styles = css`
    table { height: 1px; border-collapse: separate; border-spacing: 2px; font-size: 0.8em; }
    th, td { padding: 0; border: 0; line-height: 1.2; }
    thead th { padding: 0 2px 4px; color: var(--ink); font-size: 1.04em; text-align: center; }
    thead th::first-letter { text-transform: uppercase; }
    tr > :first-child {
      position: sticky;
      left: 0;
      z-index: 1;
      background: var(--surface);
      box-shadow: 0 0 0 2px var(--surface);
    }
    tbody th { font-size: 1.04em; font-weight: 560; }
    td { height: 100%; }
    .cell { min-width: 52px; height: 100%; border-radius: 6px; background: var(--ground); }
    .cell:not([data-tone], .ticked, :hover) { box-shadow: inset 0 0 0 1px var(--line); }
    .cell[data-tone] { background: color-mix(in srgb, var(--hue) 22%, var(--surface)); }
    .cell:not(.ticked):hover { box-shadow: inset 0 0 0 1px var(--edge); }
    .cell.ticked { box-shadow: inset 0 0 0 2px var(--accent); }
    label { display: grid; gap: 3px; align-content: start; height: 100%; padding: 6px 5px; cursor: pointer; }
    .name { font-size: 0.95em; font-weight: 560; letter-spacing: -0.01em; }
    .said::before { content: var(--sign, "") " "; font-weight: 700; }
    @container (min-width: 821px) { .sideways { display: none; } }
    [aria-busy="true"] .said { opacity: 0.4; }
  `;

  @property({ attribute: false }) toggle!: (name: string) => void;
  @property({ attribute: false }) verdictOn!: (model: Model) => CellVerdict | undefined;
  @state() private judging = false;
  /** The one cell that Tab reaches; the arrow keys reach the rest. */
  @state() private cursor?: string;

  private readonly verdicts = new Query<Verdicts>(this, () => {
    const { level, side } = this.lab.view.choices;
    return this.judging ? { view: "grid", level, side } : undefined;
  });

  private move(event: KeyboardEvent, width: number): void {
    const steps: Record<string, number> = { ArrowLeft: -1, ArrowRight: 1, ArrowUp: -width, ArrowDown: width };
    const step = steps[event.key];
    const boxes = [...this.renderRoot.querySelectorAll("input")];
    const at = boxes.indexOf(inputOf(event));
    if (!step || at < 0) return;
    event.preventDefault();
    boxes[at + step]?.focus();
  }

  override render() {
    const { catalogue, models, holdsSeveral: several } = this.lab;
    const ranges = this.lab.resolved?.hasRanges;
    const suits = (row: Part) => (!row.multiAsset || several) && (!row.ranged || ranges);
    const rows = catalogue.volatilities.filter(
      (row) => suits(row) || models.some(({ model }) => entryOf(model, catalogue)?.volatility === row.name),
    );
    const caption = this.judging && this.verdicts.value?.caption;
    const judge = () => (this.judging = !this.judging);
    return html`<div class="stack">
      <div class="row ends">
        <div>
          <h2>Build your own</h2>
          <p class="hint">Return = mean + volatility × shock. Each cell pairs a volatility with a shock.</p>
        </div>
        <button @click=${judge}>${this.judging ? "Clear the verdicts" : "Run every cell"}</button>
      </div>
      <p class="hint sideways">Scroll sideways for more shocks →</p>
      ${this.table(catalogue, rows)}
      <p class="hint" ?hidden=${!caption}>${caption}. A verdict judges the number of violations and their timing.</p>
      <p class="hint" ?hidden=${several}>With several series, rows that model their covariance appear too.</p>
      <p class="hint" ?hidden=${ranges}>With the highs and lows of one series, a row that follows them appears too.</p>
    </div>`;
  }

  private table({ shocks, models: entries }: Catalogue, rows: Part[]) {
    const cells = rows.map((row) => entries.filter((entry) => entry.volatility === row.name));
    const cursor = cells.flat().find(({ name }) => name === this.cursor) ?? cells[0][0];
    const heading = (scope: string, { label, help }: Part) =>
      html`<th scope=${scope} title=${help.summary}>${label}</th>`;
    const cell = (entry: Entry) => html`<td>${this.cell(entry, entry === cursor)}</td>`;
    return html`<div class="scroll" tabindex=${this.lab.isLocked("models") ? 0 : nothing}>
      <table aria-label="Models: volatility down, shocks across" aria-busy=${this.verdicts.outdated && this.verdicts.slow}
        @keydown=${(event: KeyboardEvent) => this.move(event, shocks.length)}>
        <thead><tr><td></td>${shocks.map((shock) => heading("col", shock))}</tr></thead>
        <tbody>${rows.map((row, i) => html`<tr>${heading("row", row)}${cells[i].map(cell)}</tr>`)}</tbody>
      </table>
    </div>`;
  }

  private cell(entry: Entry, reachable: boolean) {
    const { lab, verdicts } = this;
    const chosen = lab.models.find(({ model }) => model === entry.name);
    const ofGrid = this.judging && !verdicts.problem ? verdicts.value?.cells[entry.name] : undefined;
    const verdict = ofGrid ?? (chosen && this.verdictOn(chosen));
    return html`<div class="cell ${chosen ? "ticked" : ""}" data-name=${entry.name}
      data-tone=${verdict?.tone ?? nothing}>
      <label title=${verdict?.finding ?? entry.label}>
        <input type="checkbox" aria-label=${verdict ? `${entry.label}: ${verdict.text}` : entry.label}
          tabindex=${reachable ? 0 : -1} .checked=${live(chosen !== undefined)} ?disabled=${lab.isLocked("models")}
          @focus=${() => (this.cursor = entry.name)} @change=${() => this.toggle(entry.name)} />
        ${entry.famous ? html`<span class="name">${entry.label}</span>` : nothing}
        ${verdict ? html`<span class="said">${verdict.text}</span>` : nothing}
      </label>
    </div>`;
  }
}
