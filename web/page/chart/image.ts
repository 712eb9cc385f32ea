/** A chart as a file: in light colours, with its title and legend drawn in. */

import { printable } from "../../engine/text.ts";
import type { Chart } from "../../engine/types.ts";
import { palette } from "../styles/tokens.ts";
import { VarlabChart } from "./chart.ts";
import { glyph, glyphSize } from "./glyph.ts";
import { type ECharts, graphic, init } from "./library.ts";
import { fontFamily, optionFor } from "./option.ts";
import { Plot, type Trace } from "./plot.ts";

const usualWidth = 900;
const margin = 8;
const lineHeight = 20;

/** `element` is the chart on the page, whose zoom and legend the image follows. */
export function chartSvg(chart: Chart, element?: Element | null, { title = true, width = usualWidth } = {}): string {
  const echart = drawn(chart, element, { format: "svg", title, width });
  const svg = echart.renderToSVGString();
  echart.dispose();
  return printable(svg);
}

export function chartPng(chart: Chart, element?: Element | null): Promise<Blob> {
  const echart = drawn(chart, element, { format: "png", title: true, width: usualWidth });
  const canvas = echart.renderToCanvas({ pixelRatio: 2 });
  echart.dispose();
  return new Promise((resolve, reject) =>
    canvas.toBlob((blob) => (blob ? resolve(blob) : reject(new Error("The browser could not make the image.")))),
  );
}

type Picture = { format: "svg" | "png"; title: boolean; width: number };

function drawn(chart: Chart, element: unknown, { format, title, width }: Picture): ECharts {
  const plot = new Plot(chart);
  const viewpoint = element instanceof VarlabChart && element.hasUpdated ? element.viewpoint : plot.viewpoint();
  const traces = plot.legend.filter(({ name }) => !viewpoint.hidden.has(name));
  const { group, bottom } = heading(title ? chart.title : undefined, traces, width);
  const size = { width, height: bottom + plot.height, locale: "EN" };
  const echart =
    format === "svg"
      ? init(null, null, { ...size, renderer: "svg", ssr: true })
      : init(document.createElement("div"), null, size);
  const option = optionFor(plot, viewpoint, { scheme: "light", width, top: bottom });
  echart.setOption({ ...option, backgroundColor: palette.light.surface });
  echart.getZr().add(group);
  return echart;
}

function heading(title: string | undefined, traces: Trace[], width: number) {
  const group = new graphic.Group();
  let [x, y] = [margin, margin];
  if (title !== undefined) {
    group.add(label(title, 15, "bold").attr({ x, y }));
    y += lineHeight + 6;
  }
  for (const trace of traces) {
    const name = label(trace.name, 12, "normal");
    const length = glyphSize.width + 6 + name.getBoundingRect().width;
    if (x > margin && x + length > width - margin) [x, y] = [margin, y + lineHeight];
    const { path, ...style } = glyph(trace, "light");
    group.add(graphic.makePath(path, { style, x, y }, undefined as never));
    group.add(name.attr({ x: x + glyphSize.width + 6, y }));
    x += length + 16;
  }
  return { group, bottom: traces.length > 0 ? y + lineHeight : y };
}

function label(text: string, fontSize: number, fontWeight: "bold" | "normal") {
  const style = { text: text.replaceAll("\n", " "), fontSize, fontWeight, fontFamily, fill: palette.light.ink };
  return new graphic.Text({ style: { ...style, width: usualWidth - 48, overflow: "truncate" } });
}
