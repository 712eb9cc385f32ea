/** What a `<var-lab>` is told by its attributes or by a link. Both use the same names, and neither is trusted. */

import type { CalculatorProblem, InputFile, Settings } from "../engine/types.ts";
import { builtInLessons } from "../lessons/index.ts";
import { type ControlName, controlNames, type PanelName, panelNames, type Theme, themes } from "../page/names.ts";
import { examples, isProblem } from "../page/state/settings/stated.ts";
import { compact } from "../page/state/values.ts";
import type { Widget } from "../page/widget/spec.ts";
import { filesIn, type Lesson, parseLesson } from "./lesson.ts";
import { ConfigError, oneOf, parseObject } from "./values.ts";
import { formatWidget, parseWidget } from "./widget.ts";

export interface Config {
  /** A built-in sample's id, or `ownData`. */
  sample?: string;
  /** Data that came with the page or the link. It takes the place of a sample. */
  files?: InputFile[];
  lesson?: Lesson;
  settings?: Settings;
  problem?: CalculatorProblem;
  /** It takes the place of the panels. */
  widget?: Widget;
  panels?: PanelName[];
  locked?: ControlName[];
  theme?: Theme;
}

export const configKeys = [
  "sample",
  "lesson",
  "settings",
  "problem",
  "widget",
  "controls",
  "choices",
  "panels",
  "locked",
  "theme",
] as const;

export type ConfigText = Partial<Record<(typeof configKeys)[number], string>>;

/** The `sample` of settings that are meant for a file of the reader's own. */
export const ownData = "own";

const words = (text: string) => text.split(/[\s,]+/).filter(Boolean);

function lessonFrom(text: string): Lesson {
  if (text.trimStart().startsWith("{")) return parseLesson(parseObject("lesson", text));
  return parseLesson(builtInLessons[oneOf("lesson", text, Object.keys(builtInLessons))]);
}

function problemFrom(text: string): CalculatorProblem {
  const problem = parseObject("problem", text);
  if (isProblem(problem)) return problem;
  throw new ConfigError(
    `“problem” is not one for the calculator. Its figures are plain numbers, as in ${JSON.stringify(examples.volatilities)}.`,
  );
}

export function parseConfig({ sample, lesson, settings, problem, panels, locked, theme, ...rest }: ConfigText): Config {
  const config: Config = {};
  if (sample) config.sample = sample;
  if (lesson) config.lesson = lessonFrom(lesson);
  const files = filesIn(config.lesson);
  if (files) config.files = files;
  if (settings) config.settings = parseObject("settings", settings);
  if (problem) config.problem = problemFrom(problem);
  const widget = parseWidget(rest);
  if (widget && panels) throw new ConfigError("A “widget” shows one figure, so it takes no “panels”.");
  if (widget) config.widget = widget;
  if (panels) config.panels = words(panels).map((name) => oneOf("panels", name, panelNames));
  if (locked === "all") config.locked = controlNames;
  else if (locked !== undefined) config.locked = words(locked).map((name) => oneOf("locked", name, controlNames));
  if (theme) config.theme = oneOf("theme", theme, themes);
  if (config.panels?.length === 0) throw new ConfigError("“panels” must name at least one panel.");
  return config;
}

/** The inverse of parseConfig. Data is written only as part of a lesson that carries it. */
export function formatConfig({ sample, lesson, settings, problem, widget, panels, locked, theme }: Config): ConfigText {
  const text: ConfigText = {
    sample,
    lesson: lesson && (builtInId(lesson) ?? JSON.stringify(lesson)),
    settings: settings && JSON.stringify(settings),
    problem: problem && JSON.stringify(problem),
    ...formatWidget(widget),
    panels: panels?.join(","),
    locked: locked?.join(","),
    theme,
  };
  return compact(text);
}

export function builtInId(lesson?: Lesson): string | undefined {
  const json = JSON.stringify(lesson);
  return Object.keys(builtInLessons).find((id) => JSON.stringify(builtInLessons[id]) === json);
}
