import { css, html, nothing } from "lit";
import { property } from "lit/decorators.js";
import { keyed } from "lit/directives/keyed.js";
import type { Portfolio } from "../../engine/types.ts";
import { Pager } from "../blocks/pager.ts";
import { checkField, inputOf, singleClick } from "../controls/fields.ts";
import { numberField } from "../controls/number.ts";
import { moveButtons } from "../controls/reorder.ts";
import { currencyField, termControl } from "../controls/terms.ts";
import { define } from "../define.ts";
import { Panel } from "../panel.ts";
import { inPeriod, periodOf } from "../state/settings/period.ts";
import {
  curvesInUse,
  fieldsInUse,
  holdsMaturing,
  type Known,
  type Position,
  withRates,
  withTerms,
} from "../state/settings/positions.ts";
import { compact } from "../state/values.ts";
import { base } from "../styles/base.ts";
import "./curve.ts";
import { ratesEditor } from "./rates.ts";

const pageSize = 12;

/** A row of terms for each position, and under them the exchange rates and curves that they need. */
export class PositionsTable extends Panel {
  static override styles = [
    base,
    css`
      .position { padding: 8px 0 12px; border-top: 1px solid var(--line); }
      .position > .row { gap: 4px 8px; margin-bottom: 4px; }
      .words { display: grid; flex: 0 1 340px; grid-template-columns: 3fr 2fr; gap: 8px; }
      .position .words input { min-height: 26px; padding-block: 1px; }
      .position .words input:placeholder-shown { border-color: var(--line); }
      .moves { margin-left: auto; }
      @container (max-width: 820px) { .words { flex-basis: 100%; order: 1; } }
      .fields { grid-template-columns: repeat(auto-fill, minmax(132px, 1fr)); gap: 8px 12px; }
      .part .fields { grid-template-columns: repeat(auto-fill, minmax(min(170px, 45%), 1fr)); }
      .part { padding-top: 10px; border-top: 1px solid var(--line); }
      .instead { min-height: 24px; padding: 0; text-align: left; }
    `,
  ];

  @property({ attribute: false }) known!: Known;

  private readonly pager = new Pager(this, pageSize);
  /** How often a position has been moved. */
  private moves = 0;

  private get portfolio(): Portfolio {
    return this.lab.settings.portfolio ?? {};
  }

  private get positions(): Position[] {
    return this.portfolio.positions ?? [];
  }

  private readonly write = (portfolio: Portfolio): void => {
    this.lab.patch({ portfolio: withRates(portfolio, this.known.series) });
  };

  private readonly attempt = (edit: () => Portfolio): void => this.lab.attempt(() => this.write(edit()));

  /** Brings the last position into view, and puts the focus on it. */
  async showLast(): Promise<void> {
    this.pager.turnTo(this.positions.length - 1);
    this.requestUpdate();
    await this.focusOn(".position:last-of-type .fields :is(input, select)");
  }

  private readonly move = (positions: Position[], to: number, button: string): void => {
    this.moves++;
    this.pager.turnTo(to);
    this.write({ ...this.portfolio, positions });
    void this.focusOn(`[data-place="${to}"] ${button}`);
  };

  private drop(index: number): void {
    this.write({ ...this.portfolio, positions: this.positions.toSpliced(index, 1) });
    void this.focusOn(".position .fields :is(input, select)");
  }

  override render() {
    const { lab, portfolio, positions, known } = this;
    const [start, end] = this.pager.range(positions.length);
    const rows = positions.slice(start, end).map((position, i) => this.row(position, start + i));
    const curve = (name: string) =>
      html`<varlab-curve class="part" .lab=${lab} .name=${name} .series=${known.series}></varlab-curve>`;
    // Drawn anew when one goes or moves, so that no box keeps what was typed for another position.
    return html`<div>${keyed(`${start} ${positions.length} ${this.moves}`, rows)}</div>
      <div class="stack">
        ${this.pager.controls(positions.length)}
        <slot></slot>
        ${this.timeEditor()}
        ${ratesEditor(portfolio, known, this.attempt)}
        ${curvesInUse(portfolio).map(curve)}
      </div>`;
  }

  /** Offered once something is held that has years to run. */
  private timeEditor() {
    const { lab, portfolio, write } = this;
    if (!holdsMaturing(lab)) return nothing;
    const { ageing = true, daysPerYear } = portfolio;
    const hint = ageing
      ? "Over the horizon options decay, bonds earn interest, and what falls due is paid."
      : "Time stands still: every scenario is an instant shock, as in the textbooks.";
    const edit = (change: Portfolio) => write(compact({ ...portfolio, ...change }));
    const year = {
      label: inPeriod("Days in a year", periodOf(lab)),
      value: daysPerYear,
      placeholder: "as in the data",
    };
    return html`<fieldset class="part stack" aria-label="Time">
      ${checkField({ label: "Let the positions age", value: ageing }, (on) => edit({ ageing: on ? undefined : false }))}
      <p class="hint">${hint}</p>
      <div class="fields" ?hidden=${!ageing}>${numberField(year, (daysPerYear) => edit({ daysPerYear }))}</div>
    </fieldset>`;
  }

  private row(position: Position, index: number) {
    const { portfolio, known, write, attempt } = this;
    const type = this.lab.catalogue.instruments.find(({ name }) => name === position.type);
    const edit = (terms: Partial<Position>) => write(withTerms(portfolio, index, terms));
    const controls =
      type &&
      fieldsInUse(type, position).map((field) => termControl(field, { type, portfolio, index, known, write, attempt }));
    const word = (key: "name" | "group", label: string) =>
      html`<input type="text" aria-label=${label} placeholder=${label} .value=${position[key] ?? ""}
        @change=${(event: Event) => edit({ [key]: inputOf(event).value.trim() || undefined })} />`;
    return html`<fieldset class="position" data-place=${index} aria-label="Position ${index + 1}">
      <div class="row">
        <strong>${index + 1}. ${type?.label ?? position.type}</strong>
        <div class="words">${word("name", "Name")}${word("group", "Group")}</div>
        <div class="moves" ?hidden=${this.positions.length === 1}>
          ${moveButtons(() => this.positions, index, this.move)}<button class="quiet"
            aria-label="Remove position ${index + 1}" @click=${singleClick(() => this.drop(index))}>Remove</button>
        </div>
      </div>
      <div class="fields">
        ${controls}
        ${currencyField({ label: "Currency", value: position.currency, placeholder: portfolio.currency ?? "your own" }, (currency) => edit({ currency }))}
      </div>
    </fieldset>`;
  }
}

define("varlab-positions", PositionsTable);
