/** The settings that most users leave alone, in folded groups. */

import { html, nothing } from "lit";
import type { Lab } from "../state/lab.ts";
import { fromPercent, toPercent } from "../state/values.ts";
import { checkField, dateField, numberField, selectField } from "./fields.ts";

export function moreSettings(lab: Lab) {
  const group = (title: string, keys: string[], body: unknown) => {
    const defaults: Record<string, unknown> = usual;
    const changed = Object.entries(lab.settings).some(([key, value]) => keys.includes(key) && value !== defaults[key]);
    return html`<details>
      <summary>${title}${changed ? html` <span class="hint">· changed</span>` : nothing}</summary>
      <div class="stack">${body}</div>
    </details>`;
  };
  return html`<div class="groups">
    ${group("Dates and returns", ["from", "to", "returns", "regime"], sampleSettings(lab))}
    ${group("Horizon and side", ["horizon", "side"], horizonSettings(lab))}
    ${group("Fitting and testing", ["expanding", "refit", "seed", "testSize"], fitSettings(lab))}
  </div>`;
}

/** What each control shows while its setting is absent. */
const usual = {
  returns: "simple",
  regime: "all",
  horizon: 1,
  scaling: "sqrt",
  side: "loss",
  expanding: false,
  refit: 1,
  seed: 1,
  testSize: 0.05,
} as const;

function sampleSettings(lab: Lab) {
  const { from, to, returns, regime } = { ...usual, ...lab.settings };
  const undated = lab.resolved?.first === null;
  const disabled = lab.isLocked("dates") || (undated && !from && !to);
  return html`
    ${dateField({ label: "From", value: from, disabled }, (from) => lab.patch({ from }))}
    ${dateField({ label: "To", value: to, disabled }, (to) => lab.patch({ to }))}
    ${selectField(
      { label: "Returns", value: returns, disabled: lab.isLocked("returns") },
      [
        ["simple", "Simple"],
        ["log", "Logarithmic"],
        ["change", "Price changes"],
      ],
      (returns) => lab.patch({ returns }),
    )}
    ${selectField(
      { label: "Days used", value: regime, disabled: lab.isLocked("regime") },
      [
        ["all", "All days"],
        ["normal", "Normal markets only"],
        ["extreme", "Extreme markets only"],
      ],
      (regime) => lab.patch({ regime }),
    )}`;
}

function horizonSettings(lab: Lab) {
  const { horizon, scaling, overlap, side } = { ...usual, ...lab.settings };
  const disabled = lab.isLocked("horizon");
  const oneDay = disabled || horizon === 1;
  return html`
    ${numberField({ label: "Horizon, in days", value: horizon, min: 1, whole: true, placeholder: "1", disabled }, (horizon) => lab.patch({ horizon }))}
    ${selectField(
      { label: "Scaling to the horizon", value: scaling, disabled: oneDay },
      [
        ["sqrt", "Square root of time"],
        ["simulate", "Simulated paths"],
      ],
      (scaling) => lab.patch({ scaling }),
    )}
    ${checkField({ label: "Test overlapping periods", value: overlap, disabled: oneDay }, (overlap) => lab.patch({ overlap }))}
    ${selectField(
      { label: "Side", value: side, disabled: lab.isLocked("side") },
      [
        ["loss", "Losses"],
        ["gain", "Gains"],
        ["both", "Both"],
      ],
      (side) => lab.patch({ side }),
    )}`;
}

function fitSettings(lab: Lab) {
  const { expanding, refit, seed, testSize } = { ...usual, ...lab.settings };
  const whole = { whole: true, placeholder: "1" };
  return html`
    ${checkField({ label: "Expanding window", value: expanding, disabled: lab.isLocked("window") }, (expanding) => lab.patch({ expanding }))}
    ${numberField({ label: "Days between refits", value: refit, min: 1, ...whole, disabled: lab.isLocked("refit") }, (refit) => lab.patch({ refit }))}
    ${numberField(
      {
        label: "Size of the tests, in %",
        value: toPercent(testSize),
        min: 0.1,
        max: 25,
        placeholder: "5",
        disabled: lab.isLocked("testSize"),
      },
      (size) => lab.patch({ testSize: size === undefined ? undefined : fromPercent(size) }),
    )}
    ${numberField({ label: "Random seed", value: seed, ...whole, disabled: lab.isLocked("seed") }, (seed) => lab.patch({ seed }))}`;
}
