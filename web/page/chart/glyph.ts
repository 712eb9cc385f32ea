import type { Scheme } from "../styles/tokens.ts";
import type { Series, Trace } from "./plot.ts";
import { paint } from "./surface.ts";

export const glyphSize = { width: 18, height: 12 };

/** The sample of a trace in a legend: an SVG path to fill, so that the page and the images draw the same. */
export function glyph({ series }: Trace, scheme: Scheme): { path: string; fill: string; opacity: number } {
  const fill = paint(series.itemStyle?.color ?? "var(--ink)", scheme);
  const opacity = series.areaStyle ? Math.max(0.3, series.areaStyle.opacity) : (series.itemStyle?.opacity ?? 1);
  return { path: pathOf(series), fill, opacity };
}

function pathOf({ type, areaStyle, symbol, lineStyle }: Series): string {
  if (type === "bar" || areaStyle) return "M2 1h14v10H2z";
  if (symbol === "triangle") return "M9 1l5 10H4z";
  if (type === "scatter") return "M5 6a4 4 0 0 0 8 0a4 4 0 0 0-8 0z";
  return lineStyle?.type === "dashed" ? "M0 5h7v2.5H0zM11 5h7v2.5h-7z" : "M0 5h18v2.5H0z";
}
