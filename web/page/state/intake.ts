import { checkFileSize, type InputFile } from "../../engine/engine.ts";
import { messageOf } from "../../engine/errors.ts";
import { loadSettings } from "../export/settings-file.ts";
import type { Lab } from "./lab.ts";

/** Opens what the user picked or dropped: data, beside the files in `keep`, and saved settings. */
export async function openFiles(lab: Lab, files: File[], keep: InputFile[] = []): Promise<void> {
  const saved = files.find((file) => /\.json$/i.test(file.name));
  const tables = files.filter((file) => file !== saved);
  await lab.runs.during(async () => {
    try {
      for (const file of tables) checkFileSize(file.name, file.size);
      const read = await Promise.all(tables.map(readFile));
      const others = keep.filter((old) => !read.some(({ name }) => name === old.name));
      if (read.length > 0) lab.open([...others, ...read]);
      if (saved) await loadSettings(lab, saved);
    } catch (error) {
      lab.tell(`${messageOf(error)} Nothing was changed.`, "bad");
    }
  });
}

async function readFile(file: File): Promise<InputFile> {
  try {
    return { name: file.name, data: new Uint8Array(await file.arrayBuffer()) };
  } catch {
    throw new Error(`${file.name} could not be opened. If it is a folder, choose the files inside it.`);
  }
}

export function openText(lab: Lab, text: string): void {
  lab.open([{ name: "Pasted cells", data: text }]);
}
