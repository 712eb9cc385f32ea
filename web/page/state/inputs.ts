import type { InputFile, Settings } from "../../engine/types.ts";

/** What every answer depends on. It is replaced, never changed, so its identity tells whether an answer is current. */
export interface Inputs {
  files: InputFile[];
  settings: Settings;
  /** The id of the built-in sample that the files are. */
  sample?: string;
}
