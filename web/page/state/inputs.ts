import type { CalculatorProblem, InputFile, Listing, Portfolio, Settings } from "../../engine/types.ts";
import { compact, unlessEmpty } from "./values.ts";

/** What every answer depends on. An edit makes a new object, so `===` tells whether an answer is up to date. */
export interface Inputs {
  files: InputFile[];
  settings: Settings;
  /** The id of the built-in sample that the files are. */
  sample?: string;
  /**
   * Set while the settings wait for the files that they were made for. It holds those that the present files cannot
   * take, which may be none.
   */
  deferred?: Settings;
  /** The value of the user's position before they chose this sample. It comes back when they open their own data. */
  ownValue?: number;
  /** The id of the built-in lesson that is open. */
  lesson?: string;
  /** The calculator's problem. While it is unset, the first example is shown. */
  problem?: CalculatorProblem;
}

/** Whether the settings say what is held. If they do, the engine passes over a list among the files. */
export const statesHoldings = (portfolio?: Portfolio): boolean =>
  Boolean(portfolio?.weights ?? portfolio?.shares ?? portfolio?.positions);

/** The same inputs as if the lists had been typed into the settings, and were not among the files. */
export function typedIn(inputs: Inputs, { files: names, places, portfolio, scale }: Listing = {}): Inputs {
  if (!names) return inputs;
  const { settings } = inputs;
  const files = inputs.files.filter((_, place) => !places?.includes(place));
  if (!portfolio || statesHoldings(settings.portfolio)) return { ...inputs, files };
  const input = unlessEmpty({ ...settings.input, scale: unlessEmpty({ ...scale, ...settings.input?.scale }) });
  return { ...inputs, files, settings: compact({ ...settings, input, portfolio }) };
}
