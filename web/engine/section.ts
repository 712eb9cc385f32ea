/** What a view answers with (internal/view). Every string is plain text, except `mathml`. */

export interface Section {
  title: string;
  choosers?: Chooser[];
  blocks: Block[];
  /** Labels of the models still being computed, in a partial answer. */
  pending?: string[];
}

/** A select. A new choice asks the same view again with `question[key] = value`. */
export interface Chooser {
  key: string;
  label: string;
  value: string;
  options: { value: string; label: string }[];
}

export type Tone = "good" | "warn" | "bad";

export type Block =
  | { kind: "headline" | "heading" | "text"; text: string }
  | { kind: "note"; text: string; tone?: Tone }
  /** Markup that Go builds from fixed formulas and numbers, never from users' text. */
  | { kind: "formula"; mathml: string }
  /** Depth on demand, such as the help of a model or test. */
  | { kind: "details"; text: string; blocks: Block[] }
  | { kind: "table"; table: Table }
  | { kind: "chart"; chart: Chart };

export interface Table {
  /** Unique in its section, and fit for a file name. */
  id: string;
  title: string;
  columns: { title: string; numeric?: boolean }[];
  /** The first cell of a row is its header. */
  rows: Cell[][];
}

export interface Cell {
  text: string;
  /** The unrounded figure, for exports. */
  value?: number | null;
  tone?: Tone;
  /** The model's index in the settings, for its colour. */
  model?: number;
}

export interface Chart {
  /** Unique in its section, and fit for a file name. */
  id: string;
  title: string;
  /** One sentence on what it shows, for those who cannot see it. */
  description: string;
  /**
   * From go-echarts, free of users' text. A series names columns of `data` by index in `encode`, and
   * web/page/chart fills it with their rows. Colours are the page's tokens, such as "var(--model-0)".
   */
  option: Record<string, unknown>;
  /**
   * The table behind the chart. Legends, tooltips and axis labels take their text from here. Each column
   * is as long as the x column before it; that of a reference line holds one value.
   */
  data: ChartColumn[];
  /** Row i is forecast day i, and a click on it opens the view "explain" with `day` = i. */
  days?: boolean;
}

export interface ChartColumn {
  name: string;
  values: (number | null)[] | string[];
  format?: "percent" | "money" | "number" | "integer";
  /** Thinning keeps every row in which this column has a value, as it must for violations. */
  keep?: boolean;
}
