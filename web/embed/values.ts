/** Checks on text from attributes, links and lesson files. */
import { messageOf } from "../engine/errors.ts";
import { controlNames, panelNames } from "../page/names.ts";
import { isObject } from "../page/state/values.ts";

/** A mistake by whoever wrote the embedding page, the link or the lesson. */
export class ConfigError extends Error {}

const longestJson = 200_000;

/** In characters. A lesson may carry its data. */
export const longestLesson = 20_000_000;

const quote = (value: unknown) => `“${(typeof value === "string" ? value : JSON.stringify(value))?.slice(0, 60)}”`;

export function oneOf<T extends string>(key: string, value: unknown, allowed: readonly T[]): T {
  if (allowed.includes(value as T)) return value as T;
  throw new ConfigError(`“${key}” cannot be ${quote(value)}. Choose from: ${allowed.join(", ")}.`);
}

export function unknownVersion(what: string, version: unknown, known: string): Error {
  return new ConfigError(
    `The ${what} is of version ${quote(version)}, and this VaRlab reads ${known}. Get a newer one.`,
  );
}

export const panelNamed = (name: unknown) => oneOf("panels", name, panelNames);
export const controlNamed = (name: unknown) => oneOf("locked", name, controlNames);

export function parseObject(key: string, json: string): Record<string, unknown> {
  const maxJsonLength = key === "lesson" ? longestLesson : longestJson;
  if (json.length > maxJsonLength) throw new ConfigError(`“${key}” is longer than ${maxJsonLength} characters.`);
  try {
    // The reviver makes absurd nesting fail here, instead of wherever the value is next walked.
    const value: unknown = JSON.parse(json, (_, item) => item);
    if (isObject(value)) return value;
  } catch (error) {
    throw new ConfigError(`“${key}” is not valid JSON, or was cut short (${messageOf(error)}).`);
  }
  throw new ConfigError(`“${key}” must be a JSON object, in braces.`);
}
