import { InputError, messageOf } from "../../engine/errors.ts";
import type { Problem } from "../../engine/protocol.ts";
import type { Settings } from "../../engine/types.ts";

/** What to tell the user about a failed question. */
export function toProblem(error: unknown): Problem {
  if (error instanceof InputError) return error;
  return { code: "fault", message: messageOf(error) };
}

/** Splits a setting's path, such as "input.dateOrder" or "models[2].nu". */
export function pathOf(setting: string): string[] {
  return setting.split(/[.[\]]/).filter(Boolean);
}

/** A copy of the settings with `value` at a dotted path. */
export function withValue(settings: Settings, setting: string, value: unknown): Settings {
  const put = (node: unknown, [key, ...rest]: string[]): unknown => {
    if (key === undefined) return value;
    if (Array.isArray(node)) return node.with(Number(key), put(node[Number(key)], rest));
    // A model given by its name alone takes an option by becoming an object.
    const fields = (typeof node === "string" ? { model: node } : (node ?? {})) as Record<string, unknown>;
    return { ...fields, [key]: put(fields[key], rest) };
  };
  return put(settings, pathOf(setting)) as Settings;
}
