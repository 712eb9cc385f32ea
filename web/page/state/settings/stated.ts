/** The calculator's problems. docs/calculator.md describes their keys. */
import type { CalculatorProblem, StatedPosition } from "../../../engine/types.ts";
import { compact, isNumber, isObject, isText, listOf } from "../values.ts";

/** The view that answers a problem. It reads neither the files nor the settings. */
export const calculation = "calculate";

const loan = (name: string): StatedPosition => ({
  name,
  outcomes: [
    { loss: 0, probability: 0.96 },
    { loss: 1e6, probability: 0.04 },
  ],
});

/** What each kind of problem opens on. */
export const examples = {
  volatilities: {
    levels: [0.99],
    correlation: 0.3,
    positions: [
      { name: "A", value: 10e6, volatility: 0.02 },
      { name: "B", value: 5e6, volatility: 0.01 },
    ],
  },
  outcomes: { levels: [0.95], positions: [loan("Loan A"), loan("Loan B")] },
  count: { levels: [0.99], days: 250, violations: 7 },
} satisfies Record<string, CalculatorProblem>;

export type Kind = keyof typeof examples;

export function kindOf({ days, violations, positions }: CalculatorProblem): Kind {
  if (days !== undefined || violations !== undefined) return "count";
  return positions?.some(({ outcomes }) => outcomes) ? "outcomes" : "volatilities";
}

/** Without levels of its own, a problem has the engine's default ones. */
export const levelsOf = (problem: CalculatorProblem) => problem.levels ?? [0.95, 0.99];

export const nameOf = ({ name }: StatedPosition, index: number) => name || `Position ${index + 1}`;

/** The problem with a note's choice made. Only a t has degrees of freedom. */
export function answered(problem: CalculatorProblem, key: string, value: unknown): CalculatorProblem {
  const chosen = { ...problem, [key]: value };
  return compact({ ...chosen, nu: chosen.distribution === "t" ? chosen.nu : undefined });
}

/** An object of numbers, apart from the keys given. */
const recordOf = (others: Record<string, (value: unknown) => boolean>) => (value: unknown) =>
  isObject(value) &&
  Object.entries(value).every(([key, item]) => (Object.hasOwn(others, key) ? others[key](item) : isNumber(item)));

/** Whether the form can show a value. Whether it can be answered is for the engine to say. */
export const isProblem = recordOf({
  levels: listOf(isNumber),
  per: isText,
  distribution: isText,
  correlation: (value) => isNumber(value) || listOf(listOf(isNumber))(value),
  positions: listOf(recordOf({ name: isText, outcomes: listOf(recordOf({})) })),
}) as (value: unknown) => value is CalculatorProblem;
