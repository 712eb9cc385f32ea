/** Completes the engine's option with what only the browser knows: theme, width and the reader's viewpoint. */
import type { ChartColumn } from "../../engine/types.ts";
import { palette } from "../styles/tokens.ts";
import { sliderFor, xAxisFor, yAxisFor } from "./axes.ts";
import { formatValue } from "./format.ts";
import type { Plot, Series, Trace, Viewpoint } from "./plot.ts";
import { cutPeaks, pointsOf, rangeOf } from "./points.ts";
import { paint, type Surface } from "./surface.ts";

export const fontFamily = "Inter, system-ui, Helvetica, Arial, sans-serif";

const rightMargin = 12;

export function optionFor(plot: Plot, viewpoint: Viewpoint, surface: Surface) {
  const option = JSON.parse(paint(JSON.stringify(plot.option), surface.scheme));
  const colours = palette[surface.scheme];
  const slider = plot.zooms && surface.top === undefined;
  const { points, range, peaks } = inView(plot, viewpoint, surface);
  const [yAxis, ...shadeAxes] = option.yAxis;
  const shift = Math.max(0, ...plot.traces.map((trace) => overhang(plot, trace, surface)));
  return {
    animation: false,
    useUTC: true,
    textStyle: { fontFamily },
    grid: {
      left: 2,
      right: rightMargin,
      top:
        (surface.top ?? 0) + (plot.isSketch || plot.traces.some(({ series }) => series.markLine?.label?.show) ? 22 : 6),
      bottom: slider ? 30 : plot.isHeatMap ? 44 : 4,
      outerBoundsMode: "same",
      outerBoundsContain: "all",
    },
    xAxis: { ...option.xAxis[0], ...xAxisFor(plot, surface) },
    yAxis: [{ ...yAxis, ...yAxisFor(plot, surface), ...range }, ...shadeAxes],
    dataZoom: plot.zooms
      ? [{ ...option.dataZoom[0], ...sliderFor(plot, viewpoint, surface.scheme), show: slider }]
      : [],
    visualMap: option.visualMap?.map((map: object) => ({ ...map, textStyle: { color: colours.muted } })),
    series: [
      ...plot.traces.map((trace, i) => ({
        ...option.series[i],
        ...finish(option.series[i], plot, surface),
        encode: undefined,
        stack: undefined,
        markLine: viewpoint.hidden.has(trace.name) ? undefined : rule(plot, trace, option.series[i], shift),
        data: points[i],
      })),
      ...(plot.isSketch ? shadeLabels(plot, viewpoint, surface) : []),
      ...peaks,
    ],
  };
}

const ruleText = ({ data }: Plot, { name, columns: [column] }: Trace) =>
  `${name} ${formatValue(data[column].values[0], data[column].format)}`;

/** About how many pixels the label to the right of an upright line would pass the chart's edge. */
function overhang(plot: Plot, trace: Trace, { width }: Surface): number {
  const { label, data: [{ xAxis }] = [{}] } = trace.series.markLine ?? {};
  if (!label?.show || label.align !== "left" || xAxis === undefined) return 0;
  const room = ((width - 60) * (plot.at(100) - xAxis)) / (plot.at(100) - plot.at(0));
  return 8 * ruleText(plot, trace).length - Math.max(0, room) - rightMargin;
}

/** A reference line. Left to itself, ECharts rounds it to two decimals, and draws 0.6% at 1%. */
function rule(plot: Plot, trace: Trace, { markLine, itemStyle }: Series, shift: number) {
  if (!markLine) return undefined;
  const label = {
    ...markLine.label,
    formatter: () => ruleText(plot, trace),
    color: itemStyle?.color,
    fontSize: 13,
    fontWeight: "bold",
    distance: 4,
    offset: [(markLine.label?.align === "left" ? 1 : -1) - shift, 0],
  };
  return { ...markLine, label, precision: -1, silent: true };
}

/** A sketch has no legend, so the name of a shaded part stands at its far end. */
function shadeLabels(plot: Plot, { zoom }: Viewpoint, { scheme }: Surface) {
  const shades = plot.traces.filter(({ series }) => series.yAxisIndex === 1);
  return shades.map(({ name, series }) => {
    const color = paint(series.itemStyle?.color ?? "var(--ink)", scheme);
    const label = { show: true, position: "left", distance: 4, color, formatter: () => name };
    return { type: "scatter", yAxisIndex: 1, symbolSize: 0, silent: true, label, data: [[plot.at(zoom[1]), 0.85]] };
  });
}

/** The pixels that a peak's label takes. */
const peakRoom = 80;

/** The points in view and the y axis that holds them, with an arrow and a value wherever that cuts a peak off. */
function inView(plot: Plot, viewpoint: Viewpoint, surface: Surface) {
  const points = pointsOf(plot, viewpoint, surface.width);
  const range = plot.hasMarks ? rangeOf(plot, points) : undefined;
  if (!range) return { points, peaks: [] };
  const [from, to] = viewpoint.zoom.map((percent) => plot.at(percent));
  const apart = ((to - from) * peakRoom) / surface.width;
  const { ink, surface: backgroundColor } = palette[surface.scheme];
  const data = cutPeaks(points, range.max, apart).map(({ x, y, trace }) => {
    const { series, columns } = plot.traces[trace];
    const text = formatValue(y, plot.data[columns[0]].format);
    return {
      value: [x, range.max],
      name: text,
      itemStyle: { color: paint(series.itemStyle?.color ?? ink, surface.scheme), opacity: 1 },
      label: { position: to - x < apart ? "left" : "right", formatter: () => text },
    };
  });
  const label = { show: true, color: ink, backgroundColor, padding: [1, 2], distance: 3 };
  const peaks = [{ id: "peaks", type: "scatter", symbol: "triangle", symbolSize: 10, silent: true, z: 5, label, data }];
  return { points, range, peaks };
}

/** What changes while the slider is dragged. */
export function refillFor(plot: Plot, viewpoint: Viewpoint, surface: Surface) {
  const { points, range, peaks } = inView(plot, viewpoint, surface);
  return { yAxis: [range ?? {}], series: [...points.map((data) => ({ data })), ...peaks] };
}

function finish(series: Series, plot: Plot, { scheme, width }: Surface) {
  const still = { silent: true, emphasis: { disabled: true }, progressive: 0 };
  if (series.type === "scatter") return { ...still, large: true, largeThreshold: 1, z: 4 };
  if (series.type !== "heatmap") return { ...still, z: series.areaStyle ? 1 : series.id?.startsWith("front") ? 3 : 2 };
  const { ink, surface } = palette[scheme];
  const label = {
    show: plot.xs.length <= 30 && plot.data.length - 1 <= Math.min(14, width / 70),
    color: ink,
    backgroundColor: `${surface}cc`,
    padding: [2, 3],
    borderRadius: 3,
    formatter: ({ value }: { value: number[] }) => cellLabel(value[2], plot.data[1].format),
  };
  return { ...still, label, itemStyle: { borderColor: surface, borderWidth: plot.xs.length > 60 ? 0 : 1 } };
}

function cellLabel(value: number, format: ChartColumn["format"]): string {
  return format === "number" && Math.abs(value) >= 0.005
    ? value.toFixed(2).replace("-", "−")
    : formatValue(value, format);
}
