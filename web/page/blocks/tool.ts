import type { Block, Chart, Section, Table } from "../../engine/types.ts";
import type { Panel } from "../panel.ts";
import type { Inputs } from "../state/inputs.ts";

export type ExhibitBlock = Extract<Block, { kind: "table" | "chart" }>;

export const isExhibit = (block: Block): block is ExhibitBlock => block.kind === "table" || block.kind === "chart";
export const shownIn = (block: ExhibitBlock): Table | Chart => (block.kind === "table" ? block.table : block.chart);

/** The answer that a table or chart is part of. */
export interface Origin {
  view: string;
  section: Section;
  /** What it was computed from. Unset while it is incomplete or about to be replaced. */
  basis?: Inputs;
}

/** The element of the table or chart that a tool works on. */
export interface Subject extends Panel {
  block: ExhibitBlock;
  origin?: Origin;
}

/** An entry of the menu beside a title. */
export interface Tool {
  label: string;
  /** It may return a word or two on the outcome, such as "Copied". */
  run(): string | undefined | Promise<string | undefined>;
}
