import type { ChartColumn } from "../../engine/types.ts";
import { isGap } from "./thin.ts";

type Format = ChartColumn["format"];

const formats = new Map<string, Intl.NumberFormat>();

function print(value: number, options: Intl.NumberFormatOptions): string {
  const key = JSON.stringify(options);
  const format = formats.get(key) ?? new Intl.NumberFormat("en-US", options);
  formats.set(key, format);
  return format.format(value + 0).replaceAll("-", "−");
}

const decimals = (count: number) => ({ minimumFractionDigits: count, maximumFractionDigits: count });

function plain(value: number, digits: number): string {
  const tiny = value !== 0 && Math.abs(value) < 1e-4;
  return print(value, { maximumSignificantDigits: digits, notation: tiny ? "scientific" : "standard" }).toLowerCase();
}

/** A value of a chart's column, for a tooltip or a table. A gap is empty. */
export function formatValue(value: number | string | undefined, format: Format): string {
  if (typeof value !== "number") return value ?? "";
  if (isGap(value)) return "";
  const size = Math.abs(value);
  if (format === "percent")
    return `${size > 0 && size < 0.001 ? plain(100 * value, 2) : print(100 * value, decimals(2))}%`;
  if (format === "integer" || size >= 1000) return print(value, decimals(0));
  return format === "money" && size >= 1 ? print(value, decimals(2)) : plain(value, 4);
}

/** A tick of an axis, which is round already. Millions are shortened, and on a narrow chart so are tens of thousands. */
export function formatTick(value: number, format: Format, narrow = false): string {
  if (format === "percent") return `${plain(100 * value, 6)}%`;
  return Math.abs(value) >= (narrow ? 1e4 : 1e6)
    ? print(value, { notation: "compact", maximumSignificantDigits: 6 })
    : plain(value, 6);
}
