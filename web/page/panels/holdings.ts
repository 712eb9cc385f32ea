import { html, nothing } from "lit";
import { property, state } from "lit/decorators.js";
import { messageOf } from "../../engine/errors.ts";
import type { Portfolio } from "../../engine/types.ts";
import { checkField, inputOf, selectField } from "../controls/fields.ts";
import { valueField } from "../controls/position.ts";
import "../data/matches.ts";
import type { Reading } from "../data/reading.ts";
import { define } from "../define.ts";
import { Panel } from "../panel.ts";
import type { InstrumentType } from "../state/asking/answers.ts";
import { Query } from "../state/asking/query.ts";
import { openList } from "../state/opening/intake.ts";
import type { Meaning } from "../state/opening/lists.ts";
import type { NumberKind } from "../state/settings/amount.ts";
import { type Known, knownOf, withNewPosition } from "../state/settings/positions.ts";
import "./positions.ts";
import {
  amountsOf,
  asPositions,
  convert,
  evenly,
  type Form,
  type Holdings,
  holdingsOf,
  holdingsPatch,
  holdsUnits,
} from "../state/settings/holdings.ts";
import { inPeriod, periodOf } from "../state/settings/period.ts";
import { count, listed } from "../state/values.ts";
import { base } from "../styles/base.ts";
import type { PositionsTable } from "./positions.ts";
import { SeriesList, seriesRow, seriesStyles } from "./series-list.ts";

const forms: [Form, string][] = [
  ["daily", "Weights, rebalanced daily"],
  ["never", "Weights, bought once and held"],
  ["shares", "Numbers of shares"],
  ["positions", "Amounts of money and other positions"],
];

const meanings: [Meaning, string][] = [
  ["weights", "Weights"],
  ["shares", "Numbers of shares"],
  ["money", "Amounts of money"],
];

/** What a series starts with when it joins holdings in shares. */
const roundLot = 100;

class HoldingsTable extends Panel {
  static override styles = [base, seriesStyles];

  /** It edits a copy of the holdings, and so has no heading, no list and no groups. */
  @property({ type: Boolean }) copy = false;

  @state() private listError?: string;
  @state() private meaning?: Meaning;
  @state() private wantsGroups = false;

  private readonly list = new SeriesList(this);

  /** Files that cannot be held as they stand, such as negative yields, still have columns to offer. */
  private readonly reading = new Query<Reading>(this, () => (this.lab.resolved ? undefined : { view: "preview" }));

  /** The order of the rows when the user last edited them. It stays, so that no row moves under the pointer. */
  private order: string[] = [];

  /** The series that are held come first. */
  private get series(): string[] {
    const held = new Set(holdingsOf(this.lab).amounts?.keys());
    const all = new Set([...(this.lab.resolved?.series ?? []), ...held]);
    if (this.order.length === all.size && this.order.every((name) => all.has(name))) return this.order;
    return [...all].sort((a, b) => Number(held.has(b)) - Number(held.has(a)));
  }

  private get known(): Known {
    const offered = this.reading.value?.files.flatMap((file) => file.offered);
    return knownOf(this.lab, offered);
  }

  private get inShares(): boolean {
    return holdingsOf(this.lab).form === "shares";
  }

  /** Columns of profit and loss are held in multiples, and have no price. */
  private get inMultiples(): boolean {
    return this.lab.resolved?.kind === "pnl";
  }

  private get lot(): number {
    return holdsUnits(this.lab) ? 1 : roundLot;
  }

  private write(amounts: Map<string, number> | undefined): void {
    this.order = this.series;
    this.lab.patch(holdingsPatch({ ...holdingsOf(this.lab), amounts }));
  }

  /** The portfolio to add a position to. If the user has not chosen any holdings, series of yields are left out. */
  private get portfolio(): Portfolio {
    const { lab, known } = this;
    const holdings = holdingsOf(lab);
    if (holdings.form === "positions") return lab.settings.portfolio ?? {};
    const held = [...amountsOf(this.lab)].filter(([name]) => holdings.amounts || !known.yields.includes(name));
    return asPositions(holdings, new Map(held));
  }

  private async add(type: InstrumentType): Promise<void> {
    this.lab.patch({ portfolio: withNewPosition(this.portfolio, type, this.known) });
    await this.updateComplete;
    await this.find<PositionsTable>("varlab-positions")?.showLast();
  }

  /** Equal weights stay equal as series come and go. Weights that the user has typed are never rescaled. */
  private include(name: string, wanted: boolean): void {
    const amounts = new Map(amountsOf(this.lab));
    const equal = !this.inShares && [...amounts.values()].every((weight) => weight === 1 / amounts.size);
    if (wanted) amounts.set(name, this.inShares ? this.lot : 0);
    else amounts.delete(name);
    this.write(equal ? evenly([...amounts.keys()]) : amounts);
  }

  /** The last series that is held stays. */
  private setAmount(name: string, amount: number | undefined): void {
    const amounts = new Map(amountsOf(this.lab));
    if (amount === undefined) amounts.delete(name);
    else amounts.set(name, amount);
    if (amounts.size > 0) this.write(amounts);
  }

  private get kind(): NumberKind {
    if (!this.inShares) return "percent";
    return this.inMultiples ? "decimal" : "amount";
  }

  private get showsGroups(): boolean {
    return !this.copy && (this.wantsGroups || holdingsOf(this.lab).groups !== undefined);
  }

  private setGroup(name: string, group: string): void {
    const holdings = holdingsOf(this.lab);
    this.wantsGroups = true;
    this.lab.patch(holdingsPatch({ ...holdings, groups: new Map(holdings.groups).set(name, group) }));
  }

  private async useList(meaning: Meaning): Promise<void> {
    try {
      await openList(this.lab, this.find<HTMLTextAreaElement>("textarea")?.value ?? "", meaning);
      this.listError = undefined;
    } catch (error) {
      this.listError = messageOf(error);
    }
  }

  protected override clearInvalidInput(): void {
    super.clearInvalidInput();
    this.listError = undefined;
  }

  override render() {
    const { lab } = this;
    const holdings = holdingsOf(lab);
    if (holdings.form !== "positions") return this.bySeries(holdings);
    return html`<fieldset class="card stack" aria-label="Holdings" ?disabled=${lab.isLocked("portfolio")}>
      ${this.heading()}
      <div class="editor">${this.formField(holdings.form)}</div>
      <varlab-positions .lab=${lab} .known=${this.known}>
        <div class="stack">
          ${this.addButtons(lab.catalogue.instruments)}
          <p class="hint">A negative amount is a short position, or a loan. An option's quantity is in units of its underlying.</p>
        </div>
      </varlab-positions>
      ${this.lists()}
    </fieldset>`;
  }

  private heading() {
    return this.copy ? nothing : html`<h2>Holdings</h2>`;
  }

  private formField(value: Form) {
    const { lab, inMultiples } = this;
    const labelOf = (form: Form, label: string) =>
      inMultiples && form === "shares" ? "Multiples of each series" : inPeriod(label, periodOf(lab));
    const offered = forms.filter(([form]) => !inMultiples || form === "shares" || form === value);
    const options = offered.map(([form, label]) => [form, labelOf(form, label)] as const);
    return selectField({ label: "Held as", value }, options, (form) => convert(lab, form));
  }

  private addButtons(types: InstrumentType[] = []) {
    const button = (type: InstrumentType) =>
      html`<button @click=${() => this.add(type)}>Add ${type.label.toLowerCase()}</button>`;
    return html`<div class="row">${types.map(button)}</div>`;
  }

  private get unit(): string {
    return this.inShares ? (this.inMultiples ? "Multiple" : "Shares") : "Weight";
  }

  private bySeries(holdings: Holdings) {
    const { lab, inShares, inMultiples, unit } = this;
    const amounts = amountsOf(lab);
    const even = () => this.write(evenly([...amounts.keys()]));
    const all = () => {
      if (inShares) this.write(new Map([...evenly(this.series, this.lot), ...amounts]));
      else this.write(holdsUnits(lab) || lab.listing?.files ? evenly(this.series) : undefined);
    };
    const group = () => {
      this.wantsGroups = true;
      void this.focusOn(".further input");
    };
    const headers = ["Holdings", inShares ? unit : `${unit}, %`, this.showsGroups ? "Group" : ""];
    return html`<fieldset class="card editor" aria-label="Holdings" ?disabled=${lab.isLocked("portfolio")}>
      <div class="stack">
        ${this.heading()}
        ${this.formField(holdings.form)}
        ${inShares || (inMultiples && holdings.value === undefined) ? nothing : valueField(lab, holdings, "Value of the portfolio")}
        <div class="row">
          ${inShares ? nothing : html`<button @click=${even}>Equal weights</button>`}
          <button ?hidden=${amounts.size === this.series.length} @click=${all}>
            ${inShares ? "Hold every series" : "Equal weights in every series"}
          </button>
          <button ?hidden=${this.copy || this.showsGroups || amounts.size < 2} @click=${group}>Add groups</button>
        </div>
        ${this.lists()}
      </div>
      <div class="stack">
        ${this.list.render(this.series, headers, (name) => this.row(name, amounts, holdings.groups))}
        <p class="hint">${this.total(amounts)} A negative amount is a short position.</p>
        ${inMultiples ? nothing : this.addButtons(lab.catalogue.instruments.filter(({ name }) => name !== "asset"))}
      </div>
    </fieldset>`;
  }

  private row(name: string, amounts: Map<string, number>, groups: Holdings["groups"]) {
    const amount = amounts.get(name);
    const digits = this.inShares ? 9 : 6;
    const value = amount === undefined || Number.isInteger(amount) ? amount : Number(amount.toPrecision(digits));
    const field = { label: `${this.unit} of ${name}`, kind: this.kind, placeholder: "left out", value };
    const held = { label: name, value: amounts.has(name), disabled: amounts.has(name) && amounts.size === 1 };
    const tick = checkField(held, (wanted) => this.include(name, wanted));
    const group = html`<input type="text" aria-label="Group of ${name}" ?disabled=${amount === undefined}
      .value=${groups?.get(name) ?? ""}
      @change=${(event: Event) => this.setGroup(name, inputOf(event).value.trim())} />`;
    return seriesRow(tick, field, (typed) => this.setAmount(name, typed), this.showsGroups && group);
  }

  private total(amounts: Map<string, number>): string {
    const held = `${count(amounts.size)} of ${count(this.series.length)} series held`;
    const sum = [...amounts.values()].reduce((total, weight) => total + weight, 0);
    return this.inShares ? `${held}.` : `${held}, with weights that add to ${Number((sum * 100).toFixed(4))}%.`;
  }

  private lists() {
    return this.copy ? nothing : html`<div>${this.matchTable()}${this.pasteBox()}</div>`;
  }

  private matchTable() {
    const { lab } = this;
    const { files, rows } = lab.listing ?? {};
    if (!files || !rows) return nothing;
    const edited = html`<p class="hint">You have changed the holdings since. A new match takes them from the list again.
      <button class="quiet" @click=${() => lab.patch({ portfolio: lab.sizeOfList })}>Go back to the list</button></p>`;
    const matched = rows.filter(({ series }) => series).length;
    return html`<details>
      <summary>${count(matched)} of ${count(rows.length)} matched in ${listed(files)}</summary>
      ${lab.overrulesList ? edited : nothing}
      <varlab-matches .lab=${lab}></varlab-matches>
    </details>`;
  }

  private pasteBox() {
    const isWeighted = ["daily", "never"].includes(holdingsOf(this.lab).form);
    const { meaning = isWeighted ? "weights" : "shares" } = this;
    const choose = (chosen: Meaning) => {
      this.meaning = chosen;
    };
    return html`<details>
      <summary>Paste a list of holdings</summary>
      <div class="stack">
        <label class="field">
          <span>On each line, a name and a number; or a table from your broker</span>
          <textarea rows="5" wrap="off" autocomplete="off" spellcheck="false"></textarea>
        </label>
        ${this.listError ? html`<p class="error" role="alert">${this.listError}</p>` : nothing}
        <div class="row foot">
          ${selectField({ label: "Numbers without a header are", value: meaning }, meanings, choose)}
          <button @click=${() => this.useList(meaning)}>Use this list</button>
        </div>
      </div>
    </details>`;
  }
}

define("varlab-holdings", HoldingsTable);
