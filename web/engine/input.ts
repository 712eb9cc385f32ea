/** The checks on a caller's arguments that must happen before they become JSON and bytes. */
import { InputError } from "./errors.ts";
import type { InputFile } from "./types.ts";

const maxFileBytes = 200e6;

/** Refuses a file by its size, so call it before reading the file. */
export function checkFileSize(name: string, bytes: number): void {
  if (bytes <= maxFileBytes) return;
  throw new InputError({
    code: "too-large",
    message:
      `${name} is ${Math.ceil(bytes / 1e6)} MB, and the limit is ${maxFileBytes / 1e6} MB. ` +
      "Keep only the dates and columns you need.",
  });
}

export function checkFiles(files: readonly InputFile[]): void {
  // isView also knows the arrays of another realm, such as a frame or a test sandbox.
  const isBytes = (data: unknown) => ArrayBuffer.isView(data) && (data as Uint8Array).BYTES_PER_ELEMENT === 1;
  const isFile = (file?: InputFile) =>
    typeof file?.name === "string" && (typeof file.data === "string" || isBytes(file.data));
  if (!Array.isArray(files) || !files.every(isFile)) {
    throw new InputError({
      code: "files",
      message: "The files must be a list of {name, data}, with data a Uint8Array or a string.",
    });
  }
  for (const file of files) checkFileSize(file.name, file.data.length);
}

const maxDepth = 16;

/** JSON would turn NaN and Infinity into null, and so silently into a default. */
export function checkSettings(value: unknown, path: string[] = []): void {
  const refuse = (fault: string, setting: string) => {
    throw new InputError({ code: "setting", message: `The setting ${setting} ${fault}.`, setting });
  };
  if (typeof value === "bigint" || (typeof value === "number" && !Number.isFinite(value))) {
    refuse(`is ${value}; give an ordinary, finite number`, path.join("."));
  }
  if (typeof value !== "object" || value === null) return;
  if (path.length > maxDepth) refuse("is nested too deeply", path[0]);
  for (const [key, item] of Object.entries(value)) checkSettings(item, [...path, key]);
}
