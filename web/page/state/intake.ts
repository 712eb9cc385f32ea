/** The ways in: data, saved settings, reports and workspaces. Each is one step that can be undone, or changes nothing. */
import { checkFileSize, type InputFile } from "../../engine/engine.ts";
import { messageOf } from "../../engine/errors.ts";
import type { Settings } from "../../engine/types.ts";
import type { Sample } from "../../samples/index.ts";
import type { Draft, Source } from "../export/draft.ts";
import { sameItem } from "../export/pick.ts";
import { isReport, readReport } from "../export/report-file.ts";
import { readSettings } from "../export/settings-file.ts";
import { isWorkspace, readWorkspace, type Workspace } from "../export/workspace-file.ts";
import { type Fitted, fitFiles, fitSample, fitSettings, pastedName } from "./fitting.ts";
import type { Inputs } from "./inputs.ts";
import type { Lab } from "./lab.ts";
import { listed, sameJson } from "./values.ts";
import { parseView, type View } from "./viewpoint.ts";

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
    const read = await Promise.all(tables.map(readFile));
    const others = add ? lab.inputs.files.filter((old) => !read.some(({ name }) => name === old.name)) : [];
    if (saved) await takeSettings(lab, saved, read.length > 0 ? [...others, ...read] : undefined);
    else if (read.length > 0) await switchData(lab, (before) => fitFiles(lab, before, [...others, ...read]));
  });
}

/** Opens a file as settings, a report or a workspace, whatever its name. */
export function openSaved(lab: Lab, file: File): Promise<void> {
  return attempt(lab, async () => ((await isWorkspace(file)) ? openWorkspace(lab, [file]) : takeSettings(lab, file)));
}

/** Goes back to the settings and the view of a table or chart in the report. */
export function showAgain(lab: Lab, { files, settings, view }: Source): Promise<void> {
  return attempt(lab, async () => {
    await check(lab, settings);
    const { inputs, remarks } = await fitToLatest(lab, () => fitSettings(lab, lab.inputs, lab.withLocked(settings)));
    const { report: _report, ...place } = parseView({ ...view });
    lab.replace(inputs, place);
    remarks.push(...otherData(files, inputs));
    if (remarks.length > 0) lab.tell(remarks.join(" "), "warn");
  });
}

function otherData(names: string[], { files }: Inputs): string[] {
  const open = files.map(({ name }) => name);
  return sameJson(names, open) ? [] : [`It was made from ${listed(names)}: open that data to get the same figures.`];
}

export function openData(lab: Lab, files: InputFile[]): Promise<void> {
  return attempt(lab, () => switchData(lab, (before) => fitFiles(lab, before, files)));
}

export const openText = (lab: Lab, text: string) => openData(lab, [{ name: pastedName, data: text }]);

export function openSample(lab: Lab, sample: Sample): Promise<void> {
  return attempt(lab, () => switchData(lab, (before) => fitSample(lab, before, sample)));
}

/** Puts a workspace in place of everything, if the engine accepts its settings. Locked controls keep their values. */
export async function restore(lab: Lab, { inputs, view }: Workspace): Promise<void> {
  for (const settings of [inputs.settings, inputs.deferred ?? {}]) await check(lab, settings);
  const { files, sample } = lab.isLocked("data") ? lab.inputs : inputs;
  const { problem } = lab.isLocked("problem") ? lab.inputs : inputs;
  lab.replace({ ...inputs, files, sample, problem, settings: lab.withLocked(inputs.settings) }, view);
}

function attempt(lab: Lab, action: () => Promise<void>): Promise<void> {
  return lab.runs.inTurn(action).catch((error) => lab.tell(`${messageOf(error)} Nothing was changed.`, "bad"));
}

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

/** Fits again if the user made a change while the engine was reading. */
async function fitToLatest(lab: Lab, fit: () => Promise<Fitted>): Promise<Fitted> {
  const { inputs } = lab;
  const fitted = await fit();
  return inputs === lab.inputs ? fitted : fitToLatest(lab, fit);
}

async function switchData(lab: Lab, fit: (before: Inputs) => Promise<Fitted>): Promise<void> {
  const { inputs, remarks } = await fitToLatest(lab, () => fit(lab.worthCarrying));
  lab.open(inputs);
  if (remarks.length > 0) lab.tell(remarks.join(" "));
}

async function takeSettings(lab: Lab, saved: File, files?: InputFile[]): Promise<void> {
  let settings: Settings;
  let view: Partial<View> = { choices: {}, ...(files && { ownChoices: {} }) };
  let draft: Draft | undefined;
  try {
    if (await isReport(saved)) {
      const report = await readReport(saved);
      const { choices, ownChoices } = parseView({ ...report.view });
      ({ settings, draft } = report);
      view = { choices, ownChoices, report: joined(lab.view.report, draft) };
    } else settings = await readSettings(saved);
    await check(lab, settings);
  } catch (error) {
    throw new Error(`The settings in ${saved.name} were not loaded. ${messageOf(error)}`);
  }
  const { inputs, remarks } = await fitToLatest(lab, () =>
    files
      ? fitFiles(lab, { ...lab.inputs, settings: lab.withLocked(settings), deferred: {} }, files)
      : fitSettings(lab, lab.inputs, lab.withLocked(settings)),
  );
  lab.replace(inputs, view);
  const sources = draft?.items?.flatMap(({ source }) => source ?? []) ?? [];
  if (sources.length > 0) remarks.push(...otherData(sources[0].files, inputs));
  if (sources.some((source) => !sameJson(source.settings, settings))) {
    remarks.push("They are those of its first table or chart. Hand in lists the others, each with its own.");
  }
  lab.tell([`Loaded the settings in ${saved.name}${apartFromLocked(lab)}.`, ...remarks].join(" "), "good");
}

/** A report that is opened adds to the one in the making, and replaces nothing of it. */
function joined(own: Draft, other: Draft): Draft {
  const { items = [] } = own;
  const added = other.items?.filter((item) => !items.some((mine) => sameItem(mine, item))) ?? [];
  return { ...other, ...own, items: [...items, ...added] };
}

async function openWorkspace(lab: Lab, [file, other]: File[]): Promise<void> {
  if (other) throw new Error("A workspace holds its own data and settings. Open it alone, and then add other files.");
  try {
    if (lab.isLocked("data")) throw new Error("The data cannot be changed on this page.");
    await restore(lab, await readWorkspace(file));
  } catch (error) {
    throw new Error(`The workspace ${file.name} was not opened. ${messageOf(error)}`);
  }
  lab.keeping.saved(lab.inputs);
  lab.tell(`Opened the workspace ${file.name}${apartFromLocked(lab).replace("those", "the settings")}.`, "good");
}
