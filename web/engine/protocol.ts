/** The messages between the scheduler and the Go engine (internal/engine). */

/** One call of the engine. Its result is a pure function of these fields. */
export interface Call {
  /** JSON that only Go reads. Engine.ask writes the first of a question, and the plans bring the others. */
  spec: string;
  /** Which block of a blocked step to run; -1 for a step without blocks. */
  block: number;
  /** The result of the step's `data` step. The engine keeps the last one: null says "the same again". */
  data: Uint8Array | null;
  /** The results of the step's `inputs`, in order. */
  inputs: Uint8Array[];
}

/**
 * `body` is opaque for "bytes". Otherwise it is UTF-8 JSON: a {@link Plan}, the answer (in which
 * `{"$f64": "3"}` stands for `columns[3]`, the bytes of an array of doubles), a {@link Problem} in the user's
 * input, or a `{message}` for a fault of the engine.
 */
export interface Reply {
  kind: "bytes" | "plan" | "answer" | "problem" | "fault";
  body: Uint8Array;
  columns?: Uint8Array[];
}

/** A view's name, and the values of its choosers. */
export interface Question {
  view: string;
  [chooser: string]: unknown;
}

/** Steps in order of priority, each after those it needs. The last replies with the answer or a further plan. */
export interface Plan {
  steps: Step[];
  /** To be shown first if the steps that are not cached cost more than a minute. */
  warning?: CostWarning;
  /** The estimated bytes that it takes: `fixed`, and `perWorker` for each worker. */
  memory?: { fixed: number; perWorker: number };
}

export interface Step {
  /** Names the result in the cache; empty for a step that is never kept. */
  key: string;
  spec: string;
  /** The key of the dataset, a step of this plan or of the one before it. */
  data?: string;
  /**
   * Keys of files and steps. Of a blocked input, a blocked step gets its own block, and any other
   * step gets all the blocks joined in order.
   */
  inputs?: string[];
  /** When present, the step is this many independent calls, each cached on its own. */
  blocks?: number;
  /** Estimated milliseconds on one core, for all blocks together. */
  cost: number;
  /** An early answer with the quick models alone. Worth running only while much else remains. */
  partial?: boolean;
  /** Its result is dropped once the steps that read it have run. */
  transient?: boolean;
  /** It takes much memory, which a worker never gives back. So one worker runs all such steps. */
  large?: boolean;
}

export interface CostWarning {
  message: string;
  /** A longer `refit` that would make the job quick, if there is one. */
  refit?: number;
}

export type { Problem } from "./schema.ts";
