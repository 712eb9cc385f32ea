/** What the pool needs of a platform, and the messages between it and a worker. */

import type { Call, Plan, Problem } from "../protocol.ts";
import type { PackedAnswer } from "./answer.ts";

/** A Reply, decoded by the worker. */
export type Result =
  | { kind: "bytes"; value: Uint8Array }
  | { kind: "plan"; value: Plan }
  | { kind: "answer"; value: PackedAnswer }
  | { kind: "problem"; value: Problem }
  | { kind: "fault"; value: { message: string } };

export type ToWorker = { module: WebAssembly.Module } | Call;

export type FromWorker =
  | { event: "ready" }
  /** `memory` is the size of the worker's wasm memory in bytes. */
  | { event: "result"; result: Result; memory: number }
  | { event: "died"; reason: string };

export interface Thread {
  /** Takes a call's data and inputs away from the caller. */
  post(message: ToWorker): void;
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
