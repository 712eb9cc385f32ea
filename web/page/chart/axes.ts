/** The axes of a chart, and the slider that zooms a time line. */
import type { ChartColumn } from "../../engine/types.ts";
import { palette, type Scheme } from "../styles/tokens.ts";
import { formatTick, formatValue } from "./format.ts";
import type { Plot, Viewpoint } from "./plot.ts";
import type { Surface } from "./surface.ts";

function axisLook(scheme: Scheme, label: object, gridLines: boolean) {
  const { muted, line, edge } = palette[scheme];
  return {
    axisLabel: { color: muted, hideOverlap: true, ...label },
    axisLine: { show: !gridLines, onZero: false, lineStyle: { color: edge } },
    axisTick: { show: !gridLines },
    splitLine: { show: gridLines, showMaxLine: !("showMaxLabel" in label), lineStyle: { color: line } },
    nameLocation: "middle",
    nameTextStyle: { color: muted },
  };
}

/** Categories go by index, as two may share a name; a function prints them, since a string would be a template. */
function categories(labels: string[], scheme: Scheme, label: object) {
  const formatter = (index: string) => labels[Number(index)];
  const look = axisLook(scheme, { formatter, overflow: "truncate", ...label }, false);
  return { ...look, data: labels.map((_, index) => String(index)) };
}

/** For an axis that ends where its data does, rather than on a round number. */
const unlabelledEnds = { showMinLabel: false, showMaxLabel: false };

export function xAxisFor(plot: Plot, { scheme, width }: Surface) {
  const { name, format, values } = plot.data[0];
  const { type } = plot.option.xAxis[0];
  if (type === "category") {
    const labels = plot.isHeatMap ? plot.data.slice(1).map((column) => column.name) : (values as string[]);
    const fits = labels.every((label) => 7 * label.length < (width - 80) / labels.length);
    return categories(labels, scheme, fits ? { interval: 0 } : { rotate: 40, width: 110 });
  }
  const range = plot.zooms ? { min: plot.at(0), max: plot.at(100), boundaryGap: false } : {};
  const splitNumber = Math.max(3, Math.round(width / 130));
  if (type === "time") {
    const formatter = { year: "{yyyy}", month: "{MMM} {yyyy}", day: "{d} {MMM}", hour: "", minute: "" };
    return { ...axisLook(scheme, { formatter }, false), ...range, splitNumber };
  }
  const label = { ...ticks(format, plot.isSketch ? Infinity : width), ...(plot.zooms && unlabelledEnds) };
  const minInterval = format === "integer" || plot.zooms ? 1 : 0;
  if (plot.isSketch) {
    const look = axisLook(scheme, { ...label, ...unlabelledEnds }, false);
    return { ...look, min: "dataMin", max: "dataMax", splitNumber: splitNumber + 1, name, nameGap: 24 };
  }
  return { ...axisLook(scheme, label, false), ...range, splitNumber, minInterval, name, nameGap: 26 };
}

export function yAxisFor(plot: Plot, { scheme, width }: Surface) {
  if (plot.option.yAxis[0].type === "category") {
    const labels = plot.isHeatMap ? (plot.data[0].values as string[]) : plot.lanes.map(({ name }) => name);
    return { ...categories(labels, scheme, { width: Math.min(180, width / 4), interval: 0 }), name: "" };
  }
  if (plot.isSketch) return { name: "", max: "dataMax" };
  const measured = plot.traces.find(({ series }) => !series.yAxisIndex && series.markLine?.data[0].xAxis === undefined);
  const format = measured && plot.data[measured.columns[0]].format;
  const label = { ...ticks(format, width), ...(plot.hasMarks && unlabelledEnds) };
  return { ...axisLook(scheme, label, true), minInterval: format === "integer" ? 1 : 0, nameGap: 12 };
}

function ticks(format: ChartColumn["format"], width: number) {
  return { formatter: (value: number) => formatTick(value, format, width < 500) };
}

export function sliderFor(plot: Plot, { zoom: [start, end] }: Viewpoint, scheme: Scheme) {
  const { accent, line, surface, muted, ground } = palette[scheme];
  const dated = plot.option.xAxis[0].type === "time";
  const handleStyle = { color: surface, borderColor: accent };
  return {
    start,
    end,
    minSpan: plot.leastZoom,
    height: 14,
    bottom: 8,
    showDataShadow: false,
    brushSelect: false,
    backgroundColor: ground,
    borderColor: line,
    fillerColor: `${accent}1f`,
    handleSize: "130%",
    handleStyle,
    emphasis: { handleStyle },
    textStyle: { color: muted },
    labelFormatter: (x: number) => (dated ? new Date(x).toISOString().slice(0, 10) : formatValue(x, "integer")),
  };
}
