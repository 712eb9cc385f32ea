/** docs/lessons.md describes the format. All of its text is plain. */
import type { CalculatorProblem, Exercise, InputFile, NumberRange, Settings } from "../engine/types.ts";
import { type PackedFile, unpackFile } from "../page/export/packed-file.ts";
import type { ControlName, PanelName } from "../page/names.ts";
import { type Check, compact, isNumber, isObject, listOf } from "../page/state/values.ts";
import { ConfigError, controlNamed, oneOf, panelNamed, unknownVersion } from "./values.ts";

export interface Lesson {
  version?: 2;
  title: string;
  /** Without one, the lesson is for the student's own file. */
  sample?: string;
  /** The lecturer's own data, in place of a sample. A file with a name alone is for the student to open. */
  files?: PackedFile[];
  settings?: Settings;
  panels?: PanelName[];
  locked?: ControlName[];
  steps: Step[];
}

/** What a step puts on the screen. */
export interface Scene {
  /** As written, they replace the lesson's key by key, and null removes one. The engine makes them whole. */
  settings?: Record<string, unknown>;
  problem?: CalculatorProblem;
  view?: string;
  choices?: Record<string, string>;
  /** The id of a chart or table. */
  show?: string;
}

/** The engine checks a step: see internal/teaching/exercise. */
export interface Step extends Scene {
  text: string;
  question?: string;
  answer?: string;
  afterAnswer?: boolean;
  vary?: Record<string, NumberRange>;
  exercise?: Exercise;
}

/** The answer is a Key. `given` is the index of an option, or each number that the student's text can be read as. */
export function exerciseQuestion({ exercise, problem }: Step, given?: number[]) {
  return { view: "exercise", exercise, problem, given };
}

/** Whether the answer to a step's exercise depends on the data that is open. */
export const marksOnData = ({ exercise, problem }: Step): boolean => exercise?.figure !== undefined && !problem;

/** The data that a lesson carries, if it carries any. */
export function filesIn(lesson?: Lesson): InputFile[] | undefined {
  const files = lesson?.files;
  return files?.every(({ text, base64 }) => text ?? base64) ? files.map(unpackFile) : undefined;
}

/** What the engine needs of a lesson. The data is left out, because it may be over the engine's limit on size. */
export const outlineOf = ({ settings, steps }: Lesson) => ({ settings, steps });

type Fields = Record<string, { wanted: string; fits: Check; required?: true }>;

const isFilled = (value: unknown) => typeof value === "string" && value !== "";

const isFile = (file: unknown) =>
  isObject(file) &&
  isFilled(file.name) &&
  (file.text === undefined || isFilled(file.text)) &&
  (file.base64 === undefined ||
    (typeof file.base64 === "string" && file.base64.length % 4 === 0 && !/[^\w+/=]|_|=[^=]/.test(file.base64)));
const isFileList = (files: unknown) => Array.isArray(files) && files.length > 0 && files.every(isFile);

const common: Fields = {
  version: { wanted: "a number", fits: isNumber },
  title: { wanted: "text", fits: isFilled, required: true },
  sample: { wanted: "the id of a sample", fits: isFilled },
  settings: { wanted: "an object", fits: isObject },
  panels: { wanted: "a list of panels", fits: listOf((name) => Boolean(panelNamed(name))) },
  locked: { wanted: "a list of controls", fits: listOf((name) => Boolean(controlNamed(name))) },
};

const versions = new Map<unknown, Fields>()
  .set(1, {
    ...common,
    text: { wanted: "a list of paragraphs", fits: listOf(isFilled), required: true },
    question: { wanted: "text", fits: isFilled },
    answer: { wanted: "text", fits: isFilled },
  })
  .set(2, {
    ...common,
    files: { wanted: "a list of objects with a name, and perhaps a text or base64", fits: isFileList },
    steps: { wanted: "a list of objects", fits: listOf(isObject), required: true },
  });

type Version1 = Omit<Lesson, "steps"> & { text: string[]; question?: string; answer?: string };

/** The lessons that were written in version 1. */
export const migrated = new WeakSet<Lesson>();

/** A step needs a text, and a question if it has an answer. Version 1 needed neither. */
function asOneStep({ text, answer, question = answer && "What do you find?", ...rest }: Version1): Lesson {
  const step = compact({ text: text.join("\n\n").trim() || rest.title, question, answer });
  const lesson: Lesson = { ...rest, version: 2, steps: [step] };
  migrated.add(lesson);
  return lesson;
}

/** The view that holds a table or chart. Stored links and lessons may look for the verdicts under "backtest". */
export const homeOf = (view: string, id?: string) => (view === "backtest" && id === "verdicts" ? "overview" : view);

/** Points each step at the view that holds its table or chart now, and shows that section too. */
function withMovedViews(lesson: Lesson): Lesson {
  const steps = lesson.steps.map((step) => (step.view ? { ...step, view: homeOf(step.view, step.show) } : step));
  const added = steps.filter(({ view }, i) => view !== lesson.steps[i].view).map(({ view }) => view as PanelName);
  if (added.length === 0) return lesson;
  return compact({ ...lesson, steps, panels: lesson.panels && [...new Set([...lesson.panels, ...added])] });
}

export function parseLesson(lesson: Record<string, unknown>): Lesson {
  const version = lesson.version ?? ("steps" in lesson ? 2 : 1);
  const fields = versions.get(version);
  if (!fields) throw unknownVersion("lesson", version, "versions 1 and 2");
  for (const key of Object.keys(lesson)) oneOf("a lesson's key", key, Object.keys(fields));
  for (const [key, { wanted, fits, required }] of Object.entries(fields)) {
    if ((required || key in lesson) && !fits(lesson[key]))
      throw new ConfigError(`A lesson's “${key}” must be ${wanted}.`);
  }
  return version === 1 ? asOneStep(lesson as Version1) : withMovedViews(lesson as unknown as Lesson);
}
