/** The types of all that crosses to the engine and back. docs/settings.md describes each setting, and docs/api.md the functions. */
export type * from "./schema.ts";

export interface InputFile {
  name: string;
  data: Uint8Array | string;
}

export interface AnalyzeOptions {
  /** Aborting rejects at once with an AbortError. */
  signal?: AbortSignal;
  /** The share of the work that is done, rising from 0 to 1. */
  onProgress?: (fraction: number) => void;
  /** Something the user should know, such as that a worker was replaced. */
  onNotice?: (text: string) => void;
  /** By default as many as there are cores, and at most 4. The Report does not depend on it. */
  workers?: number;
}
