import type { CalculatorProblem, InputFile, Settings } from "../../engine/types.ts";

/** What every answer depends on. It is replaced, never changed, so its identity tells whether an answer is current. */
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
  /** The value that the user gave their position before they chose this sample, which may have put its own in that place. */
  ownValue?: number;
  /** The id of the built-in lesson that is open. */
  lesson?: string;
  /** What the calculator is asked, once that is not its first example. */
  problem?: CalculatorProblem;
}
