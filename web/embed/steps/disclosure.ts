/** Removes from a lesson what the lecturer has not agreed to share. privacy.ts says what is private. */
import type { InputFile, Settings } from "../../engine/types.ts";
import { packFile } from "../../page/export/packed-file.ts";
import { type Consent, disclosed, disclosedChoices, secretsIn } from "../../page/export/privacy.ts";
import { compact } from "../../page/state/values.ts";
import { type Lesson, marksOnData, type Step } from "../lesson.ts";
import { changesFrom, madeWhole } from "./scene.ts";

const wholeSettings = (step: Step, { settings }: Lesson) => madeWhole(step, settings).settings as Settings;

/** The names of several files reveal the holdings, so they are private. A single name only tells the student what to open. */
export function secretsOf(lesson: Lesson): string[] {
  const all = [lesson.settings ?? {}, ...lesson.steps.map((step) => wholeSettings(step, lesson))];
  const files = lesson.files && lesson.files.length > 1 ? lesson.files.map(({ name }) => name) : [];
  return [...new Set([...all.flatMap((settings) => secretsIn(settings, lesson.sample)), ...files])];
}

/**
 * Throws if removing the private parts would change the answers that the lecturer has seen.
 * `data` is the content of the lesson's files, if they are open.
 */
export function disclosedLesson(lesson: Lesson, data: InputFile[] | undefined, consent: Consent): Lesson {
  const files = consent.data && data ? data.map(packFile) : lesson.files?.map(({ name }) => ({ name }));
  const whole = compact({ ...lesson, files });
  const secret = !consent.holdings && secretsOf(lesson).length > 0;
  if (!secret) return consent.holdings || consent.data || lesson.sample ? whole : withoutNamedChoices(whole);
  if (lesson.steps.some(marksOnData)) {
    throw new Error(
      "The answers to its exercises depend on your holdings. Tick “Include my holdings and names”, or set other holdings.",
    );
  }
  const settings = disclosed(lesson.settings ?? {}, lesson.sample);
  const steps = lesson.steps.map((step) => {
    const own = disclosed(wholeSettings(step, lesson), lesson.sample);
    return compact({ ...step, settings: changesFrom(settings, own) });
  });
  return withoutNamedChoices(compact({ ...whole, settings, steps, files: consent.data ? files : undefined }));
}

function withoutNamedChoices(lesson: Lesson): Lesson {
  const steps = lesson.steps.map((step) => compact({ ...step, choices: disclosedChoices(step.choices, {}) }));
  return { ...lesson, steps };
}
