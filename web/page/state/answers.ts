/** The answers of the views that are data rather than sections. */

import type { Tone } from "../../engine/section.ts";
import type { Settings } from "../../engine/types.ts";

/** A row or a column of the grid, or a model outside it. */
export interface Part {
  name: string;
  label: string;
  multiAsset?: boolean;
  help: { summary: string };
}

export interface Entry {
  name: string;
  row?: string;
  shock?: string;
  label: string;
  famous?: boolean;
  options: string[];
  defaults: Record<string, unknown>;
}

export interface Option {
  key: string;
  label: string;
  kind: "number" | "integer" | "choice" | "boolean" | "text" | "orders" | "columns";
  min: number;
  max: number;
  words?: string[];
  help: string;
}

export interface Catalogue {
  rows: Part[];
  shocks: Part[];
  others: Part[];
  models: Entry[];
  options: Option[];
  default: string[];
}

export interface Resolved {
  settings: Settings;
  /** The series held. */
  assets: string[];
  /** Every series that the files offer. */
  series: string[];
  kind: string;
  first: string | null;
  last: string | null;
  observations: number;
}

export interface Verdicts {
  cells: Record<string, { tone?: Tone; text: string; finding: string }>;
  /** What was tested. */
  caption: string;
}
