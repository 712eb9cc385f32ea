import { type Plot, wholeZoom, type Zoom } from "./plot.ts";

/** What the reader has done to a chart. It outlasts the chart, which each change of a setting draws anew. */
export class ChartMemory {
  /** The choices in the legend, by name. */
  chosen = new Map<string, boolean>();

  /** The zoom as days, since a new window moves the start of the axis. An end that was not zoomed is open. */
  private days = [-Infinity, Infinity];

  keep(plot: Plot, [start, end]: Zoom): void {
    this.days = [start > 0 ? plot.at(start) : -Infinity, end < 100 ? plot.at(end) : Infinity];
  }

  /** The zoom that shows those days, or everything if too little lies between them. */
  zoomOf(plot: Plot): Zoom {
    const [first, last] = [plot.at(0), plot.at(100)];
    const [start, end] = this.days.map((x) => Math.max(0, Math.min(100, (100 * (x - first)) / (last - first))));
    return plot.zooms && end - start >= plot.leastZoom / 2 ? [start, end] : wholeZoom;
  }
}

const memories = new WeakMap<object, WeakMap<object, Map<string, ChartMemory>>>();

/** The memory of the chart with this id, in one calculator and for as long as it shows the same files. */
export function memoryOf(calculator: object, files: object, id: string): ChartMemory {
  const byFiles = memories.get(calculator) ?? new WeakMap<object, Map<string, ChartMemory>>();
  const byId = byFiles.get(files) ?? new Map<string, ChartMemory>();
  const memory = byId.get(id) ?? new ChartMemory();
  memories.set(calculator, byFiles.set(files, byId.set(id, memory)));
  return memory;
}
