import { html, nothing } from "lit";
import { state } from "lit/decorators.js";
import { keyed } from "lit/directives/keyed.js";
import type { Settings } from "../../engine/types.ts";
import { singleClick, textField } from "../controls/fields.ts";
import { customElement, Panel } from "../panel.ts";
import { compact } from "../state/values.ts";
import { otherHoldings } from "./holdings.ts";

type Alternative = NonNullable<Settings["alternatives"]>[number];

/** The changed copies of the holdings. One at a time is open to be edited. */
@customElement("varlab-trades")
export class TradesEditor extends Panel {
  @state() private open?: number;

  private get copies(): Alternative[] {
    return this.lab.settings.alternatives ?? [];
  }

  /** A hedge on trial ends, so that the answer speaks of the copies. */
  private write(copies: Alternative[], also: Settings = {}): void {
    this.lab.view.choose("trades", "hedge", "");
    this.lab.patch({ alternatives: copies.length > 0 ? copies : undefined, ...also });
  }

  private add(): void {
    const { copies } = this;
    let number = copies.length + 1;
    while (copies.some(({ label }) => label === `Trade ${number}`)) number++;
    this.open = copies.length;
    this.write([...copies, { label: `Trade ${number}`, portfolio: this.lab.settings.portfolio ?? {} }]);
  }

  /** The two change places, so that nothing is lost. */
  private adopt(i: number): void {
    const own = this.lab.settings.portfolio ?? {};
    const { portfolio = {} } = this.copies[i];
    const sized = portfolio.positions || portfolio.shares ? portfolio : compact({ value: own.value, ...portfolio });
    this.write(this.copies.with(i, { label: "Earlier holdings", portfolio: own }), { portfolio: sized });
  }

  private drop(i: number): void {
    this.open = undefined;
    this.write(this.copies.toSpliced(i, 1));
    void this.focusOn(".add");
  }

  private copy({ label, portfolio = {} }: Alternative, i: number) {
    const { lab } = this;
    const edit = (change: Partial<Alternative>) =>
      this.write(this.copies.with(i, compact({ ...this.copies[i], ...change })));
    const open = this.open === i;
    const toggle = () => (this.open = open ? undefined : i);
    return html`<div class="stack" role="group" aria-label="Copy ${i + 1}">
      <div class="row foot">
        ${textField({ label: "Name", value: label, placeholder: `Alternative ${i + 1}` }, (label) => edit({ label }))}
        <button aria-expanded=${open} @click=${toggle}>${open ? "Done" : "Edit"}</button>
        <button ?hidden=${lab.isLocked("portfolio")} @click=${singleClick(() => this.adopt(i))}>Make it my holdings</button>
        <button @click=${singleClick(() => this.drop(i))}>Remove</button>
      </div>
      ${open ? otherHoldings(lab, "alternatives", portfolio, (portfolio) => edit({ portfolio })) : nothing}
    </div>`;
  }

  override render() {
    const { lab, copies } = this;
    const rows = copies.map((copy, i) => this.copy(copy, i));
    return html`<fieldset class="stack" aria-label="Copies of the holdings" ?disabled=${lab.isLocked("alternatives")}>
      ${keyed(copies.length, rows)}
      <div><button class="add" @click=${singleClick(() => this.add())}>Change a copy of the holdings</button></div>
    </fieldset>`;
  }
}
