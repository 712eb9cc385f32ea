import { html, nothing } from "lit";
import { evenly, type Holdings, holding, holdingsOf, holdsUnits, usualValue } from "../state/holdings.ts";
import type { Lab } from "../state/lab.ts";
import { amountField } from "./amount.ts";
import { selectField } from "./fields.ts";

/** The size of the position: a value, or for a single series also a number of shares. */
export function positionControl(lab: Lab) {
  const series = lab.resolved?.series ?? [];
  const holdings = holdingsOf(lab);
  const alone = series.length === 1 && lab.resolved?.kind === "prices" && holdings.form !== "positions";
  const fixed = !alone && statedElsewhere(lab, holdings);
  const link = html`<button class="quiet" @click=${() => lab.view.show("portfolio")}>Edit holdings</button>`;
  return html`<div class="field">
    ${fixed ? html`<span>${fixed}</span>` : alone ? valueOrShares(lab, holdings, series) : valueField(lab, holdings)}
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
    ? amountField(
        { label: "Position", value: holdings.amounts ? holdings.amounts.get(series[0]) : 1, disabled },
        setShares,
      )
    : valueField(lab, holdings);
  const unit = selectField(
    { label: "Stated as", value: inShares ? "shares" : "value", disabled },
    [
      ["value", "Value"],
      ["shares", "Shares"],
    ],
    (form) =>
      form === "shares"
        ? setShares(100)
        : lab.patch(holding({ form: "daily", value: holdsUnits(lab) ? usualValue : undefined })),
  );
  return html`<div class="pair">${amount}${unit}</div>`;
}
