/** The data, the settings and the view in one JSON file. docs/page.md describes the format. */

import { checkFiles } from "../../engine/input.ts";
import type { InputFile } from "../../engine/types.ts";
import type { Inputs } from "../state/inputs.ts";
import { sampleById } from "../state/opening/sample.ts";
import { isProblem } from "../state/settings/stated.ts";
import { isObject } from "../state/values.ts";
import { parseView, type View } from "../state/viewpoint.ts";
import type { Offer } from "./offer.ts";
import { type PackedFile, packFile, unpackFile } from "./packed-file.ts";
import { checkVersion, damaged, objectIn, textOf } from "./saved-file.ts";

export interface Workspace {
  inputs: Inputs;
  view: View;
}

const format = "varlab-workspace";

/** A later release raises it, and goes on reading this one. */
export const workspaceVersion = 1;

/** Browsers allow a string 2²⁹ characters, and the file is read as one. */
const largestFile = 500e6;

export function workspaceFile({ inputs: { files, ...inputs }, view }: Workspace): Offer {
  const tooLarge = new Error(`A workspace holds at most ${largestFile / 1e6} MB. Save the settings instead.`);
  if (files.reduce((sum, { data }) => sum + data.length, 0) > largestFile) throw tooLarge;
  const content = { ...inputs, view, files: files.map(packFile) };
  const file = { format, version: workspaceVersion, checksum: checksumOf(content), content };
  const data = `${JSON.stringify(file, null, 2)}\n`;
  if (new Blob([data]).size > largestFile) throw tooLarge;
  return { name: "varlab-workspace.json", type: "application/json", data };
}

/** Looks at the start alone, so that a file which was renamed or cut short is still known for what it is. */
export async function isWorkspace(file: File): Promise<boolean> {
  const start = await textOf(file.slice(0, 400)).catch(String);
  return start.trimStart().startsWith("{") && start.includes(`"${format}"`);
}

export async function readWorkspace(file: File): Promise<Workspace> {
  if (file.size > largestFile) throw new Error(`It is larger than the limit of ${largestFile / 1e6} MB.`);
  const saved = objectIn(await textOf(file).catch(String));
  if (!saved) throw damaged();
  const { version, checksum, content } = saved;
  checkVersion(version, workspaceVersion);
  if (!isObject(content) || checksum !== checksumOf(content)) throw damaged();
  if (!Array.isArray(content.files) || !content.files.every(isObject)) throw damaged();
  return parseWorkspace(version, { ...content, files: (content.files as unknown as PackedFile[]).map(unpackFile) });
}

/** Checks the content of a workspace, from a file or from the device. Its settings are for the engine to check. */
export function parseWorkspace(version: unknown, content: Record<string, unknown>): Workspace {
  checkVersion(version, workspaceVersion);
  const { settings, deferred, view } = content;
  const files = content.files as InputFile[];
  if (!Array.isArray(files) || files.length === 0 || !isObject(settings) || !isObject(view)) throw damaged();
  checkFiles(files);
  // A sample that has changed since is opened as the user's own data, so that the figures stay the same.
  const sample = sampleById(String(content.sample));
  const unchanged =
    sample?.files.length === files.length && sample.files.every(({ data }, i) => data === files[i].data);
  const inputs: Inputs = { files, settings };
  if (unchanged) inputs.sample = sample.id;
  if (isObject(deferred)) inputs.deferred = deferred;
  if (typeof content.ownValue === "number") inputs.ownValue = content.ownValue;
  if (typeof content.lesson === "string") inputs.lesson = content.lesson;
  if (isProblem(content.problem)) inputs.problem = content.problem;
  else if (content.problem !== undefined) throw damaged();
  return { inputs, view: parseView(view) };
}

/** FNV-1a over the UTF-16 units of the compact JSON. It finds accidents, and is no defence against forgery. */
export function checksumOf(content: unknown): string {
  const json = JSON.stringify(content);
  let hash = 0x811c9dc5;
  for (let i = 0; i < json.length; i++) hash = Math.imul(hash ^ json.charCodeAt(i), 0x01000193);
  return (hash >>> 0).toString(16).padStart(8, "0");
}
