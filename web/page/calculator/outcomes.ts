/** The form for positions with stated outcomes. */
import { html } from "lit";
import type { StatedOutcome, StatedPosition } from "../../engine/types.ts";
import { numberField } from "../controls/number.ts";
import type { Lab } from "../state/lab.ts";
import { nameOf } from "../state/settings/stated.ts";
import { amend, amendPosition, nameField, percentField, removeButton } from "./parts.ts";

function positionCard(lab: Lab, position: StatedPosition, index: number, all: StatedPosition[]) {
  const { outcomes = [] } = position;
  const name = nameOf(position, index);
  const set = (outcomes: StatedOutcome[]) => amendPosition(lab, index, { outcomes });
  const row = ({ loss, probability }: StatedOutcome, at: number) => {
    const edit = (change: StatedOutcome) => set(outcomes.with(at, { ...outcomes[at], ...change }));
    return html`<div class="outcome" role="group" aria-label="Outcome ${at + 1}">
      ${numberField({ label: "Loss", kind: "amount", value: loss, placeholder: "0" }, (loss = 0) => edit({ loss }))}
      ${percentField({ label: "Probability", value: probability }, (probability = 0) => edit({ probability }))}
      ${removeButton(`outcome ${at + 1} of ${name}`, outcomes.length, () => set(outcomes.toSpliced(at, 1)))}
    </div>`;
  };
  return html`<div class="card stack" role="group" aria-label=${name}>
    <div class="entry">
      ${nameField(lab, position, index)}
      ${removeButton(name, all.length, () => amend(lab, { positions: all.toSpliced(index, 1) }))}
    </div>
    ${outcomes.map(row)}
    <div><button class="quiet" @click=${() => set([...outcomes, { loss: 0, probability: 0 }])}>Add an outcome</button></div>
  </div>`;
}

export function outcomesForm(lab: Lab) {
  const { positions = [] } = lab.problem;
  const add = () => amend(lab, { positions: [...positions, { outcomes: positions.at(-1)?.outcomes }] });
  return html`<div class="cards" tabindex="-1">${positions.map((position, i) => positionCard(lab, position, i, positions))}</div>
    <div class="row">
      <button @click=${add}>Add a position</button>
      <span class="hint">The positions are independent of each other. A gain is a negative loss.</span>
    </div>`;
}
