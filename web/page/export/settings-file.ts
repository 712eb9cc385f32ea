import { messageOf } from "../../engine/errors.ts";
import type { Settings } from "../../engine/types.ts";
import { controlKeys, controlNames } from "../names.ts";
import type { Lab } from "../state/lab.ts";
import { compact } from "../state/values.ts";
import type { Offer } from "./offer.ts";

const largestFile = 2_000_000;

/** The same form that the command takes with --settings. */
export function settingsFile(settings: Settings): Offer {
  const data = `${JSON.stringify({ version: 1, ...settings }, null, 2)}\n`;
  return { name: "varlab-settings.json", type: "application/json", data };
}

/** Applies a saved file if the engine accepts it. Locked controls keep their values. */
export async function loadSettings(lab: Lab, file: File): Promise<void> {
  try {
    const loaded = await parse(file);
    await lab.ask({ view: "check" }, { files: [], settings: loaded });
    const locked = controlNames.filter((name) => lab.isLocked(name)).flatMap((name) => controlKeys[name]);
    const kept = Object.fromEntries(locked.map((key) => [key, lab.settings[key]]));
    lab.replaceSettings(compact({ ...loaded, ...kept }));
    lab.tell(
      `Loaded the settings in ${file.name}${locked.length > 0 ? ", apart from those locked here" : ""}.`,
      "good",
    );
  } catch (error) {
    lab.tell(`The settings in ${file.name} were not loaded. ${messageOf(error)}`, "bad");
  }
}

async function parse(file: File): Promise<Settings> {
  try {
    if (file.size <= largestFile) return JSON.parse(await file.text());
  } catch {
    // The advice below is more use than the parser's.
  }
  throw new Error("It is not a settings file. Choose one made by “Save settings”, or open data as CSV or xlsx.");
}
