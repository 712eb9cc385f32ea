/** What a `<var-lab>` is told by its attributes or by a link. Both use the same names, and neither is trusted. */

import type { CalculatorProblem, InputFile, Settings } from "../engine/types.ts";
import { builtInLessons } from "../lessons/index.ts";
import { type ControlName, controlNames, type PanelName, type Theme, themes, viewNames } from "../page/names.ts";
import { calculation, examples, isProblem } from "../page/state/settings/stated.ts";
import { compact, unlessEmpty } from "../page/state/values.ts";
import { isCalculator, mostControls, type Widget } from "../page/widget/spec.ts";
import { filesIn, homeOf, type Lesson, parseLesson } from "./lesson.ts";
import { ConfigError, controlNamed, oneOf, panelNamed, parseObject } from "./values.ts";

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

/** These change only how the work is shown. */
export const displayKeys = ["panels", "locked", "theme"] as const;

export const configKeys = ["sample", "lesson", "settings", "problem", "widget", "controls", "choices", ...displayKeys];

export type ConfigText = Record<string, string | undefined>;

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

/** Which figures and controls a view has is known only once it answers. */
function widgetFrom({ widget, controls = "", choices }: ConfigText): Widget | undefined {
  if (!widget) {
    if (controls || choices) throw new ConfigError("“controls” and “choices” belong to a “widget”, and none is named.");
    return undefined;
  }
  const [name, ...rest] = widget.trim().split("/");
  const figure = rest.join("/") || undefined;
  const view =
    oneOf("widget", name, ["calculator", ...viewNames]) === "calculator" ? calculation : homeOf(name, figure);
  const named = [...new Set(words(controls))];
  if (named.length > mostControls) throw new ConfigError(`“controls” can name at most ${mostControls} controls.`);
  const chosen = Object.entries(choices ? parseObject("choices", choices) : {}).map(([key, value]) => {
    if (!["view", "format"].includes(key) && typeof value !== "object") return [key, String(value)];
    throw new ConfigError(`“choices” cannot set “${key}” so. It is written as in {"level": "0.95"}.`);
  });
  return { view, figure, controls: named, choices: Object.fromEntries(chosen) };
}

export function parseConfig({ sample, lesson, settings, problem, panels, locked, theme, ...rest }: ConfigText): Config {
  const config: Config = {};
  if (sample) config.sample = sample;
  if (lesson) config.lesson = lessonFrom(lesson);
  config.files = filesIn(config.lesson);
  if (settings) config.settings = parseObject("settings", settings);
  if (problem) config.problem = problemFrom(problem);
  config.widget = widgetFrom(rest);
  if (config.widget && panels) throw new ConfigError("A “widget” shows one figure, so it takes no “panels”.");
  if (panels) config.panels = words(panels).map(panelNamed);
  if (locked === "all") config.locked = controlNames;
  else if (locked !== undefined) config.locked = words(locked).map(controlNamed);
  if (theme) config.theme = oneOf("theme", theme, themes);
  if (config.panels?.length === 0) throw new ConfigError("“panels” must name at least one panel.");
  return compact(config);
}

/** The inverse of parseConfig. Data is written only as part of a lesson that carries it. */
export function formatConfig({ sample, lesson, settings, problem, widget, panels, locked, theme }: Config): ConfigText {
  return compact({
    sample,
    lesson: lesson && (builtInId(lesson) ?? JSON.stringify(lesson)),
    settings: JSON.stringify(settings),
    problem: JSON.stringify(problem),
    widget: widget && [isCalculator(widget) ? "calculator" : widget.view, widget.figure].filter(Boolean).join("/"),
    controls: widget?.controls.join(" ") || undefined,
    choices: widget && JSON.stringify(unlessEmpty(widget.choices)),
    panels: panels?.join(","),
    locked: locked?.join(","),
    theme,
  });
}

export function builtInId(lesson?: Lesson): string | undefined {
  const json = JSON.stringify(lesson);
  return Object.keys(builtInLessons).find((id) => JSON.stringify(builtInLessons[id]) === json);
}
