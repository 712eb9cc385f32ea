import { InputError, messageOf } from "../../../engine/errors.ts";
import type { Problem } from "../../../engine/protocol.ts";

/** What to tell the user about a failed question. */
export function toProblem(error: unknown): Problem {
  if (error instanceof InputError) return error;
  return { code: "fault", message: messageOf(error) };
}
