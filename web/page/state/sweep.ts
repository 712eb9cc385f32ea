/** The axes of a sweep, and their values as the user types them. */
import type { Settings } from "../../engine/types.ts";

export interface SweepAxis {
  key: string;
  values: unknown[];
}

export function axesOf({ sweep = [] }: Settings): SweepAxis[] {
  return sweep.flatMap((axis) => Object.entries(axis).map(([key, values]) => ({ key, values })));
}

export function toSweep(axes: SweepAxis[]): Settings["sweep"] {
  return axes.length > 0 ? axes.map(({ key, values }) => ({ [key]: values })) : undefined;
}

/** A list of levels is one value, so it is parted by spaces. A name with a comma stands in quotes. */
export function writeValues(values: unknown[]): string {
  const write = (value: unknown): string => {
    if (Array.isArray(value)) return value.map(write).join(" ");
    return typeof value === "string" && !/[,"]/.test(value) ? value : JSON.stringify(value);
  };
  return values.map(write).join(", ");
}

/** What is neither a number nor JSON stays text, for the engine to accept or to refuse by name. */
export function readValues(key: string, text: string): unknown[] {
  const read = (word: string): unknown => {
    try {
      return key === "series" && !word.startsWith('"') ? word : JSON.parse(word.replace(/^\./, "0."));
    } catch {
      return word;
    }
  };
  const words = (text.match(/\s*(?:"(?:[^"\\]|\\.)*"|\{[^}]*\}|[^,]+)/g) ?? []).map((word) => word.trim());
  return words.filter(Boolean).map((word) => (key === "levels" ? word.split(/\s+/).map(read) : read(word)));
}
