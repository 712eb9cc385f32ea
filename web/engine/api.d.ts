import type { AnalyzeOptions, Calculation, CalculatorProblem, InputFile, Report, Settings, Spot } from "./types.ts";

/**
 * Forecasts and backtests VaR and ES from files of prices, returns or P&L. Rejects with an {@link InputError}
 * for a mistake in the files or settings, and with an error named "AbortError" when cancelled.
 */
export declare function analyze(files: InputFile[], settings?: Settings, options?: AnalyzeOptions): Promise<Report>;

/** Answers a problem that needs no data: stated volatilities, stated outcomes or a count of violations. */
export declare function calculate(problem: CalculatorProblem): Promise<Calculation>;

/** A mistake in the files or settings. The message names the cause, the place and the remedy. */
export declare class InputError extends Error {
  constructor(problem: { code: string; message: string });
  /** Stable, for programs. */
  readonly code: string;
  /** The dotted path of the setting that is wrong or would help. */
  readonly setting?: string;
  /** Values of `setting` to offer as answers. */
  readonly choices?: { label: string; value: unknown }[];
  /** The parts of a question about doubtful data, each with its own answers. */
  readonly spots?: Spot[];
}

export declare const version: string;
