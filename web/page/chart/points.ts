/** The points that ECharts gets for each trace: those in view, thinned to the chart's width. */
import type { Plot, Trace, Viewpoint } from "./plot.ts";
import { stride, thin } from "./thin.ts";

type Point = (number | null)[];

export function pointsOf(plot: Plot, { zoom, hidden }: Viewpoint, width: number): Point[][] {
  const buckets = Math.max(50, Math.round(width / 2));
  // ECharts skips the segments of an area that are under two pixels long, which would part its neighbours.
  const edgeRows = Math.round(buckets * 0.7);
  const stacked = { above: new Map<number, number>(), below: new Map<number, number>() };
  return plot.traces.map((trace) => {
    if (hidden.has(trace.name)) return [];
    const { series, columns } = trace;
    if (series.type === "heatmap") return cells(plot, trace);
    const [xs, ys] = [plot.values(series.encode.x), plot.values(columns[0])];
    // A reference line has one unseen point, so that the axes reach it.
    if (series.markLine) return series.markLine.data.map(({ xAxis, yAxis }) => [xAxis ?? xs[0], yAxis ?? null]);

    const span = plot.span(series.encode.x, zoom);
    const even = (count: number) => stride(span, count).filter((row) => ys[row] !== null);
    if (columns.length === 2) {
      const upper = plot.values(columns[1]);
      return outline(even(edgeRows).map((row) => [xs[row], ys[row], upper[row]]));
    }
    if (series.stack) {
      return outline(even(edgeRows).map((row) => [xs[row], ...pile(stacked, row, ys[row] as number)]));
    }
    if (series.type === "scatter") {
      const lane = plot.lanes.indexOf(trace);
      return even(ys.length).map((row) => [xs[row], lane < 0 ? ys[row] : lane]);
    }
    const thins = plot.option.xAxis[0].type !== "category";
    const rows = thins ? thin(ys, span, buckets, plot.kept) : stride(span, ys.length);
    return rows.map((row) => [xs[row], ys[row]]);
  });
}

/**
 * The y axis of a chart with marks. It holds all of the first series and every mark, but the other lines may leave
 * it briefly: after a crash an ES can be several times the loss, and would flatten everything else.
 */
export function rangeOf(plot: Plot, points: Point[][]): { min: number; max: number } | undefined {
  let [min, max] = [Infinity, -Infinity];
  for (const [i, { series }] of plot.traces.entries()) {
    const ys = points[i].map(([, y]) => y).filter((y) => y !== null);
    if (series.yAxisIndex || ys.length === 0) continue;
    const sorted = Float64Array.from(ys).sort();
    const spikes = i === 0 || series.type === "scatter" ? 0 : Math.floor(sorted.length / 100);
    [min, max] = [Math.min(min, sorted[0]), Math.max(max, sorted[sorted.length - 1 - spikes])];
  }
  const margin = 0.04 * (max - min);
  return margin > 0 ? { min: min - margin, max: max + margin } : undefined;
}

function cells(plot: Plot, { columns }: Trace): Point[] {
  return columns.flatMap((column, x) => Array.from(plot.values(column), (value, y) => [x, y, value]));
}

/** The edges of a value laid on the earlier ones of its sign. ECharts stacks only along categories and dates. */
function pile(stacked: Record<"above" | "below", Map<number, number>>, row: number, value: number): Point {
  const tops = value < 0 ? stacked.below : stacked.above;
  const base = tops.get(row) ?? 0;
  tops.set(row, base + value);
  return [base, base + value];
}

/** A line out along one edge and back along the other, so that its area is the band between them. */
function outline(edges: Point[]): Point[] {
  return [...edges.map(([x, , upper]) => [x, upper]), ...edges.map(([x, lower]) => [x, lower]).reverse()];
}
