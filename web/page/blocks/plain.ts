import { html, nothing } from "lit";
import { chartSvg } from "../chart/image.ts";
import { type Drawers, renderBlocks } from "./blocks.ts";
import { tableMarkup } from "./cells.ts";
import { noteMarkup } from "./note.ts";

/** Draws blocks as markup that needs no script: whole tables, charts as pictures, and nothing folded. */
export const plainDrawers: Drawers = {
  choosers: () => nothing,
  note: (note) => noteMarkup(note),
  table: (table) => html`<figure><h3>${table.title}</h3><div class="scroll">${tableMarkup(table)}</div></figure>`,
  chart: (chart) => {
    const source = `data:image/svg+xml,${encodeURIComponent(chartSvg(chart, undefined, { title: false }))}`;
    return html`<figure><h3>${chart.title}</h3><img src=${source} alt=${chart.description} /></figure>`;
  },
  details: (summary, blocks) =>
    html`<div class="aside stack"><h4>${summary}</h4>${renderBlocks(blocks, plainDrawers)}</div>`,
};
