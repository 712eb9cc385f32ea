/** The values of an axis of a sweep, as the user types them. */

import { optionKinds } from "../../../engine/schema.ts";
import { parseLevel } from "../values.ts";
import { parseNumber } from "./amount.ts";

/** A list of levels is one value, so it is separated by spaces. A name with a comma stands in quotes. */
export function writeValues(values: unknown[]): string {
  const write = (value: unknown): string => {
    if (Array.isArray(value)) return value.map(write).join(" ");
    return typeof value === "string" && !/[,"]/.test(value) ? value : JSON.stringify(value);
  };
  return values.map(write).join(", ");
}

const isWhole = (key: string) => optionKinds[key] === "integer" || ["horizon", "refit", "seed", "warmUp"].includes(key);

/** Text in quotes or braces is one value, whatever it holds. */
const enclosed = /"(?:[^"\\]|\\.)*"|\{[^}]*\}/;

/**
 * Values are separated by semicolons, or by commas and a space, which leaves "1,000" and "0,94" whole. In a list with
 * neither, any comma separates two values unless it follows a lone 0 or comes before three digits that start with one.
 */
function wordsOf(text: string, numeric: boolean): string[] {
  const bare = text.replace(new RegExp(enclosed, "g"), "");
  const inNumber = !numeric ? "" : /;|,\s/.test(bare) ? "|,(?=\\d)" : "|(?<=(?<![\\d.])0),|,(?=0\\d\\d\\b)";
  const word = new RegExp(`\\s*(?:${enclosed.source}|(?:[^,${numeric ? ";" : ""}]${inNumber})+)`, "g");
  return (text.match(word) ?? []).map((word) => word.trim()).filter(Boolean);
}

/** What is neither a number nor JSON stays text, for the engine to accept or to refuse by name. */
export function readValues(key: string, text: string): unknown[] {
  const read = (word: string): unknown => {
    if (key === "series" && !word.startsWith('"')) return word;
    const number = key === "levels" ? parseLevel(word) : parseNumber(word, isWhole(key) ? "whole" : "decimal")?.value;
    try {
      return number ?? JSON.parse(word);
    } catch {
      return word;
    }
  };
  // Spaces separate numbers too, and the levels that are one value.
  const spaced = (word: string) => word.replace(/\s+%/g, "%").split(/\s+(?!0\d\d\b)/);
  const words = wordsOf(text, key !== "series");
  if (key === "levels") return words.map((word) => spaced(word).map(read));
  return words.flatMap((word) => (/^[\d\s.,-]+$/.test(word) && key !== "series" ? spaced(word) : word)).map(read);
}
