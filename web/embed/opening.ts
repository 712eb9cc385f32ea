import type { InputFile, Settings } from "../engine/types.ts";
import type { Inputs } from "../page/state/inputs.ts";
import { carryOver, defer } from "../page/state/opening/carry.ts";
import { sampleById } from "../page/state/opening/sample.ts";
import { compact } from "../page/state/values.ts";
import { samples } from "../samples/index.ts";
import { type Config, ownData } from "./config.ts";
import { migrated } from "./lesson.ts";
import { oneOf } from "./values.ts";

/** The settings that a config asks for, if it asks for any. They are whole: nothing is merged into them. */
export const settingsOf = (config: Config) => config.settings ?? config.lesson?.settings;

/** A lesson of version 1 ran on the embedding page's sample, and on a sample's own settings if it stated none. */
export function withLessonDefaults(config: Config): Config {
  const { lesson, files, sample = lesson?.sample } = config;
  const { id, settings } = sampleById(sample) ?? {};
  return lesson && migrated.has(lesson) && id && !files
    ? { ...config, lesson: { sample: id, settings, ...lesson } }
    : config;
}

/** What the calculator starts with. `own` is a file that the reader has opened already. */
export function opening(config: Config, own?: InputFile[]): Inputs {
  const settings = settingsOf(config);
  if (config.files) return { files: config.files, settings: settings ?? {} };
  const [first] = samples;
  // A page's settings and choices may name dates or a series. So their default sample is the same in every release.
  const usual = settings || Object.keys(config.widget?.choices ?? {}).length > 0 ? "nyse" : first.id;
  const id = config.sample ?? config.lesson?.sample ?? (config.lesson || own ? ownData : usual);
  const sample = sampleById(oneOf("sample", id, [...samples.map(({ id }) => id), ownData]));
  if (sample) return { files: sample.files, sample: sample.id, settings: settings ?? sample.settings };
  if (own) return { files: own, settings: settings ?? {} };
  return { files: first.files, sample: first.id, ...defer(settings ?? {}) };
}

/** A lesson's settings on the reader's own file. The reader's holdings, and how the file is read, are kept. */
export function lessonOn({ files, settings: own }: Inputs, lesson: Settings = {}): Inputs {
  const position = compact({ value: lesson.portfolio?.value, rebalance: lesson.portfolio?.rebalance });
  const sized = own.portfolio?.shares ?? own.portfolio?.positions;
  const portfolio = sized ? own.portfolio : { ...position, ...own.portfolio };
  const { input, returns } = own;
  return { files, settings: { ...carryOver({ settings: lesson }), ...compact({ input, returns }), portfolio } };
}
