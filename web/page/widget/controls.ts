/** The controls that a widget can have: a few settings, and the choosers of its view. */
import { html } from "lit";
import type { Chooser } from "../../engine/types.ts";
import { renderChoosers } from "../blocks/choosers.ts";
import { countField } from "../calculator/count.ts";
import { amend } from "../calculator/parts.ts";
import { distributionField, horizonField } from "../calculator/volatilities.ts";
import { slider } from "../controls/fields.ts";
import { horizonControl } from "../controls/more.ts";
import { numberField } from "../controls/number.ts";
import "../controls/levels.ts";
import { positionControl } from "../controls/position.ts";
import { windowControl } from "../controls/window.ts";
import type { Lab } from "../state/lab.ts";
import { kindOf } from "../state/settings/stated.ts";
import { isCalculator } from "./spec.ts";

const control = (name: string, label: string, draw: () => unknown) => ({ name, label, draw });

const level = (lab: Lab, stated: boolean) =>
  control("level", "Confidence level", () => html`<varlab-levels .lab=${lab} ?stated=${stated} brief></varlab-levels>`);

const ofData = (lab: Lab) => [
  level(lab, false),
  control("window", "Window", () => windowControl(lab)),
  control("horizon", "Horizon", () => horizonControl(lab)),
  control("position", "Position", () => positionControl(lab)),
];

const correlations = Array.from({ length: 41 }, (_, i) => (i - 20) / 20);

function correlationSlider(lab: Lab, value: number) {
  const set = (correlation = 0) => amend(lab, { correlation });
  const track = { label: "Correlation", stops: correlations, value, text: String(value), disabled: false };
  return html`<div class="field">
    ${numberField({ label: "Correlation", labelled: "beside", value }, set)}
    ${slider(lab, track, set)}
  </div>`;
}

function ofProblem(lab: Lab) {
  const { correlation = 0, positions = [] } = lab.problem;
  const common = typeof correlation === "number" && positions.length > 1;
  const others = {
    volatilities: [
      ...(common ? [control("correlation", "Correlation", () => correlationSlider(lab, correlation))] : []),
      control("horizon", "Horizon", () => horizonField(lab)),
      control("distribution", "Distribution", () => distributionField(lab)),
    ],
    outcomes: [],
    count: [
      control("violations", "Violations", () => countField(lab, "violations")),
      control("days", "Days", () => countField(lab, "days")),
    ],
  };
  return [level(lab, true), ...others[kindOf(lab.problem)]];
}

export function controlsOf(lab: Lab, view: string, choosers: Chooser[] = []) {
  const settings = isCalculator({ view }) ? ofProblem(lab) : ofData(lab);
  const open = choosers.filter(({ key, options }) => options.length > 1 && !settings.some(({ name }) => name === key));
  const draw = (chooser: Chooser) => renderChoosers(lab, view, [{ ...chooser, chart: undefined }]);
  return [...settings, ...open.map((one) => control(one.key, one.label, () => draw(one)))];
}
