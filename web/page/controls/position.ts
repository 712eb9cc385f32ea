import { html, nothing } from "lit";
import { evenly, type Holdings, holding, holdingsOf } from "../state/holdings.ts";
import type { Lab } from "../state/lab.ts";
import { amountField } from "./amount.ts";
import { selectField } from "./fields.ts";

/** The size of the position: a value, or for a single series also a number of shares. */
export function positionControl(lab: Lab) {
  const series = lab.resolved?.series ?? [];
  const holdings = holdingsOf(lab.settings);
  if (series.length === 1 && lab.resolved?.kind === "prices") return valueOrShares(lab, holdings, series);
  const inMoney = lab.resolved?.kind === "pnl" && holdings.value === undefined;
  const fixed = inMoney ? "Position: the data is in money already" : holdings.form === "shares" && "Position in shares";
  const link = html`<button class="quiet" @click=${() => lab.view.show("portfolio")}>Edit holdings</button>`;
  return html`<div class="field">
    ${fixed ? html`<span>${fixed}</span>` : valueField(lab, holdings)}
    ${series.length > 1 && lab.panels.includes("portfolio") ? html`<div>${link}</div>` : nothing}
  </div>`;
}

export function valueField(lab: Lab, holdings: Holdings, label = "Position") {
  return amountField({ label, value: holdings.value, disabled: lab.isLocked("portfolio") }, (value) =>
    lab.patch(holding({ ...holdings, value })),
  );
}

function valueOrShares(lab: Lab, holdings: Holdings, series: string[]) {
  const disabled = lab.isLocked("portfolio");
  const setShares = (shares?: number) =>
    lab.patch(holding({ form: "shares", amounts: shares === undefined ? undefined : evenly(series, shares) }));
  const inShares = holdings.form === "shares";
  const amount = inShares
    ? amountField({ label: "Position", value: holdings.amounts?.get(series[0]), disabled }, setShares)
    : valueField(lab, holdings);
  const unit = selectField(
    { label: "Stated as", value: inShares ? "shares" : "value", disabled },
    [
      ["value", "Value"],
      ["shares", "Shares"],
    ],
    (form) => setShares(form === "shares" ? 100 : undefined),
  );
  return html`<div class="pair">${amount}${unit}</div>`;
}
