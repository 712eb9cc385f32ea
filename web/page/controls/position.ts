import { html, nothing } from "lit";
import type { Lab } from "../state/lab.ts";
import { convert, evenly, type Form, type Holdings, hold, holdingsOf } from "../state/settings/holdings.ts";
import { selectField } from "./fields.ts";
import { numberField } from "./number.ts";

const forms = { daily: "Value", shares: "Shares" };

/** The size of the position: a value, or for a single series also a number of shares. */
export function positionControl(lab: Lab) {
  const series = lab.resolved?.series ?? [];
  const holdings = holdingsOf(lab);
  const alone = series.length === 1 && lab.resolved?.kind === "prices" && holdings.form !== "positions";
  const fixed = !alone && statedElsewhere(lab, holdings);
  const link = html`<button class="quiet" @click=${() => lab.view.show("portfolio")}>Edit holdings</button>`;
  const inShares = alone && holdings.form === "shares";
  const box = inShares ? sharesField : alone ? signedValueField : valueField;
  const unit = { label: "Stated as", value: inShares ? "shares" : "daily", disabled: lab.isLocked("portfolio") };
  const units = selectField(unit, Object.entries(forms), (form) => convert(lab, form as Form));
  // The box keeps its place as the data is read, and so whatever is being typed in it.
  const size = html`<div class=${alone ? "pair" : ""}>${box(lab, holdings)}${alone ? units : nothing}</div>`;
  return html`<div class="field">
    ${fixed ? html`<span>${fixed}</span>` : size}
    ${(series.length > 1 || holdings.form === "positions") && lab.panels.includes("portfolio") ? html`<div>${link}</div>` : nothing}
  </div>`;
}

/** Says what is held when no one amount gives its size. */
function statedElsewhere(lab: Lab, { form, value, amounts }: Holdings): string | undefined {
  const positions = lab.settings.portfolio?.positions?.length;
  if (positions !== undefined) return `Holdings: ${positions} ${positions === 1 ? "position" : "positions"}`;
  if (lab.resolved?.kind === "pnl" && value === undefined) return "Position: the data is in money already";
  if (form === "shares") return amounts ? "Position in shares" : "Position: one share of each series";
  return undefined;
}

const sizeField = (lab: Lab, value: number | undefined, label = "Position") =>
  ({ label, value, kind: "amount", placeholder: "none", disabled: lab.isLocked("portfolio") }) as const;

export const valueField = (lab: Lab, holdings: Holdings, label?: string) =>
  numberField(sizeField(lab, holdings.value, label), (value) => hold(lab, { ...holdings, value }));

/** The engine takes a short position in the only series as a positive value with a weight of −1. */
function signedValueField(lab: Lab, holdings: Holdings) {
  const series = lab.resolved?.series ?? [];
  const short = holdings.amounts?.get(series[0]) === -1;
  return numberField(sizeField(lab, holdings.value && (short ? -1 : 1) * holdings.value), (value) => {
    const amounts = value !== undefined && value < 0 ? evenly(series, -1) : short ? undefined : holdings.amounts;
    hold(lab, { ...holdings, value: value && Math.abs(value), amounts });
  });
}

function sharesField(lab: Lab, { amounts }: Holdings) {
  const series = lab.resolved?.series ?? [];
  return numberField(sizeField(lab, amounts ? amounts.get(series[0]) : 1), (shares) =>
    hold(lab, { form: "shares", amounts: shares === undefined ? undefined : evenly(series, shares) }),
  );
}
