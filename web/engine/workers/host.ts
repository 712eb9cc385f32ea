/** What the pool needs of a platform, and the messages between it and a worker. */

import type { Call, Plan, Problem } from "../protocol.ts";
import type { PackedAnswer } from "./answer.ts";

/** A Reply, decoded by the worker. */
export type Result =
  | { kind: "bytes"; bytes: Uint8Array }
  | { kind: "plan"; plan: Plan }
  | { kind: "answer"; answer: PackedAnswer }
  | { kind: "problem"; problem: Problem }
  | { kind: "fault"; message: string };

export type ToWorker = { module: WebAssembly.Module } | Call;

/** The inputs of a call share a buffer. One of this size comes back for the next call, as fresh memory is slow to touch. */
export const spareBytes = 4e6;

export type FromWorker =
  | { event: "ready" }
  /** `memory` is the size of the worker's wasm memory in bytes. */
  | { event: "result"; result: Result; memory: number; spare?: ArrayBuffer }
  | { event: "died"; reason: string };

export interface Thread {
  /** Takes the call's data and inputs away from the caller. */
  post(call: Call): void;
  /** Whether the thread keeps Node from exiting. */
  keepAlive(on: boolean): void;
  terminate(): void;
}

export interface Host {
  cores: number;
  /** The bytes of memory that the machine has, if it says. */
  memory?: number;
  /** Starts a worker. `listen` is never called before this returns. */
  spawn(listen: (message: FromWorker) => void): Thread;
}
