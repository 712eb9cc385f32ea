import { html, nothing, type TemplateResult } from "lit";
import { repeat } from "lit/directives/repeat.js";
import type { Block, Chart, Chooser, KeyFigure, Section, Table } from "../../engine/types.ts";
import { cellContents } from "./cells.ts";
import { formula } from "./formula.ts";
import type { NoteParts } from "./note.ts";
import { type Marker, unmarked } from "./terms.ts";

/** The blocks that the page and the report draw differently. */
export interface Drawers {
  note(note: NoteParts): TemplateResult;
  table(table: Table): TemplateResult;
  chart(chart: Chart): TemplateResult;
  details(summary: string, blocks: Block[]): TemplateResult;
  choosers(): unknown;
}

/** Blocks are keyed within their kind, so that one keeps its focus or open fold when a note appears above it. */
export function renderBlocks(blocks: Block[], drawers: Drawers, mark: Marker = unmarked): TemplateResult {
  const placeOf = (block: Block, i: number) => blocks.slice(0, i).filter(({ kind }) => kind === block.kind).length;
  const key = (block: Block, i: number) => `${block.kind} ${placeOf(block, i)}`;
  const drawn = blocks.map((block) => renderBlock(block, drawers, mark));
  return html`${repeat(blocks, key, (_, i) => drawn[i])}`;
}

function renderBlock(block: Block, drawers: Drawers, mark: Marker): unknown {
  switch (block.kind) {
    case "headline":
      return html`<p class="headline">${mark(block.text)}</p>`;
    case "heading":
      return html`<h3 class="heading">${block.text}</h3>`;
    case "text":
      return html`<p>${mark(block.text)}</p>`;
    case "note":
      return drawers.note({ ...block, text: mark(block.text) });
    case "formula":
      return html`<div class="formula scroll" tabindex="0" role="group" aria-label="Formula">${formula(block.tex)}</div>`;
    case "details":
      return drawers.details(block.text, block.blocks);
    case "pane":
      return html`<div class="pane stack">
        <div class="title"><h3>${block.text}</h3>${block.verdicts?.map((cell) => html`<span>${cellContents(cell)}</span>`)}</div>
        ${renderBlocks(block.blocks, drawers, mark)}
      </div>`;
    case "row":
      return html`<div class="beside">${renderBlocks(block.blocks, drawers, mark)}</div>`;
    case "choosers":
      return drawers.choosers();
    case "figures":
      return html`<dl class="figures">${block.figures.map((figure) => keyFigure(figure, mark))}</dl>`;
    case "table":
      return drawers.table(block.table);
    case "chart":
      return drawers.chart(block.chart);
  }
}

function keyFigure({ label, value, details = [], tone }: KeyFigure, mark: Marker) {
  return html`<div data-tone=${tone ?? nothing}>
    <dt>${mark(label)}</dt>
    <dd class="amount">${value}</dd>
    ${details.map((detail) => html`<dd class="hint">${mark(detail)}</dd>`)}
  </div>`;
}

/** The blocks, and all those inside them. */
export function flattened(blocks: Block[]): Block[] {
  return blocks.flatMap((block) => ("blocks" in block ? [block, ...flattened(block.blocks)] : block));
}

/** The texts of a section's warnings, wherever they stand in it. */
export const warningsIn = ({ blocks }: Section): string[] =>
  flattened(blocks).flatMap((note) => (note.kind === "note" && note.tone && note.tone !== "good" ? note.text : []));

/** The option that a chooser is set to. If that stands for another, as "Recommended" does, the other one. */
export function chosenOption({ value, options }: Chooser) {
  const chosen = options.find((option) => option.value === value);
  return options.find((option) => option.value === chosen?.standsFor) ?? chosen;
}
