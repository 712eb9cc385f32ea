/** The row under the pointer or the keyboard, and what a tooltip says of it. */
import { formatValue } from "./format.ts";
import type { ECharts } from "./library.ts";
import type { Plot, Trace, Viewpoint } from "./plot.ts";
import { isGap } from "./thin.ts";

/** A row of the x column `x`. In a heat map, `x` is the column of the cell. */
export interface Cursor {
  x: number;
  row: number;
}

export interface Readout {
  title: string;
  lines: { name: string; text: string; trace?: Trace }[];
}

/** Several days share a pixel, so the cursor snaps to a violation that is within this many pixels. */
const snapPixels = 7;
const mostLines = 14;

export function cursorAt(plot: Plot, echart: ECharts, view: Viewpoint, pixel: number[]): Cursor | undefined {
  if (!echart.containPixel("grid", pixel)) return undefined;
  const [x, y] = echart.convertFromPixel("grid", pixel);
  if (plot.isHeatMap) return plot.data[x + 1] && { x: x + 1, row: y };
  if (plot.option.xAxis[0].type === "category") return { x: 0, row: Math.min(x, plot.xs.length - 1) };

  const [xNext, yNext] = echart.convertFromPixel("grid", [pixel[0] + 100, pixel[1] + 100]);
  const [xScale, yScale] = [100 / (xNext - x), plot.lanes.length > 0 ? 0 : 100 / (yNext - y)];
  const reach = snapPixels / xScale;
  const near = plot.between(x - reach, x + reach);
  let [nearest, least]: [Cursor | undefined, number] = [undefined, Infinity];
  for (const { series, columns, name } of plot.traces) {
    if (series.markLine || view.hidden.has(name)) continue;
    const [xs, ys] = [plot.values(series.encode.x), plot.values(columns[0])];
    const { first, end } = plot.zooms ? near : plot.span(series.encode.x, view.zoom);
    const bonus = plot.data[columns[0]].keep ? snapPixels : 0;
    // Along a time line only the day counts, except for marks; elsewhere the nearest point does.
    const weight = plot.zooms && !bonus ? 0 : yScale;
    for (let row = first; row < end; row++) {
      if (isGap(ys[row])) continue;
      const distance = Math.hypot((xs[row] - x) * xScale, (ys[row] - y) * weight) - bonus;
      if (distance < least) [nearest, least] = [{ x: series.encode.x, row }, distance];
    }
  }
  return nearest;
}

/** Whether a cursor points at the same thing in two plots, as it does before and after the intervals arrive. */
export function samePlace({ x, row }: Cursor, before: Plot, after: Plot): boolean {
  const [was, is] = [before.data[x], after.data.at(x)];
  return was.name === is?.name && Object.is(was.values[row], is.values[row]);
}

/** Where a cursor lies, in pixels from the left. */
export function cursorLeft(plot: Plot, echart: ECharts, { x, row }: Cursor): number {
  return echart.convertToPixel({ xAxisIndex: 0 }, plot.isHeatMap ? x - 1 : plot.values(x)[row]);
}

export function readout(plot: Plot, { hidden }: Viewpoint, { x, row }: Cursor): Readout {
  const text = (column: number, at = row) => formatValue(plot.data[column].values[at], plot.data[column].format);
  if (plot.isHeatMap) return { title: text(0), lines: [{ name: plot.data[x].name, text: text(x) }] };

  // The columns that share an x column follow it, up to the next one.
  const end = Math.min(plot.data.length, ...plot.traces.map(({ series }) => series.encode.x).filter((at) => at > x));
  const lines: Readout["lines"] = [];
  for (let column = x + 1; column < end; column++) {
    const trace = plot.traces.find(({ columns }) => columns.includes(column));
    const shown = text(column, trace?.series.markLine ? 0 : row);
    const isShade = trace?.series.yAxisIndex === 1 && trace.series.type === "line";
    if (shown === "" || (trace && hidden.has(trace.name)) || (isShade && shown === "0")) continue;
    lines.push({ name: plot.data[column].name, text: isShade ? "" : shown, trace });
  }
  if (lines.length > mostLines) lines.splice(mostLines, Infinity, { name: "More in the table", text: "" });
  const named = plot.option.xAxis[0].type === "value";
  return { title: named ? `${plot.data[x].name} ${text(x)}` : text(x), lines };
}

/** The row that a key moves to, if it is one that moves. With Shift the arrows go from mark to mark. */
export function rowAfterKey(plot: Plot, row: number, { key, shiftKey }: KeyboardEvent): number | undefined {
  const last = plot.xs.length - 1;
  const page = Math.max(1, Math.round(last / 20));
  const steps: Record<string, number | undefined> = {
    ArrowLeft: -1,
    ArrowDown: -1,
    ArrowRight: 1,
    ArrowUp: 1,
    PageDown: -page,
    PageUp: page,
    Home: -last,
    End: last,
  };
  const step = steps[key];
  if (step === undefined) return undefined;
  if (!shiftKey) return Math.max(0, Math.min(last, row + step));
  const mark = step > 0 ? plot.kept.indexOf(1, row + 1) : plot.kept.subarray(0, row).lastIndexOf(1);
  return mark < 0 ? row : mark;
}
