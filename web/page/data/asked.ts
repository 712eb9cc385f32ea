import type { Note } from "../../engine/schema.ts";
import type { Lab } from "../state/lab.ts";

/** The notes of the reader that the page puts as questions, above every section. */
export function askedNotes(lab: Lab): Note[] {
  const notes = lab.runs.problem ? [] : (lab.resolved?.notes ?? []);
  return notes.filter(
    ({ code }) =>
      (code === "doubtful-columns" && !lab.isLocked("input")) || (code === "forecasts" && !lab.isLocked("models")),
  );
}

/** Whether a note is on the page as a question already. */
export const isAsked = (lab: Lab, text: string) => askedNotes(lab).some(({ message }) => message === text);
