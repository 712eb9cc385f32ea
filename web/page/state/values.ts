/** Small conversions between what users type and what the settings hold. */
import { parseNumber } from "./settings/amount.ts";

/** The fields that pass a test. */
export function where<T extends object>(fields: T, test: (value: unknown, key: string) => unknown): T {
  return Object.fromEntries(Object.entries(fields).filter(([key, value]) => test(value, key))) as T;
}

/** Drops the keys whose value is undefined. */
export const compact = <T extends object>(fields: T): T => where(fields, (value) => value !== undefined);

/** Like {@link compact}, but an object with nothing left is itself undefined. */
export function unlessEmpty<T extends object>(fields: T): T | undefined {
  const kept = compact(fields);
  return Object.keys(kept).length > 0 ? kept : undefined;
}

export function isObject(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

/** Tells whether a value from a user's JSON has the right form. */
export type Check = (value: unknown) => boolean;

export const isText: Check = (value) => typeof value === "string";
export const isNumber: Check = (value) => typeof value === "number";
export const listOf = (fits: Check) => (value: unknown) => Array.isArray(value) && value.every(fits);

/** Text that is safe in HTML or XML, between tags or in an attribute in single quotes. */
export const escaped = (text: string) => text.replace(/[&'<>]/g, (sign) => `&#${sign.charCodeAt(0)};`);

const inOrder = (_key: string, value: unknown) =>
  isObject(value) ? Object.fromEntries(Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1))) : value;

/** Whether two values have the same JSON, whatever the order of their keys. */
export const sameJson = (a: unknown, b: unknown): boolean => JSON.stringify(a, inOrder) === JSON.stringify(b, inOrder);

/** The fields in which `after` differs, with undefined for one that it lacks. */
export function changesIn<T extends object>(before: T, after: T): T {
  const gone = Object.fromEntries(Object.keys(before).map((key) => [key, undefined]));
  return where({ ...gone, ...after }, (value, key) => !sameJson(value, before[key as keyof T]));
}

// Rounding removes the binary noise of the factor 100: 0.07 × 100 is 7.000000000000001.
export const toPercent = (fraction: number): number => Number((fraction * 100).toPrecision(10));
export const fromPercent = (percent: number): number => Number((percent / 100).toPrecision(14));

/** A figure that was worked out, cut to digits that a box can show and that change no result. */
export const tidy = (x: number): number => Number(x.toPrecision(10));

export const capitalised = (text: string): string => text.charAt(0).toUpperCase() + text.slice(1);

export const count = (n: number): string => n.toLocaleString("en");
export const counted = (n: number, noun: string): string => `${count(n)} ${noun}${n === 1 ? "" : "s"}`;

/** As in "A, B and C", or "A, B, C, D and 12 more". */
export function listed(items: string[], mostListed = 5): string {
  const cut = [...items.slice(0, mostListed - 1), `${count(items.length - mostListed + 1)} more`];
  return new Intl.ListFormat("en-GB").format(items.length > mostListed ? cut : items);
}

/** Reads 99, 0.99, 99% and 97,5 as confidence levels; anything outside (50%, 100%) is undefined. */
export function parseLevel(text: string): number | undefined {
  const number = parseNumber(text, "percent")?.value ?? 0;
  const level = text.includes("%") || number > 1 ? fromPercent(number) : number;
  return level > 0.5 && level < 1 ? level : undefined;
}

export const levelAdvice = "Type a level above 50% and below 100%, as 99, 0.99 or 99%.";

/** The level that the views show: the one chosen, else 99%, else the highest. */
export const levelOnShow = (levels: number[], chosen?: string): number | undefined =>
  [Number(chosen), 0.99, Math.max(...levels)].find((level) => levels.includes(level));
