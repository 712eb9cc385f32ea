/** Adapts the present settings to new files, and saved settings to the present files. */
import { isAbort } from "../../../engine/errors.ts";
import type { InputFile, Landmarks, Settings } from "../../../engine/types.ts";
import type { Sample } from "../../../samples/index.ts";
import type { Inputs } from "../inputs.ts";
import type { Lab } from "../lab.ts";
import { compact, listed, sameJson, tidy, unlessEmpty } from "../values.ts";
import { carryOver, defer } from "./carry.ts";
import {
  followAnswers,
  followFiles,
  isCopy,
  matchNames,
  namesOf,
  renameSeries,
  seriesNamedIn,
  tieCorrectionsToFiles,
} from "./series-names.ts";

/** The file name of pasted cells. Every paste has it, so it does not show that two of them are the same data. */
export const pastedName = "Pasted cells";

/** New inputs, and what the user should know of how they came about. */
export interface Adapted {
  inputs: Inputs;
  remarks: string[];
}

/** Rejects with the problem if the files cannot be read as the settings say. */
async function contentsOf(lab: Lab, { files, settings: { input, returns, portfolio } }: Inputs) {
  const read = (returns: Settings["returns"]) =>
    lab.ask<Landmarks>({ view: "landmarks" }, { files, settings: compact({ input, returns }) });
  // Without the holdings the engine cannot know which series are yields, which may be negative.
  const landmarks = portfolio?.curves ? await read("change").catch(throwIfCancelled) : undefined;
  const { series, spare = [], marks = [] } = landmarks ?? (await read(returns));
  return { series: portfolio?.positions ? [...series, ...spare] : series, marks };
}

type Contents = Awaited<ReturnType<typeof contentsOf>>;

/** Every series that the files offer. */
export const seriesIn = async (lab: Lab, inputs: Inputs) => (await contentsOf(lab, inputs)).series;

/** Compares the values. Headers and file names prove nothing, since every download from one source has the same. */
function sameData(a: Contents, b: Contents): boolean {
  const leastInCommon = 2;
  const known = new Set(a.marks);
  return b.marks.filter((mark) => known.has(mark)).length >= leastInCommon;
}

/** Ignores a failure to read the files, unless it is because the user cancelled. */
export function throwIfCancelled(error: unknown): undefined {
  if (isAbort(error)) throw new Error("The files were not read.");
}

const tryContentsOf = (lab: Lab, inputs: Inputs) => contentsOf(lab, inputs).catch(throwIfCancelled);

/** Renames each series in the settings to its copy, such as "KO (1)". The page asks about one that has no match. */
function followSeries(inputs: Inputs, { series }: Pick<Contents, "series"> = { series: [] }): Adapted {
  const matches = matchNames(seriesNamedIn(inputs.settings), series);
  const moved = [...matches].filter(([from, to]) => from !== to).map(([from, to]) => `“${to}” for “${from}”`);
  const held = moved.length > 0 ? renameSeries(inputs.settings, (name) => matches.get(name) ?? name) : inputs.settings;
  const remarks = moved.length > 0 ? [`The holdings use ${listed(moved)}.`] : [];
  return { inputs: { ...inputs, settings: followAnswers(held, series) }, remarks };
}

/** Leaves out each file of which a later one is a newer download, as "KO (1).csv" is of "KO.csv". */
export async function withoutOlderCopies(lab: Lab, files: InputFile[]) {
  const alone = (file: InputFile, old: InputFile) => {
    const settings = followFiles(tieCorrectionsToFiles(lab.settings, lab.inputs.files), [old]);
    return tryContentsOf(lab, { files: [{ ...file, name: old.name }], settings });
  };
  const [kept, remarks]: [InputFile[], string[]] = [[], []];
  for (const [i, old] of files.entries()) {
    const copy = files.slice(i + 1).findLast(({ name }) => isCopy(name, old.name));
    const reopened = copy?.name === old.name && lab.inputs.files.includes(old);
    const [a, b] = copy && !reopened ? [await alone(old, old), await alone(copy, old)] : [];
    if (!copy || (a && b && !sameData(a, b))) kept.push(old);
    else if (!reopened) remarks.push(`${copy.name} takes the place of ${old.name}.`);
  }
  return { files: kept, remarks };
}

/** The settings for other data. A number of shares would mean nothing there, so a long position becomes its value. */
function carriedSettings(lab: Lab, before: Inputs): Settings {
  const settings = carryOver(before);
  const [held, other] = Object.entries(before.settings.portfolio?.shares ?? {});
  const price = held && !other && before.files === lab.inputs.files ? lab.resolved?.lastPrices?.[held[0]] : undefined;
  return price && held[1] > 0 ? { ...settings, portfolio: { value: tidy(held[1] * price) } } : settings;
}

/** All settings are kept if the files are a newer download, or the ones that the settings were waiting for. */
export async function adaptToFiles(lab: Lab, before: Inputs, files: InputFile[]): Promise<Adapted> {
  const fresh = { files, settings: carriedSettings(lab, before), lesson: before.lesson };
  const matched = matchNames(namesOf(before.files), namesOf(files));
  const joined =
    files.length > 1 && (matched.size > 0 ? files.length > matched.size : files.length > before.files.length);
  const own = joined && !before.deferred ? tieCorrectionsToFiles(before.settings, before.files) : before.settings;
  const whole = { ...fresh, settings: followFiles({ ...own, ...before.deferred }, files) };
  if (before.deferred) return followSeries(whole, await tryContentsOf(lab, whole));
  if (before.sample || sameJson(whole.settings, fresh.settings)) return { inputs: fresh, remarks: [] };

  const named = seriesNamedIn(whole.settings);
  const [old, read] = [await tryContentsOf(lab, before), await tryContentsOf(lab, whole)];
  const asWritten = compact({ ...whole.settings, input: undefined, returns: fresh.settings.returns });
  const plain = { ...whole, settings: asWritten };
  const found = read ?? (await tryContentsOf(lab, plain));
  const sameNames = [...matched.keys()].some((name) => name !== pastedName);
  const stays = files.some((file) => before.files.includes(file));
  const updated = stays || (old && found ? sameData(old, found) : sameNames);
  const uncorrected = before.settings.input ? ["Your choices on how to read the earlier data were not applied."] : [];
  if (!updated && named.length === 0) return { inputs: fresh, remarks: uncorrected };

  // A newer download keeps the corrections in `input`, unless it can be read only without them.
  const kept = updated && (read || !found) ? whole : plain;
  const contents = kept === plain && read ? await tryContentsOf(lab, plain) : found;
  const { inputs, remarks } = followSeries(kept, contents);
  if (!contents || matchNames(named, contents.series).size < named.length) return { inputs, remarks };
  const { series } = contents;
  const known = new Set(matchNames(old?.series ?? series, series).values());
  const { portfolio } = kept.settings;
  const holds = seriesNamedIn({ portfolio }).length > 0;
  const unheld = holds && !portfolio?.positions ? series.filter((name) => !known.has(name)) : [];
  const exception = kept === plain && before.settings.input ? ", apart from your choices on how to read the file" : "";
  remarks.unshift(`Your ${holds ? "holdings and " : ""}settings were kept${exception}.`);
  if (unheld.length > 0) remarks.push(`New, and not held yet: ${listed(unheld)}.`);
  return { inputs, remarks };
}

/** A sample gets the settings that suit any data. It gets the deferred ones too, if they name its series. */
export async function adaptToSample(lab: Lab, before: Inputs, { id, files, settings: own }: Sample): Promise<Adapted> {
  const whole = { files, sample: id, lesson: before.lesson, settings: { ...before.settings, ...before.deferred } };
  const waiting = before.deferred && unlessEmpty(before.deferred);
  if (waiting && seriesNamedIn(waiting).length > 0 && (await canRun(lab, whole))) return { inputs: whole, remarks: [] };
  const kept = carriedSettings(lab, before);
  // Positions state their own sizes.
  const portfolio = own.portfolio?.positions ? own.portfolio : unlessEmpty({ ...own.portfolio, ...kept.portfolio });
  const settings = compact({ ...own, ...kept, portfolio });
  // The user's portfolio is deferred too, so that it comes back when they leave the sample.
  const deferred = waiting && { portfolio: before.settings.portfolio ?? {}, ...waiting };
  return { inputs: { ...whole, settings, deferred, ...compact({ ownValue: kept.portfolio?.value }) }, remarks: [] };
}

/** Applies saved settings to the present files. They are also kept for the next files, which may be the right ones. */
export async function adaptSettings(lab: Lab, before: Inputs, settings: Settings): Promise<Adapted> {
  const whole = { ...before, settings, deferred: {} };
  if (before.sample && !lab.isLocked("data") && !(await canRun(lab, whole))) {
    return { inputs: { ...before, ...defer(settings) }, remarks: [] };
  }
  const followed = { ...whole, settings: followFiles(settings, before.files) };
  // The choices for absent files wait for them.
  const count = ({ input }: Settings) => Object.keys(input?.files ?? {}).length;
  if (count(followed.settings) < count(settings)) followed.deferred = { input: settings.input };
  return followSeries(followed, await tryContentsOf(lab, followed));
}

const canRun = (lab: Lab, inputs: Inputs) => lab.ask({ view: "resolved" }, inputs).then(Boolean, throwIfCancelled);
