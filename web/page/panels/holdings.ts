import { html, nothing } from "lit";
import { state } from "lit/decorators.js";
import { messageOf } from "../../engine/errors.ts";
import { checkField, onNumber, selectField } from "../controls/fields.ts";
import { valueField } from "../controls/position.ts";
import { define } from "../define.ts";
import { Panel } from "../panel.ts";
import { evenly, type Form, holding, holdingsOf, parseAmounts } from "../state/holdings.ts";
import { inPeriod, periodOf } from "../state/period.ts";
import { count, fromPercent, toPercent } from "../state/values.ts";
import { base } from "../styles/base.ts";
import { SeriesList, seriesStyles } from "./series-list.ts";

const forms: [Form, string][] = [
  ["daily", "Weights, rebalanced daily"],
  ["never", "Weights, bought once and held"],
  ["shares", "Numbers of shares"],
];

/** What a series starts with when the holdings turn into shares. */
const roundLot = 100;

class HoldingsTable extends Panel {
  static override styles = [base, seriesStyles];

  @state() private listError?: string;

  private readonly list = new SeriesList(this);

  private get series(): string[] {
    const named = holdingsOf(this.lab.settings).amounts?.keys() ?? [];
    return [...new Set([...(this.lab.resolved?.series ?? []), ...named])];
  }

  private get amounts(): Map<string, number> {
    return holdingsOf(this.lab.settings).amounts ?? evenly(this.series);
  }

  private get inShares(): boolean {
    return holdingsOf(this.lab.settings).form === "shares";
  }

  private write(amounts: Map<string, number> | undefined): void {
    this.lab.patch(holding({ ...holdingsOf(this.lab.settings), amounts }));
  }

  private setForm(form: Form): void {
    const holdings = holdingsOf(this.lab.settings);
    const held = [...this.amounts.keys()];
    if (form === "shares") holdings.amounts = evenly(held, roundLot);
    else if (this.inShares) holdings.amounts = evenly(held);
    this.lab.patch(holding({ ...holdings, form }));
  }

  /** Equal weights stay equal as series come and go. Weights that the user has typed are never rescaled. */
  private include(name: string, wanted: boolean): void {
    const amounts = new Map(this.amounts);
    const equal = !this.inShares && [...amounts.values()].every((weight) => weight === 1 / amounts.size);
    if (wanted) amounts.set(name, this.inShares ? roundLot : 0);
    else amounts.delete(name);
    this.write(equal ? evenly([...amounts.keys()]) : amounts);
  }

  private setAmount(name: string, typed: number | undefined): void {
    const amounts = new Map(this.amounts);
    if (typed === undefined) amounts.delete(name);
    else amounts.set(name, this.inShares ? typed : fromPercent(typed));
    this.write(amounts);
  }

  private useList(): void {
    try {
      const typed = parseAmounts(this.find<HTMLTextAreaElement>("textarea")?.value ?? "", this.series);
      this.write(this.inShares ? typed : new Map([...typed].map(([name, percent]) => [name, fromPercent(percent)])));
      this.listError = undefined;
    } catch (error) {
      this.listError = messageOf(error);
    }
  }

  override render() {
    const { lab, amounts, inShares } = this;
    const holdings = holdingsOf(lab.settings);
    const unit = inShares ? "Shares" : "Weight, %";
    const even = () => this.write(evenly([...amounts.keys()]));
    const all = () => this.write(inShares ? new Map([...evenly(this.series, roundLot), ...amounts]) : undefined);
    return html`<fieldset class="card editor" aria-label="Holdings" ?disabled=${lab.isLocked("portfolio")}>
      <div class="stack">
        <h2>Holdings</h2>
        ${selectField(
          { label: "Held as", value: holdings.form },
          forms.map(([form, label]) => [form, inPeriod(label, periodOf(this.lab))]),
          (form) => this.setForm(form),
        )}
        ${inShares ? nothing : valueField(lab, holdings, "Value of the portfolio")}
        <div class="row">
          ${inShares ? nothing : html`<button @click=${even}>Equal weights</button>`}
          <button ?hidden=${amounts.size === this.series.length} @click=${all}>
            ${inShares ? "Hold every series" : "Equal weights in every series"}
          </button>
        </div>
        ${this.pasteBox()}
      </div>
      <div class="stack">
        ${this.list.render(this.series, ["Holdings", unit], (name) => this.row(name, amounts))}
        <p class="hint">${this.total(amounts)} A negative amount is a short position.</p>
      </div>
    </fieldset>`;
  }

  private row(name: string, amounts: Map<string, number>) {
    const amount = amounts.get(name);
    const shown = amount === undefined || this.inShares ? amount : Number(toPercent(amount).toPrecision(6));
    const held = { label: name, value: amounts.has(name), disabled: amounts.has(name) && amounts.size === 1 };
    return html`<tr>
      <th scope="row">${checkField(held, (wanted) => this.include(name, wanted))}</th>
      <td class="numeric"><input type="number" step="any" aria-label="${this.inShares ? "Shares" : "Weight"} of ${name}"
        placeholder="left out" .value=${String(shown ?? "")}
          @change=${onNumber((typed) => this.setAmount(name, typed))} /></td>
    </tr>`;
  }

  private total(amounts: Map<string, number>): string {
    const held = `${count(amounts.size)} of ${count(this.series.length)} series held`;
    const sum = [...amounts.values()].reduce((total, weight) => total + weight, 0);
    return this.inShares ? `${held}.` : `${held}, with weights that add to ${Number((sum * 100).toFixed(4))}%.`;
  }

  private pasteBox() {
    return html`<details>
      <summary>Paste a list of holdings</summary>
      <div class="stack">
        <label class="field">
          <span>On each line, a series and its ${this.inShares ? "number of shares" : "weight in %"}</span>
          <textarea rows="5" autocomplete="off" spellcheck="false"></textarea>
        </label>
        ${this.listError ? html`<p class="error" role="alert">${this.listError}</p>` : nothing}
        <div><button @click=${this.useList}>Use this list</button></div>
      </div>
    </details>`;
  }
}

define("varlab-holdings", HoldingsTable);
