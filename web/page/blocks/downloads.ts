import { css, html } from "lit";
import { messageOf } from "../../engine/errors.ts";
import type { Chart, Table } from "../../engine/section.ts";
import { type Offer, offerFile } from "../export/offer.ts";
import type { Panel } from "../panel.ts";
import type { Lab } from "../state/lab.ts";

export type Download = [label: string, make: () => Promise<Offer>];

const textFormats = [
  { label: "CSV", format: "csv", ending: "csv", type: "text/csv" },
  { label: "LaTeX", format: "latex", ending: "tex", type: "application/x-tex" },
  { label: "Markdown", format: "markdown", ending: "md", type: "text/markdown" },
];

/** A table, or the data of a chart, in each text format. The engine writes them from what is on screen. */
export function textDownloads(
  lab: Lab,
  id: string,
  source: { table: Table } | { chart: Pick<Chart, "title" | "data"> },
) {
  return textFormats.map(
    ({ label, format, ending, type }): Download => [
      label,
      async () => {
        const { text } = await lab.ask<{ text: string }>(
          { view: "export", format, ...source },
          { files: [], settings: {} },
        );
        return { name: `${id}.${ending}`, type, data: text };
      },
    ],
  );
}

export function downloadButtons(host: Panel, title: string, downloads: Download[]) {
  const save = async (make: Download[1]) => {
    try {
      offerFile(host, await make());
    } catch (error) {
      host.lab.tell(`“${title}” could not be saved. ${messageOf(error)}`, "bad");
    }
  };
  return downloads.map(
    ([label, make]) =>
      html`<button class="quiet" aria-label="${label}: save ${title}" @click=${() => save(make)}>${label}</button>`,
  );
}

/** The title of a table or chart, with its quiet row of tools. */
export const captionStyles = css`
  .stack { gap: 4px; }
  .row.ends { gap: 0 16px; }
  .tools { display: flex; flex-wrap: wrap; margin: 0 -6px; font-size: 0.92em; }
  .tools button.quiet:not(:hover, :focus-visible, [aria-expanded="true"]) { color: var(--muted); }
`;
