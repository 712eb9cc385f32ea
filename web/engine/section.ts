// Generated from the Go types by "go test ./internal/typescript -update". Do not edit.
// biome-ignore-all format: generated
import type { Choice, Figure } from "./schema.ts";

/** A Section is the answer of most views. Every string is plain text, except the TeX of a formula. */
export interface Section {
  title: string;
  choosers?: Chooser[];
  blocks: Block[];
  /** `pending` has the labels of the models still being computed, in a partial answer. */
  pending?: string[];
  /** `fuller` holds the keys to set in the question for a fuller answer, which is slower to come. */
  fuller?: Record<string, string>;
}

/**
 * A Term is an entry of the glossary. The page marks its names wherever they
 * stand, and a report lists the terms that it uses.
 */
export interface Term {
  /** `names` are the term and its other spellings. One that begins in lower case also matches with a capital. */
  names: string[];
  text: string;
}

/** Methods tell how the figures of a view were made, for the methods section of a report. */
export interface Methods {
  /** `data` and `design` are sentences, each of which can stand alone: on what was analysed, and on how it was forecast. */
  data: string[];
  design: string[];
  /** `notes` tell how the files were read and what was assumed. */
  notes: string[];
  models: Method[];
  tests: Method[];
  /** `references` are the works that the text cites, in full. */
  references: string[];
}

/** A Chooser is a select on the page. A new choice asks the same view again with question[key] = value. */
export interface Chooser {
  key: string;
  label: string;
  value: string;
  options: ChooserOption[];
  /** `several` makes it a set of check boxes, whose value is those ticked, joined by commas. */
  several?: boolean;
  /** `chart` is the ID of the one chart that it changes, beside whose title it stands. */
  chart?: string;
}

/**
 * A Block has the fields that its Kind calls for. A formula is TeX made of fixed
 * symbols and numbers, never of users' text. Details are blocks that the reader can unfold.
 */
export type Block =
  | { kind: "headline" | "heading" | "text"; text: string }
  | { kind: "note"; text: string; tone?: Tone; setting?: string; choices?: Choice[] }
  | { kind: "formula"; tex: string }
  | { kind: "details"; text: string; blocks: Block[] }
  | { kind: "pane"; text: string; verdicts?: Cell[]; blocks: Block[] }
  | { kind: "row"; blocks: Block[] }
  | { kind: "choosers" }
  | { kind: "figures"; figures: KeyFigure[] }
  | { kind: "table"; table: Table }
  | { kind: "chart"; chart: Chart };

/** A Method is a paragraph on a model, a part of one or a test. One without a name introduces those after it. */
export interface Method {
  name?: string;
  text: string;
  /** `tex` and `more` are for a report that wants formulas and assumptions. */
  tex?: string;
  more?: string;
}

/** ChooserOption is one entry of a Chooser. */
export interface ChooserOption {
  value: string;
  label: string;
  /** `standsFor` is the value of another option that this one means at present. */
  standsFor?: string;
}

/** A Tone is a verdict as a colour. */
export type Tone = "good" | "warn" | "bad";

/**
 * A Table has an ID that is unique in its section and fit for a file name. The
 * first cell of a row is its header.
 */
export interface Table {
  id: string;
  title: string;
  columns: Column[];
  rows: Cell[][];
  /** `fixed` is what the title says of every row. A CSV has no title, so there each is a further column. */
  fixed?: Fixed[];
  /** `buttons` stand in the rows on the page, and in no export. */
  buttons?: Buttons;
}

/** Chart is a chart as the page gets it. */
export interface Chart {
  /**
   * `option` is from go-echarts, and free of users' text. A series names columns of `data` by index in
   * encode, and the page fills it with their rows. Colours are the page's tokens, such as "var(--model-0)".
   */
  option: Record<string, unknown>;
  /**
   * `data` is the table behind the chart. Legends, tooltips and axis labels take their text from here.
   * Each column is as long as the x column before it; that of a reference line holds one value.
   */
  data: ChartColumn[];
  /** `days` says that row i is forecast day i, and a click on it opens the view "explain" with day = i. */
  days?: boolean;
  /** `asks` labels a box for a value of x, which a click on the chart fills too. */
  asks?: string;
  /** `height` is in pixels, where the page is not to choose it. */
  height?: number;
  id: string;
  title: string;
  description: string;
}

/** A KeyFigure is a number in large type, with a few short lines under it. */
export interface KeyFigure {
  label: string;
  value: string;
  details?: string[];
  tone?: Tone;
}

/** A Cell is text, with the unrounded figure behind it if there is one. */
export interface Cell {
  text: string;
  value?: Figure;
  tone?: Tone;
  /** `model` is the index in the settings of the model whose colour the cell shows. */
  model?: number;
}

/** A Column is the heading of a table's column. */
export interface Column {
  title: string;
  numeric?: boolean;
}

/** A Fixed is something that all the rows of a table have in common, such as their level. */
export interface Fixed {
  title: string;
  text: string;
}

/** Buttons each set one of the section's choosers, by its Key, to the value of their row. */
export interface Buttons {
  key: string;
  label: string;
  values: string[];
}

export interface ChartColumn {
  name: string;
  /** `values` are numbers, of which any that is not finite is a gap, or labels. */
  values: Float64Array | string[];
  format?: Format;
  /** `keep` has thinning spare every row in which this column has a value, as it must for violations. */
  keep?: boolean;
}

/** A Format says how the page prints a column. */
export type Format = "percent" | "money" | "number" | "integer";
