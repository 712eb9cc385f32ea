/** The file of settings, and what its reader shares with those of workspaces, reports and lessons. */

import { decodeText } from "../../engine/text.ts";
import type { Settings } from "../../engine/types.ts";
import { isObject } from "../state/values.ts";
import type { Offer } from "./offer.ts";

export const damaged = () => new Error("It is damaged: it was cut short, or changed after it was saved.");

export function checkVersion(version: unknown, known: number): void {
  if (version === known) return;
  if (typeof version !== "number" || version < known) throw damaged();
  throw new Error(`It is of version ${version}, and this VaRlab reads version ${known}. Get a newer one.`);
}

export const textOf = async (file: Blob): Promise<string> => decodeText(new Uint8Array(await file.arrayBuffer()));

/** The object that a text of JSON holds. Anything else gives undefined, since the parser's message would not help a user. */
export function objectIn(json: string): Record<string, unknown> | undefined {
  try {
    const value: unknown = JSON.parse(json);
    return isObject(value) ? value : undefined;
  } catch {
    return undefined;
  }
}

const largestSettings = 2_000_000;

/** The same form that the command takes with --settings. */
export function settingsFile(settings: Settings): Offer {
  const data = `${JSON.stringify({ version: 1, ...settings }, null, 2)}\n`;
  return { name: "varlab-settings.json", type: "application/json", data };
}

/** Whether they are valid is for the engine to say. */
export async function readSettings(file: File): Promise<Settings> {
  const settings = file.size <= largestSettings && objectIn(await textOf(file).catch(String));
  if (settings) return settings;
  throw new Error("It is not a settings file. Choose one made by “Save settings”, or open data as CSV or a workbook.");
}
