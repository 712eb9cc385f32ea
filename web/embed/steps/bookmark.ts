/** A student's place and answers in a lesson, as a short text that the tab or a learning platform keeps. */
import { checksumOf } from "../../page/export/workspace-file.ts";
import type { Lesson } from "../lesson.ts";
import type { Outcome } from "./exercise.ts";

export interface Bookmark {
  at: number;
  seed: string;
  /** A step that was seen has an entry, which is undefined until it is answered. */
  visited: Map<number, Outcome | undefined>;
}

/** Each step's state is written as one letter. */
const marks: Record<string, Outcome | undefined> = {
  s: undefined,
  t: { settled: false, right: false },
  r: { settled: true, right: true },
  w: { settled: true, right: false },
  g: { settled: true },
};

function markOf(outcome?: Outcome): string {
  if (!outcome?.settled) return outcome ? "t" : "s";
  return outcome.right === undefined ? "g" : outcome.right ? "r" : "w";
}

/** SCORM 1.2 keeps 4,096 characters. With these limits, the bookmark of a lesson of 100 steps still fits. */
const longest = { answer: 24, seed: 200 };

/** A lesson that has been rewritten has another key, and starts afresh. */
export const keyOf = ({ title, steps }: Lesson): string => checksumOf([title, steps]);

export function writeBookmark(lesson: Lesson, { at, seed, visited }: Bookmark): string {
  const entry = (outcome?: Outcome) => markOf(outcome) + (outcome?.given ?? "").slice(0, longest.answer);
  const steps = [...visited].map(([i, outcome]) => [i, entry(outcome)]);
  return JSON.stringify([keyOf(lesson), at, seed.slice(0, longest.seed), Object.fromEntries(steps)]);
}

export function readBookmark(lesson: Lesson, text = ""): Bookmark | undefined {
  try {
    const [key, at, seed, steps] = JSON.parse(text);
    if (key !== keyOf(lesson) || !lesson.steps[at]) return undefined;
    const entries = Object.entries<string>(steps).map(([i, step]): [number, Outcome | undefined] => {
      const outcome = marks[step[0]];
      return [Number(i), outcome && { ...outcome, given: step.slice(1) || undefined }];
    });
    return { at: Number(at), seed: String(seed), visited: new Map(entries) };
  } catch {
    return undefined;
  }
}
