/** A chart from the engine, taken apart once for drawing, legends and tooltips. */
import type { Chart, ChartColumn } from "../../engine/types.ts";
import { isGap, type Span, search, type Values } from "./thin.ts";

/** What we read of the option that internal/render/chart writes. */
export interface Option {
  xAxis: { type: "time" | "value" | "category" }[];
  yAxis: { type: "value" | "category"; name?: string; show?: boolean }[];
  series: Series[] | null;
  legend: { selected?: Record<string, boolean> };
  dataZoom?: object[];
  visualMap?: object[];
}

export interface Series {
  id?: string;
  name: string;
  type: "line" | "scatter" | "bar" | "heatmap";
  encode: { x: number; y: number | number[] };
  itemStyle?: { color: string; opacity: number };
  lineStyle?: { type: string };
  areaStyle?: { opacity: number };
  markLine?: { data: { xAxis?: number; yAxis?: number }[]; label?: { show: boolean; align: "left" | "right" } };
  stack?: string;
  step?: string;
  symbol?: string;
  yAxisIndex?: number;
}

export interface Trace {
  series: Series;
  name: string;
  /** The indices of its columns: one, the two edges of a band, or those of a heat map. */
  columns: number[];
}

/** The part of a time line in view, in percent. */
export type Zoom = readonly [start: number, end: number];
export const wholeZoom: Zoom = [0, 100];

/** What the reader has chosen to see. `hidden` holds names of traces. */
export interface Viewpoint {
  zoom: Zoom;
  hidden: ReadonlySet<string>;
}

/** The one entry of a legend that stands for all its rivals. */
export const rivalsName = "Other models";

export const isRival = ({ series }: Trace) => series.id?.startsWith("rival") === true;

export class Plot {
  readonly option: Option;
  readonly data: ChartColumn[];
  readonly traces: Trace[];
  /** Column 0 as places on the x axis. */
  readonly xs: Values;
  /** Marks the rows that thinning must keep. */
  readonly kept: Uint8Array;

  constructor(readonly chart: Chart) {
    this.option = chart.option as unknown as Option;
    this.data = chart.data;
    this.traces = (this.option.series ?? []).map((series) => {
      const columns = [series.encode.y].flat();
      const { name } = chart.data[columns[0]];
      return { series, columns, name: columns.length === 2 ? name.replace(/, lower$/, "") : name };
    });
    const [{ values: xs }, dated] = [chart.data[0], this.option.xAxis[0].type === "time"];
    this.xs = Array.isArray(xs) ? Float64Array.from(xs, (label, row) => (dated ? Date.parse(label) : row)) : xs;
    this.kept = new Uint8Array(this.xs.length);
    for (const values of chart.data.flatMap(({ keep }, column) => (keep ? [this.values(column)] : []))) {
      for (let row = 0; row < values.length; row++) if (!isGap(values[row])) this.kept[row] = 1;
    }
  }

  get zooms(): boolean {
    return this.option.dataZoom !== undefined && this.xs.length > 1;
  }

  /** The narrowest zoom, in percent: about five rows. */
  get leastZoom(): number {
    return Math.min(100, 500 / this.xs.length);
  }

  /** Whether it sets marks, such as violations, on a time line. */
  get hasMarks(): boolean {
    return this.zooms && this.lanes.length === 0 && this.data.some(({ keep }) => keep);
  }

  get isHeatMap(): boolean {
    return this.option.visualMap !== undefined;
  }

  /** A shape without a y axis or a legend, which its own labels explain. */
  get isSketch(): boolean {
    return this.option.yAxis[0].show === false;
  }

  /** The traces that have a lane each, in a chart of strips. */
  get lanes(): Trace[] {
    const laned = this.option.yAxis[0].type === "category";
    return laned ? this.traces.filter(({ series }) => series.type === "scatter") : [];
  }

  /** The traces that a legend lists. */
  get legend(): Trace[] {
    const { lanes } = this;
    const named = this.isHeatMap || this.isSketch ? [] : this.traces.filter((trace) => !lanes.includes(trace));
    return this.traces.length > 1 ? named : [];
  }

  get height(): number {
    if (this.chart.height) return this.chart.height;
    if (this.isHeatMap) return 150 + Math.max(15 * this.xs.length, Math.min(410, 36 * this.xs.length));
    if (this.lanes.length > 0) return 84 + 26 * this.lanes.length;
    return this.hasMarks ? 400 : this.zooms ? 340 : 300;
  }

  /** How the chart opens, with the reader's own choices in the legend over the engine's. */
  viewpoint(zoom = wholeZoom, chosen = new Map<string, boolean>()): Viewpoint {
    const { selected = {} } = this.option.legend;
    const isOff = (trace: Trace) =>
      (isRival(trace) && !chosen.get(rivalsName)) || (chosen.get(trace.name) ?? selected[trace.series.name]) === false;
    const off = this.legend.filter(isOff);
    return { zoom, hidden: new Set(off.map(({ name }) => name)) };
  }

  values(column: number): Values {
    return column === 0 ? this.xs : (this.data[column].values as Values);
  }

  /** The place on a time line at so many percent of its length. */
  at(percent: number): number {
    const [first, last] = [this.xs[0], this.xs[this.xs.length - 1]];
    return first + ((last - first) * percent) / 100;
  }

  /** The rows of an x column that are in view. */
  span(x: number, [start, end]: Zoom): Span {
    if (!this.zooms || x !== 0) return { first: 0, end: this.values(x).length };
    return this.between(this.at(start), this.at(end));
  }

  /** The rows between two places on a time line, and one beyond each. */
  between(from: number, to: number): Span {
    return { first: Math.max(0, search(this.xs, from) - 1), end: Math.min(this.xs.length, search(this.xs, to) + 1) };
  }
}
