import type { Problem } from "./protocol.ts";

/** A mistake in the files or settings. api.d.ts describes its fields. */
export class InputError extends Error implements Problem {
  override readonly name = "InputError";
  declare readonly code: string;
  declare readonly setting?: string;
  declare readonly choices?: Problem["choices"];
  declare readonly spots?: Problem["spots"];

  constructor({ message, code, setting, choices, spots }: Problem) {
    super(message);
    Object.assign(this, { code, setting, choices, spots });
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
