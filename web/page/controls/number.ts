/** The one box in which every number is typed. */
import { html, LitElement, nothing } from "lit";
import { property, state } from "lit/decorators.js";
import { customElement } from "../panel.ts";
import { type Amount, formatAmount, type NumberKind, parseNumber, spellAmount } from "../state/settings/amount.ts";
import { fromPercent, toPercent } from "../state/values.ts";
import { inputOf } from "./fields.ts";

export interface NumberField {
  label: string;
  /** A fraction, if the kind is "percent". The limits and the placeholder are as typed. */
  value: number | undefined;
  kind?: NumberKind;
  min?: number;
  max?: number;
  hint?: string;
  placeholder?: string;
  disabled?: boolean;
  /** The label stands above the box, unless it is beside it or, as in the cell of a table, for screen readers alone. */
  labelled?: "beside" | "unseen";
}

/** An empty box gives undefined. */
type Edit = (value: number | undefined) => void;

/** A text that could be read in two ways says which was taken, and offers the other. */
export function numberField(field: NumberField, edit: Edit) {
  return html`<varlab-number class="field" .field=${field} .edit=${edit}></varlab-number>`;
}

const examples: Record<NumberKind, string> = {
  amount: "an amount such as 250000, $250,000, 1.234,50 or 10m",
  whole: "a whole number",
  decimal: "a number",
  percent: "a percentage",
};

function advice({ kind = "decimal", min, max }: NumberField): string {
  const range = `${min === undefined ? "" : ` from ${min}`}${max === undefined ? "" : ` up to ${max}`}`;
  return `Type ${examples[kind]}${range}.`;
}

/** The readings of a text that the field can take. */
function read(text: string, { kind = "decimal", min = -Infinity, max = Infinity }: NumberField): Amount | undefined {
  const fits = (x?: number) => x !== undefined && x >= min && x <= max && (kind !== "whole" || Number.isInteger(x));
  const parsed = parseNumber(text, kind);
  const [value, otherwise] = [parsed?.value, parsed?.otherwise].filter(fits);
  return value === undefined ? undefined : { value, otherwise };
}

let lastId = 0;

@customElement("varlab-number")
export class NumberBox extends LitElement {
  @property({ attribute: false }) field!: NumberField;
  @property({ attribute: false }) edit!: Edit;
  /** What was last typed. Its error or hint is shown for as long as the field has the value `left`. */
  @state() private typed?: { text: string; amount?: Amount; left?: number };
  @state() private typing = false;

  private readonly remarkId = `number-${++lastId}`;

  /** It takes the styles of the panel that it stands in. */
  protected override createRenderRoot() {
    return this;
  }

  /** Forgets what was typed and not taken. */
  reset(): void {
    this.typed = undefined;
  }

  /** Text that is still being typed, or was refused, stays whatever else changes. Any other gives way to the value. */
  protected override updated(): void {
    const input = this.querySelector("input");
    if (input && !this.typing && input.getAttribute("aria-invalid") !== "true") input.value = this.shown;
  }

  private get shown(): string {
    const { value, kind } = this.field;
    if (kind === "amount" || value === undefined) return formatAmount(value);
    return String(kind === "percent" ? toPercent(value) : value);
  }

  private valueOfTyped(typed?: number): number | undefined {
    return typed !== undefined && this.field.kind === "percent" ? fromPercent(typed) : typed;
  }

  private commit(event: Event): void {
    this.typing = false;
    const text = inputOf(event).value.trim();
    const amount = read(text, this.field);
    const refused = text !== "" && !amount;
    const left = refused ? this.field.value : this.valueOfTyped(amount?.value);
    this.typed = { text, amount, left };
    if (!refused) this.edit(left);
  }

  override render() {
    const { field } = this;
    const { label, value, kind, min, hint, placeholder, disabled, labelled } = field;
    const { text = "", amount } = (this.typed?.left === value && this.typed) || {};
    const refused = text !== "" && !amount;
    const remark = refused ? advice(field) : (this.doubt(text, amount) ?? hint);
    // A phone's pad of digits may have no minus sign.
    const keys = min !== undefined && min >= 0 ? (kind === "whole" ? "numeric" : "decimal") : nothing;
    return html`<label class=${labelled === "beside" ? "line" : "field"}
        ><span class=${labelled === "unseen" ? "unseen" : "label"}>${label}</span>
        <input type="text" inputmode=${keys} autocomplete="off" placeholder=${placeholder ?? nothing}
          aria-invalid=${refused} aria-describedby=${this.remarkId} ?disabled=${disabled}
          @input=${() => (this.typing = true)} @blur=${() => (this.typing = false)} @change=${this.commit} />
      </label>
      <span id=${this.remarkId} class="remark ${refused ? "error" : "hint"}" aria-live="polite">${remark ?? nothing}</span>`;
  }

  private doubt(text: string, amount?: Amount) {
    const other = amount?.otherwise;
    if (!amount || other === undefined) return undefined;
    const correct = () => {
      this.querySelector("input")?.focus();
      this.edit(this.valueOfTyped(other));
    };
    return html`“${text}” was read as ${spellAmount(amount.value)}.
      <button class="quiet" @click=${correct}>I meant ${spellAmount(other)}</button>`;
  }
}
