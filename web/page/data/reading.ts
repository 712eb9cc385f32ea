// Generated from the Go types by "go test ./internal/typescript -update". Do not edit.
// biome-ignore-all format: generated
import type { Choice, Note, Problem, Sketch } from "../../engine/schema.ts";

/** A Reading tells how the files were read, as far as they could be. */
export interface Reading {
  files: FileReading[];
  /** `moreFiles` counts those left out of `files`. */
  moreFiles: number;
  /** `guesses` are the settings that apply to all files. */
  guesses: Guess[];
  kind?: "prices" | "returns" | "pnl";
  /** `names`, `rows`, `first`, `last` and `series` describe the aligned series. */
  names: string[];
  rows: number;
  first?: string;
  last?: string;
  series?: Sketch[];
  notes: Note[];
  problem?: Problem;
}

/** A FileReading tells how one file was read. */
export interface FileReading {
  name: string;
  guesses: Guess[];
  /** `isList` marks a list of holdings, which has none of the rest. */
  isList?: boolean;
  /** `offered` are the headers that input.columns may name, and `chosen` those in use. */
  offered: string[];
  chosen: string[];
  /** `candidates` are the columns to choose among, where the choice is in doubt. */
  candidates?: Sketch[];
  /** `columns` and `sample` are an excerpt of the table, which has `width` columns and `rows` rows of data. */
  columns: PreviewColumn[];
  sample: PreviewRow[];
  width: number;
  rows: number;
  first?: string;
  last?: string;
  problem?: Problem;
}

/** A Guess is a key of Input with the value in force, given or detected. */
export interface Guess {
  key: string;
  label: string;
  /** null while it is an open question */
  value: unknown;
  choices: Choice[];
}

/** A PreviewColumn has the Role "date", "ticker", "series" or "unused". */
export interface PreviewColumn {
  header: string;
  role: "date" | "ticker" | "series" | "unused";
}

/** A PreviewRow has the Role "header", "data" or "unused". */
export interface PreviewRow {
  line: number;
  role: "header" | "data" | "unused";
  cells: string[];
  /** `skipped` counts the rows above it that the excerpt leaves out. */
  skipped: number;
}
