import { html, LitElement, nothing } from "lit";
import { property, state } from "lit/decorators.js";
import { define } from "../define.ts";
import { type Amount, formatAmount, parseAmount, spellAmount } from "../state/amount.ts";
import { inputOf } from "./fields.ts";

interface AmountField {
  label: string;
  value: number | undefined;
  hint?: string;
  placeholder?: string;
  disabled?: boolean;
  /** The label is for screen readers alone, as in the cell of a table. */
  bare?: boolean;
}

type Edit = (amount: number | undefined) => void;

/** A sum of money or a number of shares. One that could be read in two ways says which was taken. */
export function amountField(field: AmountField, edit: Edit) {
  return html`<varlab-amount class="field" .field=${field} .edit=${edit}></varlab-amount>`;
}

let lastId = 0;

class AmountBox extends LitElement {
  @property({ attribute: false }) field!: AmountField;
  @property({ attribute: false }) edit!: Edit;
  /** What was last typed. It is shown for as long as the value that it left is in force. */
  @state() private typed?: { text: string; amount?: Amount; left?: number };

  private readonly remarkId = `amount-${++lastId}`;

  /** It takes the styles of the panel that it stands in. */
  protected override createRenderRoot() {
    return this;
  }

  private commit(event: Event): void {
    const input = inputOf(event);
    const text = input.value.trim();
    const amount = parseAmount(text);
    const unreadable = text !== "" && !amount;
    this.typed = { text, amount, left: unreadable ? this.field.value : amount?.value };
    if (unreadable) return;
    input.value = formatAmount(amount?.value);
    this.edit(amount?.value);
  }

  private correct(amount: number): void {
    this.querySelector("input")?.focus();
    this.edit(amount);
  }

  override render() {
    const { label, value, hint, placeholder = "none", disabled, bare } = this.field;
    const { text = "", amount } = (this.typed?.left === value && this.typed) || {};
    const unreadable = text !== "" && !amount;
    return html`<label class="field"><span class=${bare ? "unseen" : ""}>${label}</span>
        <input type="text" autocomplete="off" placeholder=${placeholder} .value=${formatAmount(value)}
          aria-invalid=${unreadable} aria-describedby=${this.remarkId} ?disabled=${disabled} @change=${this.commit} />
      </label>
      <span id=${this.remarkId} class=${unreadable ? "error" : "hint"} aria-live="polite"
        >${unreadable ? "Type an amount such as 250000, $250,000, 1.234,50 or 10m." : (this.doubt(text, amount) ?? hint ?? nothing)}</span>`;
  }

  private doubt(text: string, amount?: Amount) {
    const other = amount?.otherwise;
    if (!amount || other === undefined) return undefined;
    return html`“${text}” was read as ${spellAmount(amount.value)}.
      <button class="quiet" @click=${() => this.correct(other)}>I meant ${spellAmount(other)}</button>`;
  }
}

define("varlab-amount", AmountBox);
