import { InputError, messageOf } from "../../engine/errors.ts";
import type { Problem } from "../../engine/protocol.ts";
import type { Settings } from "../../engine/types.ts";

/** What to tell the user about a failed question. */
export function toProblem(error: unknown): Problem {
  if (error instanceof InputError) return error;
  return { code: "fault", message: messageOf(error) };
}

/** Splits a setting's path. In "input.files.prices.csv.dateOrder" the name of the file keeps its dots. */
export function pathOf(setting: string): string[] {
  return /^(input)\.(files)\.(.+)\.(\w+)$/s.exec(setting)?.slice(1) ?? setting.split(".");
}

/** The patch of the settings that puts `value` at a dotted path. */
export function patchAt(settings: Settings, setting: string, value: unknown): Settings {
  const put = (node: unknown, [key, ...rest]: string[]): unknown => {
    if (key === undefined) return value;
    const fields = (node ?? {}) as Record<string, unknown>;
    return { ...fields, [key]: put(fields[key], rest) };
  };
  const [key, ...rest] = pathOf(setting);
  return { [key]: put(settings[key as keyof Settings], rest) };
}
