import { html, nothing } from "lit";
import { property, state } from "lit/decorators.js";
import { messageOf } from "../../engine/errors.ts";
import type { Portfolio, Settings } from "../../engine/types.ts";
import { checkField, inputOf, selectField } from "../controls/fields.ts";
import { valueField } from "../controls/position.ts";
import type { ControlName } from "../names.ts";
import { statesHoldings } from "../state/inputs.ts";
import type { Lab } from "../state/lab.ts";
import {
  amountsOf,
  asPositions,
  convert,
  evenly,
  type Form,
  hold,
  holdingsOf,
  holdsUnits,
} from "../state/settings/holdings.ts";
import "../data/matches.ts";
import type { InstrumentType, Reading } from "../../engine/types.ts";
import { customElement, Panel } from "../panel.ts";
import { Query } from "../state/asking/query.ts";
import { openList } from "../state/opening/intake.ts";
import type { Meaning } from "../state/opening/lists.ts";
import { type Known, knownOf, withNewPosition } from "../state/settings/positions.ts";
import "./positions.ts";
import { inPeriod } from "../state/settings/period.ts";
import { count, listed } from "../state/values.ts";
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

@customElement("varlab-holdings")
export class HoldingsTable extends Panel {
  static override styles = seriesStyles;

  /** It edits a copy of the holdings, and so has no heading, no list and no groups. */
  @property({ type: Boolean }) copy = false;

  @state() private meaning?: Meaning;
  @state() private wantsGroups = false;

  private readonly list = new SeriesList(this);

  /** Files that cannot be held as they stand, such as negative yields, still have columns to offer. */
  private readonly reading = new Query<Reading>(this, () => (this.lab.resolved ? undefined : { view: "preview" }));

  /** The order of the rows when the user last edited them. It stays, so that no row moves under the pointer. */
  private order: string[] = [];

  private get holdings() {
    return holdingsOf(this.lab);
  }

  /** The series that are held come first. */
  private get series(): string[] {
    const held = new Set(this.holdings.amounts?.keys());
    const all = new Set([...(this.lab.resolved?.series ?? []), ...held]);
    if (this.order.length === all.size && this.order.every((name) => all.has(name))) return this.order;
    return [...all].sort((a, b) => Number(held.has(b)) - Number(held.has(a)));
  }

  private get known(): Known {
    const offered = this.reading.value?.files.flatMap((file) => file.offered);
    return knownOf(this.lab, offered);
  }

  /** Columns of profit and loss are held in multiples, and have no price. */
  private get inMultiples(): boolean {
    return this.lab.resolved?.kind === "pnl";
  }

  /** What a series starts with when it joins holdings in shares. */
  private get lot(): number {
    return holdsUnits(this.lab) ? 1 : 100;
  }

  private write(amounts: Map<string, number> | undefined): void {
    this.order = this.series;
    hold(this.lab, { ...this.holdings, amounts });
  }

  /** If the user has not chosen any holdings, series of yields are left out of the positions. */
  private async add(type: InstrumentType): Promise<void> {
    const { lab, holdings, known } = this;
    const held = new Map([...amountsOf(lab)].filter(([name]) => holdings.amounts || !known.yields.includes(name)));
    const portfolio = holdings.form === "positions" ? lab.settings.portfolio : asPositions(holdings, held);
    lab.patch({ portfolio: withNewPosition(portfolio ?? {}, type, known) });
    await this.updateComplete;
    await this.find<PositionsTable>("varlab-positions")?.showLast();
  }

  /** Equal weights stay equal as series come and go. Weights that the user has typed are never rescaled. */
  private include(name: string, wanted: boolean): void {
    const amounts = amountsOf(this.lab);
    const inShares = this.holdings.form === "shares";
    const equal = !inShares && [...amounts.values()].every((weight) => weight === 1 / amounts.size);
    if (wanted) amounts.set(name, inShares ? this.lot : 0);
    else amounts.delete(name);
    this.write(equal ? evenly([...amounts.keys()]) : amounts);
  }

  /** The last series that is held stays. */
  private setAmount(name: string, amount: number | undefined): void {
    const amounts = amountsOf(this.lab);
    if (amount === undefined) amounts.delete(name);
    else amounts.set(name, amount);
    if (amounts.size > 0) this.write(amounts);
  }

  private setGroup(name: string, group: string): void {
    this.wantsGroups = true;
    hold(this.lab, { ...this.holdings, groups: new Map(this.holdings.groups).set(name, group) });
  }

  private async useList(meaning: Meaning): Promise<void> {
    const text = this.find<HTMLTextAreaElement>("textarea")?.value ?? "";
    this.refusal = await openList(this.lab, text, meaning).then(() => undefined, messageOf);
  }

  override render() {
    const { lab } = this;
    const heading = this.copy ? nothing : html`<h2>Holdings</h2>`;
    const lists = this.copy ? nothing : html`<div>${this.matchTable()}${this.pasteBox()}</div>`;
    if (this.holdings.form !== "positions") return this.bySeries(heading, lists);
    return html`<fieldset class="card stack" aria-label="Holdings" ?disabled=${lab.isLocked("portfolio")}>
      ${heading}
      <div class="editor">${this.formField()}</div>
      <varlab-positions .lab=${lab} .known=${this.known}>
        <div class="stack">
          ${this.addButtons(lab.catalogue.instruments)}
          <p class="hint">A negative amount is a short position, or a loan. An option's quantity is in units of its underlying.</p>
        </div>
      </varlab-positions>
      ${lists}
    </fieldset>`;
  }

  private formField() {
    const { lab, inMultiples } = this;
    const value = this.holdings.form;
    const labelOf = (form: Form, label: string) =>
      inMultiples && form === "shares" ? "Multiples of each series" : inPeriod(lab, label);
    const offered = forms.filter(([form]) => !inMultiples || form === "shares" || form === value);
    const options = offered.map(([form, label]) => [form, labelOf(form, label)] as const);
    return selectField({ label: "Held as", value }, options, (form) => convert(lab, form));
  }

  private addButtons(types: InstrumentType[]) {
    const button = (type: InstrumentType) =>
      html`<button @click=${() => this.add(type)}>Add ${type.label.toLowerCase()}</button>`;
    return html`<div class="row">${types.map(button)}</div>`;
  }

  private bySeries(heading: unknown, lists: unknown) {
    const { lab, holdings, series, inMultiples } = this;
    const showsGroups = !this.copy && (this.wantsGroups || holdings.groups !== undefined);
    const amounts = amountsOf(lab);
    const inShares = holdings.form === "shares";
    const unit = inShares ? (inMultiples ? "Multiple" : "Shares") : "Weight";
    const kind = inShares ? (inMultiples ? "decimal" : "amount") : "percent";
    const digits = inShares ? 9 : 6;
    const row = (name: string) => {
      const amount = amounts.get(name);
      const value = amount === undefined || Number.isInteger(amount) ? amount : Number(amount.toPrecision(digits));
      const field = { label: `${unit} of ${name}`, kind, placeholder: "left out", value } as const;
      const held = { label: name, value: amounts.has(name), disabled: amounts.has(name) && amounts.size === 1 };
      const tick = checkField(held, (wanted) => this.include(name, wanted));
      const group = html`<input type="text" aria-label="Group of ${name}" ?disabled=${amount === undefined}
        .value=${holdings.groups?.get(name) ?? ""}
        @change=${(event: Event) => this.setGroup(name, inputOf(event).value.trim())} />`;
      return seriesRow(tick, field, (typed) => this.setAmount(name, typed), showsGroups && group);
    };
    const even = () => this.write(evenly([...amounts.keys()]));
    const all = () => {
      if (inShares) this.write(new Map([...evenly(series, this.lot), ...amounts]));
      else this.write(holdsUnits(lab) || lab.listing?.files ? evenly(series) : undefined);
    };
    const group = () => {
      this.wantsGroups = true;
      void this.focusOn(".further input");
    };
    const sum = [...amounts.values()].reduce((total, weight) => total + weight, 0);
    const total = inShares ? "" : `, with weights that add to ${Number((sum * 100).toFixed(4))}%`;
    const held = `${count(amounts.size)} of ${count(series.length)} series held${total}.`;
    return html`<fieldset class="card editor" aria-label="Holdings" ?disabled=${lab.isLocked("portfolio")}>
      <div class="stack">
        ${heading}
        ${this.formField()}
        ${inShares || (inMultiples && holdings.value === undefined) ? nothing : valueField(lab, holdings, "Value of the portfolio")}
        <div class="row">
          ${inShares ? nothing : html`<button @click=${even}>Equal weights</button>`}
          <button ?hidden=${amounts.size === series.length} @click=${all}>
            ${inShares ? "Hold every series" : "Equal weights in every series"}
          </button>
          <button ?hidden=${this.copy || showsGroups || amounts.size < 2} @click=${group}>Add groups</button>
        </div>
        ${lists}
      </div>
      <div class="stack">
        ${this.list.render(series, ["Holdings", inShares ? unit : `${unit}, %`, showsGroups ? "Group" : ""], row)}
        <p class="hint">${held} A negative amount is a short position.</p>
        ${inMultiples ? nothing : this.addButtons(lab.catalogue.instruments.filter(({ name }) => name !== "asset"))}
      </div>
    </fieldset>`;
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
      ${statesHoldings(lab.inputs.settings.portfolio) ? edited : nothing}
      <varlab-matches .lab=${lab}></varlab-matches>
    </details>`;
  }

  private pasteBox() {
    const isWeighted = ["daily", "never"].includes(this.holdings.form);
    const { meaning = isWeighted ? "weights" : "shares" } = this;
    const choose = (chosen: Meaning) => (this.meaning = chosen);
    return html`<details>
      <summary>Paste a list of holdings</summary>
      <div class="stack">
        <label class="field">
          <span>On each line, a name and a number; or a table from your broker</span>
          <textarea rows="5" wrap="off" autocomplete="off" spellcheck="false"></textarea>
        </label>
        ${this.refusalNote()}
        <div class="row foot">
          ${selectField({ label: "Numbers without a header are", value: meaning }, meanings, choose)}
          <button @click=${() => this.useList(meaning)}>Use this list</button>
        </div>
      </div>
    </details>`;
  }
}

/** The editor of the holdings, put to work on others. It gets a lab in which they stand in for the user's own. */
export function otherHoldings(lab: Lab, control: ControlName, portfolio: Portfolio, write: (to: Portfolio) => void) {
  const standIns: Partial<Lab> = {
    settings: { ...lab.settings, portfolio },
    resolved: lab.resolved && { ...lab.resolved, quotes: undefined },
    patch: (patch: Settings) => write(patch.portfolio ?? {}),
    isLocked: () => lab.isLocked(control),
  };
  const other = new Proxy(lab, { get: (_, key) => Reflect.get(key in standIns ? standIns : lab, key) });
  return html`<varlab-holdings copy .lab=${other}></varlab-holdings>`;
}
