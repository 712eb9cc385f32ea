/** Edits of `settings.input`. */

import { unlessEmpty } from "../state/values.ts";

type Keys = Record<string, unknown>;
export type Input = Keys & { files?: Record<string, Keys | undefined> };

const columnKeys = ["columns", "dateColumn", "tickerColumn"];

/** Corrections that name rows and columns mean nothing once the table is cut in another way. */
const outdatedBy: Record<string, string[]> = {
  sheet: ["headerRow", ...columnKeys],
  encoding: columnKeys,
  separator: columnKeys,
  headerRow: columnKeys,
};

function withKey(keys: Keys | undefined, key: string, value: unknown): Keys | undefined {
  const cleared = (outdatedBy[key] ?? []).map((name) => [name, undefined]);
  return unlessEmpty({ ...keys, ...Object.fromEntries(cleared), [key]: value ?? undefined });
}

/** Sets a key for one file, or without a file for all. A value of null removes the key. */
export function corrected(input: Input, key: string, value: unknown, file?: string): Input | undefined {
  if (file === undefined) return withKey(input, key, value);
  return withKey(input, "files", unlessEmpty({ ...input.files, [file]: withKey(input.files?.[file], key, value) }));
}

export function isCorrected(input: Input, key: string, file?: string): boolean {
  return (input[key] ?? (file === undefined ? undefined : input.files?.[file]?.[key])) !== undefined;
}
