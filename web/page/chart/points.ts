/** The points that ECharts gets for each trace: those in view, thinned to the chart's width. */
import type { Plot, Trace, Viewpoint } from "./plot.ts";
import { corners, isGap, type Span, stride, thin } from "./thin.ts";

type Point = number[];

/** ECharts leaves a gap for NaN, but not for an infinity. */
const orGap = (value: number) => (isGap(value) ? Number.NaN : value);

export function pointsOf(plot: Plot, { zoom, hidden }: Viewpoint, width: number): Point[][] {
  const buckets = Math.max(50, Math.round(width / 2));
  // ECharts skips the segments of an area that are under two pixels long, which would part its neighbours.
  const edgeRows = Math.round(buckets * 0.7);
  const stacked = { above: new Map<number, number>(), below: new Map<number, number>() };
  return plot.traces.map((trace) => {
    if (hidden.has(trace.name)) return [];
    const { series, columns } = trace;
    if (series.type === "heatmap") {
      return columns.flatMap((column, x) => Array.from(plot.values(column), (value, y) => [x, y, orGap(value)]));
    }
    const [xs, ys] = [plot.values(series.encode.x), plot.values(columns[0])];
    // A reference line has one unseen point, so that the axes reach it.
    if (series.markLine) return series.markLine.data.map(({ xAxis, yAxis }) => [xAxis ?? xs[0], yAxis ?? Number.NaN]);

    const span = plot.span(series.encode.x, zoom);
    const even = (count: number) => stride(span, count).filter((row) => !isGap(ys[row]));
    if (columns.length === 2) {
      const upper = plot.values(columns[1]);
      return outline(even(edgeRows).map((row) => [xs[row], ys[row], orGap(upper[row])]));
    }
    if (series.stack) return outline(even(edgeRows).map((row) => [xs[row], ...pile(stacked, row, ys[row])]));
    if (series.type === "scatter") {
      const lane = plot.lanes.indexOf(trace);
      return even(ys.length).map((row) => [xs[row], lane < 0 ? ys[row] : lane]);
    }
    return rowsOf(plot, trace, span, buckets).map((row) => [xs[row], orGap(ys[row])]);
  });
}

function rowsOf(plot: Plot, { series, columns }: Trace, span: Span, buckets: number): number[] {
  const ys = plot.values(columns[0]);
  if (plot.option.xAxis[0].type === "category") return stride(span, ys.length);
  const steps = series.step ? corners(ys, span) : undefined;
  return steps && steps.length <= 8 * buckets ? steps : thin(ys, span, buckets, plot.kept);
}

/**
 * The y axis of a chart with marks. It holds all of the first series and every mark, but a brief spike of another
 * line may leave it: after a crash an ES can be several times the loss, and would flatten everything else.
 */
export function rangeOf(plot: Plot, points: Point[][]): { min: number; max: number } | undefined {
  let [min, usual, peak] = [Infinity, -Infinity, -Infinity];
  for (const [i, { series }] of plot.traces.entries()) {
    const ys = Float64Array.from(points[i].map(([, y]) => y).filter(Number.isFinite)).sort();
    if (series.yAxisIndex || ys.length === 0) continue;
    const top = ys.length - 1;
    const spikes = i === 0 || series.type === "scatter" ? 0 : Math.floor(top / 100);
    [min, usual, peak] = [Math.min(min, ys[0]), Math.max(usual, ys[top - spikes]), Math.max(peak, ys[top])];
  }
  const max = peak - usual > (usual - min) / 3 ? usual : peak;
  const margin = 0.04 * (max - min);
  return margin > 0 ? { min: min - margin, max: max + margin } : undefined;
}

/** The edges of a value laid on the earlier ones of its sign. ECharts stacks only along categories and dates. */
function pile(stacked: Record<"above" | "below", Map<number, number>>, row: number, value: number): number[] {
  const tops = value < 0 ? stacked.below : stacked.above;
  const base = tops.get(row) ?? 0;
  tops.set(row, base + value);
  return [base, base + value];
}

/** A line out along one edge and back along the other, so that its area is the band between them. */
function outline(edges: number[][]): number[][] {
  return [...edges.map(([x, , upper]) => [x, upper]), ...edges.map(([x, lower]) => [x, lower]).reverse()];
}

/** The peaks that rise above `top`. Of those less than `apart` from each other on the x axis, the highest stands for all. */
export function cutPeaks(points: Point[][], top: number, apart: number) {
  const above = points.flatMap((line, trace) => line.flatMap(([x, y]) => (y > top ? [{ x, y, trace }] : [])));
  const peaks: typeof above = [];
  for (const peak of above.sort((a, b) => b.y - a.y)) {
    if (peaks.every(({ x }) => Math.abs(x - peak.x) >= apart)) peaks.push(peak);
  }
  return peaks;
}
