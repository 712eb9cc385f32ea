/** The form for positions with stated volatilities. */
import { html, nothing } from "lit";
import type { Distribution, Per, StatedPosition } from "../../engine/types.ts";
import { checkField, selectField } from "../controls/fields.ts";
import { numberField } from "../controls/number.ts";
import type { Lab } from "../state/lab.ts";
import { nameOf } from "../state/settings/stated.ts";
import { compact } from "../state/values.ts";
import { correlationAmong, correlationField, correlationPairs } from "./correlations.ts";
import { amend, amendPosition, nameField, percentField, removeButton } from "./parts.ts";

type Type = "asset" | "option" | "bond";

const types = Object.entries({ asset: "Asset", option: "Option", bond: "Bond" }) as [Type, string][];
const spans = Object.entries({ day: "Daily", year: "Yearly" }) as [Per, string][];
const distributions = Object.entries({ normal: "Normal", t: "Student t", lognormal: "Lognormal" });

const usual = { value: 1e6, volatility: 0.01, price: 100, delta: 1000, duration: 5, nu: 5, spread: 0.002 };

const noSpread = { spread: undefined, spreadVolatility: undefined };
const hasSpreads = (positions: StatedPosition[]) => positions.some((p) => "spread" in p || "spreadVolatility" in p);

function typeOf({ price, delta, gamma, duration, convexity }: StatedPosition): Type {
  if ((price ?? delta ?? gamma) !== undefined) return "option";
  return (duration ?? convexity) === undefined ? "asset" : "bond";
}

/** The edit that turns a position into another type. A yield does not move as a price does, so its figures go. */
function turned(position: StatedPosition, type: Type): StatedPosition {
  const option = type === "option";
  const sameFactor = (type === "bond") === (typeOf(position) === "bond");
  return {
    value: option ? undefined : (position.value ?? usual.value),
    price: option ? usual.price : undefined,
    delta: option ? usual.delta : undefined,
    gamma: undefined,
    duration: type === "bond" ? usual.duration : undefined,
    convexity: undefined,
    ...(option && noSpread),
    ...(!sameFactor && { volatility: undefined, mean: undefined }),
  };
}

function positionRow(lab: Lab, position: StatedPosition, index: number, all: StatedPosition[]) {
  const type = typeOf(position);
  const edit = (change: StatedPosition) => amendPosition(lab, index, change);
  // An emptied box must not turn the position into another type.
  const number = (key: "value" | "price" | "delta" | "gamma" | "duration" | "convexity", label: string) => {
    const kind = key === "value" ? "amount" : "decimal";
    return numberField({ label, kind, value: position[key], placeholder: "0" }, (typed) => edit({ [key]: typed ?? 0 }));
  };
  const spread = (key: keyof typeof noSpread, label: string) =>
    percentField({ label, value: position[key], placeholder: "0" }, (typed) => edit({ [key]: typed ?? 0 }));
  const spreads = [spread("spread", "Spread"), spread("spreadVolatility", "Spread's volatility")];
  const size = {
    asset: () => number("value", "Value"),
    option: () => [number("price", "Underlying's price"), number("delta", "Delta"), number("gamma", "Gamma")],
    bond: () => [number("value", "Value"), number("duration", "Modified duration"), number("convexity", "Convexity")],
  };
  const remove = () => {
    const kept = [...all.keys()].filter((i) => i !== index);
    amend(lab, { positions: kept.map((i) => all[i]), correlation: correlationAmong(lab.problem, kept) });
  };
  const [volatility, mean] = type === "bond" ? ["Yield volatility", "Yield drift"] : ["Volatility", "Mean"];
  return html`<div class="entry" role="group" aria-label=${nameOf(position, index)}>
    <div class="fields">
      ${nameField(lab, position, index)}
      ${selectField({ label: "Type", value: type }, types, (type) => edit(turned(position, type)))} ${size[type]()}
      ${percentField({ label: volatility, value: position.volatility }, (volatility) => edit({ volatility }))}
      ${percentField({ label: mean, value: position.mean, placeholder: "0" }, (mean) => edit({ mean }))}
      ${hasSpreads(all) && type !== "option" ? spreads : nothing}
    </div>
    ${removeButton(nameOf(position, index), all.length, remove)}
  </div>`;
}

export const horizonField = (lab: Lab) =>
  numberField({ label: "Horizon, in days", value: lab.problem.horizon, placeholder: "1" }, (horizon) =>
    amend(lab, { horizon }),
  );

export function distributionField(lab: Lab) {
  const choose = (chosen: string) =>
    amend(lab, { distribution: chosen as Distribution, nu: chosen === "t" ? usual.nu : undefined });
  return selectField({ label: "Distribution", value: lab.problem.distribution ?? "normal" }, distributions, choose);
}

export function volatilitiesForm(lab: Lab) {
  const { positions = [], per = "day", daysPerYear, distribution, nu } = lab.problem;
  const holds = (type: Type) => positions.some((position) => typeOf(position) === type);
  const add = () =>
    amend(lab, {
      positions: [...positions, { value: usual.value, volatility: usual.volatility }],
      correlation: correlationAmong(lab.problem, [...positions.keys(), positions.length]),
    });
  const sellOut = { label: "Add the cost of selling out", value: hasSpreads(positions) };
  const setSpreads = (on: boolean) => {
    const spread = (old: StatedPosition) => (on && typeOf(old) !== "option" ? usual.spread : undefined);
    amend(lab, { positions: positions.map((old) => compact({ ...old, ...noSpread, spread: spread(old) })) });
  };
  const year = { label: "Days in a year", value: daysPerYear, placeholder: "252", min: 1, max: 366 };
  return html`<div class="stack entries" tabindex="-1">${positions.map((position, i) => positionRow(lab, position, i, positions))}</div>
    <div class="row">
      <button @click=${add}>Add a position</button>
      ${holds("asset") || holds("bond") ? checkField(sellOut, setSpreads) : nothing}
      <span class="hint">A short position has a negative value.
        ${holds("option") ? "Delta and gamma are of the whole option position, and the volatility is its underlying's." : nothing}
        ${holds("bond") ? "A yield volatility of 0.07% is 7 basis points." : nothing}
        ${sellOut.value ? "A spread is the ask less the bid, as a share of the mid price." : nothing}</span>
    </div>
    <div class="fields">
      ${correlationField(lab)}
      ${selectField({ label: "Figures are", value: per }, spans, (per) => amend(lab, { per }))}
      ${per === "year" ? numberField(year, (daysPerYear) => amend(lab, { daysPerYear })) : nothing}
      ${horizonField(lab)} ${distributionField(lab)}
      ${distribution === "t" ? numberField({ label: "Degrees of freedom", value: nu }, (nu) => amend(lab, { nu })) : nothing}
    </div>
    ${correlationPairs(lab)}`;
}
