import { html } from "lit";
import { messageOf } from "../../engine/errors.ts";
import type { ChartColumn } from "../../engine/types.ts";
import { chartPng, chartSvg } from "../chart/image.ts";
import { copyTable } from "../export/copy.ts";
import { type Offer, offerFile } from "../export/offer.ts";
import type { Panel } from "../panel.ts";
import { type Subject, shownIn, type Tool } from "./tool.ts";

export type Download = [label: string, make: () => Promise<Offer>];

/** Buttons for files that belong to no one table or chart. */
export function downloadButtons(host: Panel, title: string, files: Download[]) {
  const save = async (make: Download[1]) => {
    try {
      offerFile(host, await make());
    } catch (error) {
      host.lab.tell(`“${title}” could not be saved. ${messageOf(error)}`, "bad");
    }
  };
  return files.map(
    ([label, make]) =>
      html`<button class="quiet" aria-label="${label}: save ${title}" @click=${() => save(make)}>${label}</button>`,
  );
}

const textFormats = [
  { label: "CSV", format: "csv", ending: "csv", type: "text/csv" },
  { label: "LaTeX", format: "latex", ending: "tex", type: "application/x-tex" },
  { label: "Markdown", format: "markdown", ending: "md", type: "text/markdown" },
];

const asJson = (column: ChartColumn) => ({ ...column, values: [...column.values] });

/** A table to the clipboard, a chart as a picture, and the figures of either as text, which the engine writes. */
export function downloads(exhibit: Subject): Tool[] {
  const { lab, block } = exhibit;
  const save = (label: string, ending: string, type: string, make: () => Promise<Offer["data"]>): Tool => ({
    label,
    run: async () => void offerFile(exhibit, { name: `${shownIn(block).id}.${ending}`, type, data: await make() }),
  });
  const texts = (what: string, source: () => object) =>
    textFormats.map(({ label, format, ending, type }) =>
      save(`${what} ${label}`, ending, type, async () => {
        const question = { view: "export", format, ...source() };
        return (await lab.ask<{ text: string }>(question, { files: [], settings: {} })).text;
      }),
    );
  if (block.kind === "table") {
    const { table } = block;
    return [{ label: "Copy for Word or Excel", run: () => copyTable(table) }, ...texts("Save as", () => ({ table }))];
  }
  const { chart } = block;
  const drawing = () => exhibit.renderRoot.querySelector("varlab-chart");
  return [
    save("Save as PNG", "png", "image/png", () => chartPng(chart, drawing())),
    save("Save as SVG", "svg", "image/svg+xml", async () => chartSvg(chart, drawing())),
    ...texts("Save its data as", () => ({ chart: { title: chart.title, data: chart.data.map(asJson) } })),
  ];
}
