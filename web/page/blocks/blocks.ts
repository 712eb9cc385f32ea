import { html, nothing, type TemplateResult } from "lit";
import { unsafeHTML } from "lit/directives/unsafe-html.js";
import type { Block, Chart, Table } from "../../engine/section.ts";

/** The blocks that the page and the report draw differently. */
export interface Drawers {
  table(table: Table): TemplateResult;
  chart(chart: Chart): TemplateResult;
  details(summary: string, blocks: Block[]): TemplateResult;
}

export function renderBlocks(blocks: Block[], drawers: Drawers): TemplateResult[] {
  return blocks.map((block) => renderBlock(block, drawers));
}

function renderBlock(block: Block, drawers: Drawers): TemplateResult {
  switch (block.kind) {
    case "headline":
      return html`<p class="headline">${block.text}</p>`;
    case "heading":
      return html`<h3 class="heading">${block.text}</h3>`;
    case "text":
      return html`<p>${block.text}</p>`;
    case "note":
      return html`<p class="note" data-tone=${block.tone ?? nothing}>${block.text}</p>`;
    case "formula":
      // The only markup that is not escaped. It holds no text of the user's.
      return html`<div class="formula scroll" tabindex="0" role="group"
        aria-label="Formula">${unsafeHTML(block.mathml)}</div>`;
    case "details":
      return drawers.details(block.text, block.blocks);
    case "table":
      return drawers.table(block.table);
    case "chart":
      return drawers.chart(block.chart);
  }
}
