/** The key to a lesson's exercises, from the same questions that the page asks. */
import { exerciseQuestion, filesIn, marksOnData, outlineOf, parseLesson, type Step } from "../embed/lesson.ts";
import { ConfigError, oneOf } from "../embed/values.ts";
import { InputError } from "../engine/errors.ts";
import type { Engine } from "../engine/scheduler/engine.ts";
import { printable } from "../engine/text.ts";
import type { InputFile, Key } from "../engine/types.ts";
import { isObject, listed, toPercent } from "../page/state/values.ts";
import { samples } from "../samples/index.ts";

interface Entry {
  seed: string;
  step: number;
  text: string;
  question?: string;
  key: Key;
}

/** `files` take the place of the lesson's sample, as an embedding page's do. */
export async function keyTo(engine: Engine, json: unknown, seeds: string[], files: InputFile[]): Promise<Entry[]> {
  if (!isObject(json)) throw new ConfigError("A lesson must be a JSON object, in braces.");
  const lesson = parseLesson(json);
  if (!lesson.steps.some(({ exercise }) => exercise)) {
    throw new ConfigError("This lesson has no exercises, and so no key.");
  }
  const sampleIds = samples.map(({ id }) => id);
  if (lesson.sample) oneOf("sample", lesson.sample, sampleIds);
  const data =
    files.length > 0 ? files : (filesIn(lesson) ?? samples.find(({ id }) => id === lesson.sample)?.files ?? []);
  if (data.length === 0 && lesson.files && lesson.steps.some(marksOnData)) {
    throw new ConfigError(`This lesson is on ${listed(lesson.files.map(({ name }) => name))}. Name that data too.`);
  }
  const entries: Entry[] = [];
  for (const seed of seeds) {
    const steps = await engine.ask<Step[]>([], outlineOf(lesson), { view: "lesson", seed });
    for (const [i, step] of steps.entries()) {
      if (!step.exercise) continue;
      const key = await engine.ask<Key>(data, step.settings, exerciseQuestion(step)).catch((error): Key => {
        // One student's numbers may be more than the data can serve, and the others still need their key.
        if (!(error instanceof InputError) || !step.vary || seed === "") throw error;
        return { text: `None. ${error.message}`, tolerance: 0 };
      });
      entries.push({ seed, step: i + 1, text: step.text, question: step.question, key });
    }
  }
  return entries;
}

/** Control characters are removed, because a terminal would obey them. */
const oneLine = (text = "") => printable(text).replace(/\n+/g, " ");

function plain({ seed, step, text, question, key }: Entry): string {
  const within = key.tolerance > 0 ? `, to within ${toPercent(key.tolerance)}%` : "";
  const lines = [
    `Step ${step}${seed && `, seed ${seed}`}`,
    `  ${text}`,
    `  ${question}`,
    `  Answer: ${key.text}${within}`,
    ...(key.mistakes ?? []).map(({ name, text }) => `    ${name}: ${text}`),
  ];
  return lines.map(oneLine).join("\n");
}

/** A spreadsheet must not take text for a formula. */
function cell(value: string | number = "") {
  if (typeof value === "number") return value;
  const inert = oneLine(value).replace(/^\s*[-+=@]/, "'$&");
  return `"${inert.replaceAll('"', '""')}"`;
}

export function formatKey(entries: Entry[], format: string): string {
  if (format === "json") return JSON.stringify(entries);
  if (format === "table") return entries.map(plain).join("\n\n");
  const rows = entries.map(({ seed, step, question, key }) =>
    [seed, step, question, key.value ?? key.text, key.tolerance].map((value) => cell(value)).join(),
  );
  return ["seed,step,question,answer,tolerance", ...rows].join("\n");
}
