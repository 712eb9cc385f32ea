import type { Problem } from "./protocol.ts";
import type { Spot } from "./schema.ts";

/** A mistake in the files or settings. The message names the cause, the place and the remedy. */
export class InputError extends Error implements Problem {
  override readonly name = "InputError";
  /** Stable, for programs. */
  readonly code: string;
  /** The dotted path of the setting that is wrong or would help. */
  readonly setting?: string;
  /** Values of `setting` to offer as answers. */
  readonly choices?: { label: string; value: unknown }[];
  /** The parts of a question about doubtful data, each with its own answers. */
  readonly spots?: Spot[];

  constructor(problem: Problem) {
    super(problem.message);
    this.code = problem.code;
    this.setting = problem.setting;
    this.choices = problem.choices;
    this.spots = problem.spots;
  }
}

export function abortError(): Error {
  return new DOMException("The calculation was cancelled.", "AbortError");
}

export function isAbort(error: unknown): boolean {
  return error instanceof Error && error.name === "AbortError";
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
