/** The dotted paths by which a note or a problem names a setting. */
import type { Settings } from "./types.ts";

/** Splits a setting's path. In "input.files.prices.csv.dateOrder" the name of the file keeps its dots. */
export function pathOf(setting: string): string[] {
  return /^(input)\.(files)\.(.+)\.(\w+)$/s.exec(setting)?.slice(1) ?? setting.split(".");
}

/** The patch of the settings that puts `value` at a dotted path. */
export function patchAt(settings: Settings, setting: string, value: unknown): Settings {
  const put = (node: unknown, [key, ...rest]: string[]): unknown => {
    if (key === undefined) return value;
    if (Array.isArray(node)) return node.with(Number(key), put(node[Number(key)], rest));
    const fields = (node ?? {}) as Record<string, unknown>;
    return { ...fields, [key]: put(fields[key], rest) };
  };
  const [key, ...rest] = pathOf(setting);
  return { [key]: put(settings[key as keyof Settings], rest) };
}
