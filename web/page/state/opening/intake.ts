/** Opens data, saved settings, reports and workspaces. Each is one step that can be undone, or changes nothing. */

import { messageOf } from "../../../engine/errors.ts";
import { checkFileSize, type InputFile } from "../../../engine/scheduler/engine.ts";
import type { Settings } from "../../../engine/types.ts";
import type { Draft, Source } from "../../export/draft.ts";
import { sameItem } from "../../export/pick.ts";
import { type Attachment, isReport, readReport } from "../../export/report-file.ts";
import { readSettings } from "../../export/saved-file.ts";
import { isWorkspace, readWorkspace, type Workspace } from "../../export/workspace-file.ts";
import type { Inputs } from "../inputs.ts";
import type { Lab } from "../lab.ts";
import { lossesAfter } from "../settings/chance.ts";
import { compact, listed, sameJson } from "../values.ts";
import { parseView, type View } from "../viewpoint.ts";
import { type Adapted, adaptSettings, adaptToFiles, adaptToSample, withoutOlderCopies } from "./adapt.ts";
import { carryOver } from "./carry.ts";
import { adaptWithLists, type Meaning, pastedFile, withOpenFiles, withPastedList } from "./lists.ts";
import { sampleById } from "./sample.ts";
import { isCopy } from "./series-names.ts";

/** Opens what the user picked or dropped. Data is added to the present files if `add` says so. */
export function openFiles(lab: Lab, files: File[], { add = false } = {}): Promise<void> {
  return attempt(lab, async () => {
    const workspaces = await Promise.all(files.map(isWorkspace));
    if (workspaces.includes(true)) return openWorkspace(lab, files);
    const reports = await Promise.all(files.map(isReport));
    const [saved, second] = files.filter((file, i) => reports[i] || /\.json$/i.test(file.name));
    if (second) throw new Error(`${saved.name} and ${second.name} cannot both be the settings. Choose one.`);
    const tables = files.filter((file) => file !== saved);
    for (const file of tables) checkFileSize(file.name, file.size);
    // Of two downloads that are opened together, the later one counts.
    const isOlder = (file: File) =>
      tables.some((other) => isCopy(other.name, file.name) && other.lastModified > file.lastModified);
    const read = await Promise.all(tables.toSorted((a, b) => +isOlder(b) - +isOlder(a)).map(readFile));
    const data = await withoutOlderCopies(lab, add ? [...lab.inputs.files, ...read] : await withOpenFiles(lab, read));
    if (saved) await takeSettings(lab, saved, read.length > 0 ? data.files : undefined);
    else if (read.length > 0) await takeData(lab, data.files);
    if (data.remarks.length > 0) lab.tell(data.remarks.join(" "));
  });
}

/** Opens a file as settings, a report or a workspace, whatever its name. */
export function openSaved(lab: Lab, file: File): Promise<void> {
  return attempt(lab, async () => ((await isWorkspace(file)) ? openWorkspace(lab, [file]) : takeSettings(lab, file)));
}

/** Goes back to the settings and the view of a table or chart in the report. */
export function showAgain(lab: Lab, { files, settings, withheld, view }: Source): Promise<void> {
  return attempt(lab, async () => {
    await check(lab, settings);
    const adapt = () => adaptSettings(lab, lab.inputs, withOwnHoldings(lab, settings, withheld));
    const { inputs, remarks } = await adaptToLatest(lab, adapt);
    const { report: _report, forms: _forms, ...place } = parseView({ ...view });
    lab.replace(inputs, place);
    remarks.push(...otherData(files, inputs));
    if (withheld) remarks.push(withheldRemark);
    if (remarks.length > 0) lab.tell(remarks.join(" "), "warn");
  });
}

function otherData(names: string[], { files }: Inputs): string[] {
  const open = files.map(({ name }) => name);
  return sameJson(names, open) ? [] : [`It was made from ${listed(names)}: open that data to get the same figures.`];
}

export const openData = (lab: Lab, files: InputFile[]) => attempt(lab, () => takeData(lab, files));

export const openText = (lab: Lab, text: string) =>
  attempt(lab, async () => takeData(lab, await withOpenFiles(lab, [await pastedFile(lab, text)])));

/** Takes the holdings from a pasted list. Rejects with what is wrong with it, to be shown beside the text. */
export function openList(lab: Lab, text: string, meaning: Meaning): Promise<void> {
  return lab.runs.enqueue(async () => lab.replace(await withPastedList(lab, text, meaning)));
}

export function openSample(lab: Lab, id: string): void {
  const sample = sampleById(id);
  if (sample) void attempt(lab, () => switchData(lab, (before) => adaptToSample(lab, before, sample)));
}

/** Puts a workspace in place of everything, if the engine accepts its settings. Locked controls keep their values. */
export async function restore(lab: Lab, { inputs, view }: Workspace): Promise<void> {
  for (const settings of [inputs.settings, inputs.deferred ?? {}]) await check(lab, settings);
  const { files, sample } = lab.isLocked("data") ? lab.inputs : inputs;
  const { problem } = lab.isLocked("problem") ? lab.inputs : inputs;
  lab.replace({ ...inputs, files, sample, problem, settings: lab.withLocked(inputs.settings) }, view);
}

const attempt = (lab: Lab, action: () => Promise<void>) => lab.runs.enqueue(action).catch((error) => lab.refuse(error));

const check = (lab: Lab, settings: Settings) => lab.ask({ view: "check" }, { files: [], settings });

const apartFromLocked = (lab: Lab) =>
  lab.locked?.some((name) => name !== "data") ? ", apart from those locked here" : "";

async function readFile(file: File): Promise<InputFile> {
  try {
    return { name: file.name, data: new Uint8Array(await file.arrayBuffer()) };
  } catch {
    throw new Error(`${file.name} could not be opened. If it is a folder, choose the files inside it.`);
  }
}

/** Starts again if the user made a change while the engine was reading. */
async function adaptToLatest(lab: Lab, adapt: () => Promise<Adapted>): Promise<Adapted> {
  const { inputs } = lab;
  const adapted = await adapt();
  return inputs === lab.inputs ? adapted : adaptToLatest(lab, adapt);
}

async function switchData(lab: Lab, adapt: (before: Inputs) => Promise<Adapted>): Promise<void> {
  const { inputs, remarks } = await adaptToLatest(lab, () => adapt(lab.inputsToCarryOver));
  if (!inputs.sample) lab.keepWorkUntilRead(inputs.files);
  lab.open(inputs);
  if (remarks.length > 0) lab.tell(remarks.join(" "));
}

const takeData = (lab: Lab, files: InputFile[]) => switchData(lab, (before) => adaptWithLists(lab, before, files));

/** Settings that were saved without the holdings take those that are open, and the way that the data is read. */
function withOwnHoldings(lab: Lab, settings: Settings, withheld?: boolean): Settings {
  // A sample's own holdings have no place in settings that were made on other data.
  const { input = settings.input, portfolio } =
    lab.inputs.sample && !settings.portfolio ? carryOver(lab.inputs) : lab.settings;
  const held = withheld ? { ...settings, input, portfolio } : settings;
  return lab.withLocked({ ...held, lossAbove: lossesAfter(settings, held) });
}

const withheldRemark = "It was saved without its holdings, so yours stay as they are, and the figures may differ.";

async function takeSettings(lab: Lab, saved: File, files?: InputFile[]): Promise<void> {
  let opened: Partial<Attachment>;
  try {
    opened = (await isReport(saved)) ? await readReport(saved) : { settings: await readSettings(saved) };
    await check(lab, opened.settings ?? {});
  } catch (error) {
    throw new Error(`The settings in ${saved.name} were not loaded. ${messageOf(error)}`);
  }
  const { settings, withheld, draft } = opened;
  const view: Partial<View> = { ...(settings && { choices: {} }), ...(files && { ownChoices: {} }) };
  if (draft) {
    const { choices, ownChoices } = parseView({ ...opened.view });
    Object.assign(view, settings && { choices, ownChoices }, { report: mergedDraft(lab, draft) });
    lab.unsaved.markSaved(draft);
  }
  const { inputs, remarks } = await adaptToLatest(lab, async () => {
    if (!settings) return files ? adaptToFiles(lab, lab.inputsToCarryOver, files) : { inputs: lab.inputs, remarks: [] };
    const whole = withOwnHoldings(lab, settings, withheld);
    if (!files) return adaptSettings(lab, lab.inputs, whole);
    return adaptToFiles(lab, { ...lab.inputs, settings: whole, deferred: {} }, files);
  });
  lab.keepWorkUntilRead(inputs.files);
  lab.replace(inputs, view);
  const sources = draft?.items?.flatMap(({ source }) => source ?? []) ?? [];
  if (sources.length > 0) remarks.push(...otherData(sources[0].files, inputs));
  if (sources.some((source) => !sameJson(source.settings, settings))) {
    remarks.push("They are those of its first table or chart. The others are under Report, each with its own.");
  }
  if (withheld) remarks.push(withheldRemark);
  const loaded = settings
    ? `Loaded the settings in ${saved.name}${apartFromLocked(lab)}.`
    : `Added ${saved.name} to the section Report.`;
  lab.tell([loaded, ...remarks].join(" "), "good");
}

/**
 * Adds an opened report to the one being written. Its texts replace only those that are saved in some file.
 * A text that the user has typed since then stays, and the opened comment or introduction is put after it.
 */
function mergedDraft({ view: { report: own }, unsaved }: Lab, other: Draft): Draft {
  const line = (mine?: string, theirs?: string) => (unsaved.isSaved(mine) ? (theirs ?? mine) : mine);
  const prose = (mine?: string, theirs?: string) => {
    if (!mine || !theirs || unsaved.isSaved(mine) || theirs.includes(mine)) return theirs ?? mine;
    return mine.includes(theirs) ? mine : `${mine}\n\n${theirs}`;
  };
  const items = own.items ?? [];
  const revised = items.map((mine) => {
    const theirs = other.items?.find((item) => sameItem(mine, item));
    const caption = line(mine.caption, theirs?.caption) ?? "";
    return compact({ ...mine, caption, comment: prose(mine.comment, theirs?.comment) });
  });
  const added = other.items?.filter((item) => !items.some((mine) => sameItem(mine, item))) ?? [];
  return compact({
    ...own,
    ...other,
    title: line(own.title, other.title),
    author: line(own.author, other.author),
    introduction: prose(own.introduction, other.introduction),
    items: [...revised, ...added],
  });
}

async function openWorkspace(lab: Lab, [file, other]: File[]): Promise<void> {
  if (other) throw new Error("A workspace holds its own data and settings. Open it alone, and then add other files.");
  try {
    if (lab.isLocked("data")) throw new Error("The data cannot be changed on this page.");
    await restore(lab, await readWorkspace(file));
  } catch (error) {
    throw new Error(`The workspace ${file.name} was not opened. ${messageOf(error)}`);
  }
  lab.unsaved.workspaceSaved(lab.inputs);
  lab.tell(`Opened the workspace ${file.name}${apartFromLocked(lab).replace("those", "the settings")}.`, "good");
}
