/** Brings settings and files together, whichever of the two is new. */
import { isAbort } from "../../engine/errors.ts";
import type { InputFile, Settings } from "../../engine/types.ts";
import type { Sample } from "../../samples/index.ts";
import type { Resolved } from "./answers.ts";
import { carryOver, defer } from "./carry.ts";
import type { Inputs } from "./inputs.ts";
import type { Lab } from "./lab.ts";
import { followFiles, matchNames, namesOf, renameSeries, seriesNamedIn } from "./series-names.ts";
import { compact, listed, sameJson, unlessEmpty } from "./values.ts";

/** The name of the file that pasted cells become. Two pastes are not the same data for sharing it. */
export const pastedName = "Pasted cells";

/** New inputs, and what the user should know of how they came about. */
export interface Fitted {
  inputs: Inputs;
  remarks: string[];
}

/** Every series that the files offer when read as the settings say. Rejects with the problem if they cannot be read. */
export async function seriesIn(
  lab: Lab,
  { files, settings: { input, returns, portfolio } }: Inputs,
): Promise<string[]> {
  const read = (returns: Settings["returns"]) =>
    lab.ask<Resolved>({ view: "resolved" }, { files, settings: compact({ input, returns }) });
  // Without the holdings the engine cannot know which series are yields, which may be negative.
  const { series, spare = [] } = await (portfolio?.curves
    ? read("change").catch((error) => unlessRefused(error) ?? read(returns))
    : read(returns));
  return portfolio?.positions ? [...series, ...spare] : series;
}

/** Passes over files that cannot be read, but not over the user's refusal to have them read. */
function unlessRefused(error: unknown): undefined {
  if (isAbort(error)) throw new Error("The files were not read.");
}

const trySeriesIn = (lab: Lab, inputs: Inputs) => seriesIn(lab, inputs).catch(unlessRefused);

/** Follows each series that the settings name to its copy. One without a match stays, and the page asks about it. */
function followSeries(inputs: Inputs, series: string[] = []): Fitted {
  const matches = matchNames(seriesNamedIn(inputs.settings), series);
  const moved = [...matches].filter(([from, to]) => from !== to).map(([from, to]) => `“${to}” for “${from}”`);
  if (moved.length === 0) return { inputs, remarks: [] };
  const settings = renameSeries(inputs.settings, (name) => matches.get(name) ?? name);
  return { inputs: { ...inputs, settings }, remarks: [`The holdings use ${listed(moved)}.`] };
}

const overlap = (a: string[], b: string[]) => [...matchNames(a, b).keys()].some((name) => name !== pastedName);

/** The user's files under the settings from before: all of them if the data is an update, or they were meant for it. */
export async function fitFiles(lab: Lab, before: Inputs, files: InputFile[]): Promise<Fitted> {
  const fresh = { files, settings: carryOver(before), lesson: before.lesson };
  const whole = { ...fresh, settings: followFiles({ ...before.settings, ...before.deferred }, files) };
  if (before.deferred) return followSeries(whole, await trySeriesIn(lab, whole));
  if (before.sample || sameJson(whole.settings, fresh.settings)) return { inputs: fresh, remarks: [] };

  const named = seriesNamedIn(whole.settings);
  const [old, read] = [await trySeriesIn(lab, before), await trySeriesIn(lab, whole)];
  const sameFiles = overlap(namesOf(before.files), namesOf(files));
  // A way of reading that these files do not take is dropped, unless they are the old ones and nothing else reads them.
  const plain = {
    ...whole,
    settings: compact({ ...whole.settings, input: undefined, returns: fresh.settings.returns }),
  };
  const series = read ?? (await trySeriesIn(lab, plain));
  const updated = old && series ? overlap(old, series) : sameFiles;
  if (!updated && named.length === 0) return { inputs: fresh, remarks: [] };

  const kept = read || (!series && sameFiles) ? whole : plain;
  const { inputs, remarks } = followSeries(kept, series);
  if (!series || matchNames(named, series).size < named.length) return { inputs, remarks };
  const known = new Set(matchNames(old ?? series, series).values());
  const unheld =
    named.length > 0 && !kept.settings.portfolio?.positions ? series.filter((name) => !known.has(name)) : [];
  const exception = kept === plain ? ", apart from your choices on how to read the file" : "";
  remarks.unshift(`Your ${named.length > 0 ? "holdings and " : ""}settings were kept${exception}.`);
  if (unheld.length > 0) remarks.push(`New, and not held yet: ${listed(unheld)}.`);
  return { inputs, remarks };
}

/** A sample under the settings that suit any data, or under waiting ones if they name its series. */
export async function fitSample(lab: Lab, before: Inputs, { id, files, settings: own }: Sample): Promise<Fitted> {
  const whole = { files, sample: id, lesson: before.lesson, settings: { ...before.settings, ...before.deferred } };
  const waiting = before.deferred && unlessEmpty(before.deferred);
  if (waiting && seriesNamedIn(waiting).length > 0 && (await runs(lab, whole))) return { inputs: whole, remarks: [] };
  const carried = carryOver(before);
  // Positions state their own sizes.
  const portfolio = own.portfolio?.positions ? own.portfolio : unlessEmpty({ ...own.portfolio, ...carried.portfolio });
  const settings = compact({ ...own, ...carried, portfolio });
  // The sample's position must not outlast it.
  const deferred = waiting && { portfolio: before.settings.portfolio ?? {}, ...waiting };
  return { inputs: { ...whole, settings, deferred }, remarks: [] };
}

/** Saved settings on the present files. They also stand ready for the next files, in case those are yet to come. */
export async function fitSettings(lab: Lab, before: Inputs, settings: Settings): Promise<Fitted> {
  const whole = { ...before, settings, deferred: {} };
  if (before.sample && !lab.isLocked("data") && !(await runs(lab, whole))) {
    return { inputs: { ...before, ...defer(settings) }, remarks: [] };
  }
  const followed = { ...whole, settings: followFiles(settings, before.files) };
  // The choices for absent files wait for them.
  const count = ({ input }: Settings) => Object.keys(input?.files ?? {}).length;
  if (count(followed.settings) < count(settings)) followed.deferred = { input: settings.input };
  return followSeries(followed, await trySeriesIn(lab, followed));
}

const runs = (lab: Lab, inputs: Inputs) => lab.ask({ view: "resolved" }, inputs).then(Boolean, unlessRefused);
