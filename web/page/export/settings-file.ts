import type { Settings } from "../../engine/types.ts";
import type { Offer } from "./offer.ts";
import { objectIn, textOf } from "./saved-file.ts";

const largestFile = 2_000_000;

/** The same form that the command takes with --settings. */
export function settingsFile(settings: Settings): Offer {
  const data = `${JSON.stringify({ version: 1, ...settings }, null, 2)}\n`;
  return { name: "varlab-settings.json", type: "application/json", data };
}

/** Whether they are valid is for the engine to say. */
export async function readSettings(file: File): Promise<Settings> {
  const settings = file.size <= largestFile && objectIn(await textOf(file).catch(String));
  if (settings) return settings;
  throw new Error("It is not a settings file. Choose one made by “Save settings”, or open data as CSV or a workbook.");
}
