/** The correlations of the positions with stated volatilities. */
import { html, nothing } from "lit";
import type { CalculatorProblem } from "../../engine/types.ts";
import { checkField } from "../controls/fields.ts";
import { numberField } from "../controls/number.ts";
import type { Lab } from "../state/lab.ts";
import { nameOf } from "../state/settings/stated.ts";
import { amend } from "./parts.ts";

/** Beyond this many positions, the boxes of a matrix are too many to type into. */
const mostEdited = 20;

/** The matrix of the positions at these indices. One that is new is uncorrelated with the rest. */
function matrixOf(correlation: CalculatorProblem["correlation"], indices: number[]): number[][] {
  const between = (i: number, j: number) => (Array.isArray(correlation) ? correlation[i]?.[j] : correlation) ?? 0;
  return indices.map((i) => indices.map((j) => (i === j ? 1 : between(i, j))));
}

/** The correlation once only the positions at these indices are held. */
export const correlationAmong = ({ correlation }: CalculatorProblem, indices: number[]) =>
  Array.isArray(correlation) ? matrixOf(correlation, indices) : correlation;

/** The one number for every pair. */
export function correlationField(lab: Lab) {
  const { correlation: value, positions = [] } = lab.problem;
  if (positions.length < 2 || Array.isArray(value)) return nothing;
  return numberField({ label: "Correlation", value, placeholder: "0" }, (correlation) => amend(lab, { correlation }));
}

export function correlationPairs(lab: Lab) {
  const { correlation, positions = [] } = lab.problem;
  const byPair = Array.isArray(correlation);
  if (positions.length < (byPair ? 2 : 3)) return nothing;
  const matrix = matrixOf(correlation, [...positions.keys()]);
  const choose = (pairs: boolean) => amend(lab, { correlation: pairs ? matrix : matrix[1][0] });
  return html`${checkField({ label: "A correlation for each pair", value: byPair }, choose)}
    ${byPair ? pairs(lab, matrix) : nothing}`;
}

function pairs(lab: Lab, matrix: number[][]) {
  const names = (lab.problem.positions ?? []).map(nameOf);
  if (names.length > mostEdited) {
    return html`<p class="hint">The matrix is used in full.
      It can be edited here for up to ${mostEdited} positions.</p>`;
  }
  const cell = (i: number, j: number) => {
    if (j >= i) return html`<td>${j === i ? 1 : nothing}</td>`;
    const set = (value = 0) =>
      amend(lab, { correlation: matrix.with(i, matrix[i].with(j, value)).with(j, matrix[j].with(i, value)) });
    const label = `Correlation of ${names[j]} and ${names[i]}`;
    return html`<td>${numberField({ label, labelled: "unseen", value: Number(matrix[i][j].toFixed(6)) }, set)}</td>`;
  };
  const row = (name: string, i: number) =>
    html`<tr><th scope="row">${name}</th>${names.map((_, j) => cell(i, j))}</tr>`;
  return html`<div class="scroll" tabindex="0" role="group" aria-label="Correlations">
    <table class="matrix">
      <thead><tr><td></td>${names.map((name) => html`<th scope="col">${name}</th>`)}</tr></thead>
      <tbody>${names.map(row)}</tbody>
    </table>
  </div>`;
}
