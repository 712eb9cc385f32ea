import { css, html, nothing } from "lit";
import { state } from "lit/decorators.js";
import { live } from "lit/directives/live.js";
import { swatch } from "../blocks/cells.ts";
import { coloursOf } from "../blocks/colours.ts";
import { inputOf } from "../controls/fields.ts";
import { define } from "../define.ts";
import { Panel } from "../panel.ts";
import type { Catalogue, Entry, Part, Verdicts } from "../state/asking/answers.ts";
import { Query } from "../state/asking/query.ts";
import { entryOf } from "../state/settings/models.ts";
import { base } from "../styles/base.ts";

/** The picker: volatility down, shocks across. Fires "model-options" with the index of a model to open. */
class Grid extends Panel {
  static override styles = [
    base,
    css`
      table {
        min-width: 800px;
        height: 1px;
        border-collapse: separate;
        border-spacing: 3px;
        table-layout: fixed;
        font-size: 0.8em;
      }
      th, td { padding: 0; border: 0; line-height: 1.2; }
      thead th { padding: 0 2px 4px; color: var(--ink); font-size: 1.04em; text-align: center; }
      thead th::first-letter { text-transform: uppercase; }
      tr > :first-child {
        position: sticky;
        left: 0;
        z-index: 1;
        width: 88px;
        background: var(--surface);
        box-shadow: 0 0 0 3px var(--surface);
      }
      tbody th { font-size: 1.04em; font-weight: 560; }
      td { height: 100%; }
      .cell { position: relative; height: 100%; border-radius: 6px; background: var(--ground); }
      .cell:not([data-tone], .ticked, :hover) { box-shadow: inset 0 0 0 1px var(--line); }
      .cell[data-tone] { background: color-mix(in srgb, var(--hue) 22%, var(--surface)); }
      .cell:not(.ticked):hover { box-shadow: inset 0 0 0 1px var(--edge); }
      .cell.ticked { box-shadow: inset 0 0 0 2px var(--accent); }
      label {
        display: grid;
        gap: 3px;
        align-content: start;
        height: 100%;
        min-height: 52px;
        padding: 6px;
        cursor: pointer;
      }
      .tick { display: flex; gap: 4px; align-items: center; padding-right: 20px; overflow: hidden; }
      .tick .swatch { margin: 0; }
      .name { font-size: 0.95em; font-weight: 560; letter-spacing: -0.01em; }
      .said::before { content: var(--sign, "") "\\a0"; font-weight: 700; }
      .cell button {
        position: absolute;
        top: 2px;
        right: 2px;
        width: 24px;
        min-height: 24px;
        padding: 0;
        font-size: 1.2em;
      }
      @container (min-width: 821px) { .sideways { display: none; } }
      [aria-busy="true"] .said { opacity: 0.4; }
    `,
  ];

  @state() private judging = false;
  /** The one cell that Tab reaches; the arrow keys reach the rest. */
  @state() private cursor?: string;

  private readonly verdicts = new Query<Verdicts>(this, () => {
    const { level, side } = this.lab.view.choices;
    return this.judging ? { view: "grid", level, side } : undefined;
  });

  private tick(entry: Entry, box: HTMLInputElement): void {
    const { lab } = this;
    const others = lab.models.filter(({ model }) => model !== entry.name);
    if (box.checked) lab.setModels([...lab.models, { model: entry.name }]);
    else if (others.length > 0) lab.setModels(others);
    else lab.tell("At least one model is needed. Tick another before you untick this one.");
    this.requestUpdate();
  }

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
    const toggle = () => {
      this.judging = !this.judging;
    };
    return html`<div class="stack">
      <div class="row ends">
        <div>
          <h2>Choose models</h2>
          <p class="hint">Return = mean + volatility × shock. Each cell pairs a volatility with a shock.</p>
        </div>
        <button class=${this.judging ? "" : "primary"}
          @click=${toggle}>${this.judging ? "Clear the verdicts" : "Run every cell"}</button>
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
    const chosen = lab.models.flatMap(({ model }, i) => (model === entry.name ? [i] : []));
    const verdict = this.judging && !verdicts.problem ? verdicts.value?.cells[entry.name] : undefined;
    const remember = () => {
      this.cursor = entry.name;
    };
    const options = html`<button class="quiet" tabindex="-1" aria-label="Options of ${entry.label}" title="Options"
      @click=${() => this.dispatchEvent(new CustomEvent("model-options", { detail: chosen[0] }))}>⋯</button>`;
    return html`<div class="cell ${chosen.length > 0 ? "ticked" : ""}" data-name=${entry.name}
      data-tone=${verdict?.tone ?? nothing}>
      <label title=${verdict?.finding ?? entry.label}>
        <span class="tick">
          <input type="checkbox" aria-label=${verdict ? `${entry.label}: ${verdict.text}` : entry.label}
            tabindex=${reachable ? 0 : -1}
            .checked=${live(chosen.length > 0)} ?disabled=${lab.isLocked("models")} @focus=${remember}
            @change=${(event: Event) => this.tick(entry, inputOf(event))} />${chosen.map((i) => swatch(coloursOf(lab)[i]))}
        </span>
        ${entry.famous ? html`<span class="name">${entry.label}</span>` : nothing}
        ${verdict ? html`<span class="said">${verdict.text}</span>` : nothing}
      </label>
      ${chosen.length > 0 ? options : nothing}
    </div>`;
  }
}

define("varlab-grid", Grid);
