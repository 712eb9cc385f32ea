/** The form for a count of violations. */
import { html } from "lit";
import { numberField } from "../controls/number.ts";
import type { Lab } from "../state/lab.ts";
import { amend, percentField } from "./parts.ts";

/** An emptied box counts as 0, since a problem with neither number is of another kind. */
export const countField = (lab: Lab, key: "violations" | "days") =>
  numberField({ label: key === "days" ? "Days" : "Violations", value: lab.problem[key], kind: "whole" }, (count = 0) =>
    amend(lab, { [key]: count }),
  );

export function countForm(lab: Lab) {
  const size = { label: "Test size", value: lab.problem.testSize, placeholder: "5", min: 0.1, max: 25 };
  return html`<div class="fields">
    ${countField(lab, "violations")} ${countField(lab, "days")} ${percentField(size, (testSize) => amend(lab, { testSize }))}
  </div>`;
}
