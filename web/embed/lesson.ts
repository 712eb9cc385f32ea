import type { Settings } from "../engine/types.ts";
import { type ControlName, controlNames, type PanelName, panelNames } from "../page/names.ts";
import { isObject } from "../page/state/values.ts";
import { ConfigError, checkVersion, oneOf } from "./values.ts";

/** docs/lessons.md describes the format. All of its text is plain. */
export interface Lesson {
  version?: 1;
  title: string;
  /** Without one, the lesson is for the student's own file. */
  sample?: string;
  settings?: Settings;
  text: string[];
  question?: string;
  /** Folded away until the student asks for it. */
  answer?: string;
  panels?: PanelName[];
  locked?: ControlName[];
}

const isText = (value: unknown) => typeof value === "string" && value !== "";
const listOf = (isItem: (item: unknown) => boolean) => (value: unknown) => Array.isArray(value) && value.every(isItem);

const fields: Record<keyof Lesson, { wanted: string; fits: (value: unknown) => boolean; required?: true }> = {
  version: { wanted: "1", fits: (value) => value === 1 },
  title: { wanted: "text", fits: isText, required: true },
  sample: { wanted: "the id of a sample", fits: isText },
  settings: { wanted: "an object", fits: isObject },
  text: { wanted: "a list of paragraphs", fits: listOf(isText), required: true },
  question: { wanted: "text", fits: isText },
  answer: { wanted: "text", fits: isText },
  panels: { wanted: "a list of panels", fits: listOf((name) => Boolean(oneOf("panels", name, panelNames))) },
  locked: { wanted: "a list of controls", fits: listOf((name) => Boolean(oneOf("locked", name, controlNames))) },
};

export function parseLesson(lesson: Record<string, unknown>): Lesson {
  checkVersion("lesson", lesson.version);
  for (const key of Object.keys(lesson)) oneOf("a lesson's key", key, Object.keys(fields));
  for (const [key, { wanted, fits, required }] of Object.entries(fields)) {
    if ((required || key in lesson) && !fits(lesson[key]))
      throw new ConfigError(`A lesson's “${key}” must be ${wanted}.`);
  }
  return lesson as unknown as Lesson;
}
