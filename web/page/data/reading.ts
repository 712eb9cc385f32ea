/** The answer to `{view: "preview"}`: `Reading` in internal/market/preview.go. */

import type { Problem } from "../../engine/protocol.ts";

export interface Reading {
  files: FileReading[];
  moreFiles: number;
  guesses: Guess[];
  kind?: "prices" | "returns" | "pnl";
  names: string[];
  rows: number;
  first?: string;
  last?: string;
  notes: { code: string; message: string }[];
  problem?: Problem;
}

export interface FileReading {
  name: string;
  guesses: Guess[];
  offered: string[];
  chosen: string[];
  columns: { header: string; role: "date" | "ticker" | "series" | "unused" }[];
  sample: { line: number; role: "header" | "data" | "unused"; cells: string[]; skipped: number }[];
  width: number;
  rows: number;
  first?: string;
  last?: string;
  problem?: Problem;
}

/** A key of `settings.input` with the value in force, which is null until the reading gets that far. */
export interface Guess {
  key: string;
  label: string;
  value: unknown;
  choices: { label: string; value: unknown }[];
}
