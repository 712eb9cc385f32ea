import type { CalculatorProblem, InputFile, Settings } from "../../engine/types.ts";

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
