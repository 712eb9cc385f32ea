import { abortError, InputError } from "../errors.ts";
import { checkFiles, checkSettings } from "../input.ts";
import type { Question } from "../protocol.ts";
import type { InputFile } from "../types.ts";
import type { Host, Result } from "../workers/host.ts";
import { Cache } from "./cache.ts";
import { Graph, type Job } from "./graph.ts";
import { MemoryBudget, roughCells } from "./memory.ts";
import { Pool } from "./pool.ts";
import { type AskOptions, Run } from "./run.ts";

export { InputError } from "../errors.ts";
export { checkFileSize } from "../input.ts";
export type { AskOptions, InputFile };

interface KnownFile {
  source: InputFile["data"];
  bytes: Uint8Array;
  /** It stands for the bytes in a step's `inputs`, and changes whenever they do. */
  key: string;
  cells: number;
}

const maxWorkers = 64;

/** Answers questions about files and settings, on a pool of workers, remembering the results of its steps. */
export class Engine {
  readonly workers: number;
  private readonly cache: Cache;
  private readonly pool: Pool;
  private readonly budget: MemoryBudget;
  private readonly runs = new Set<Run>();
  private readonly fileKeys = new WeakMap<object, KnownFile>();
  private filesSeen = 0;
  private closing = false;

  constructor(host: Host, { workers = Math.min(host.cores, 4), cacheBytes = 20e6 } = {}) {
    if (!Number.isInteger(workers) || workers < 1 || workers > maxWorkers) {
      throw new InputError({ code: "workers", message: `workers must be a whole number from 1 to ${maxWorkers}.` });
    }
    this.workers = workers;
    this.cache = new Cache(cacheBytes);
    this.budget = new MemoryBudget(workers, host.memory);
    this.pool = new Pool(host, workers, this.runs, this.finished.bind(this));
  }

  /** Starts workers ahead of the first question. */
  warmUp(count = this.workers): void {
    this.pool.warmUp(count);
  }

  /** Ends the workers once the questions under way are answered. */
  close(): void {
    this.closing = true;
    this.review();
  }

  /**
   * Rejects with an InputError for a mistake in the files or settings, and with an AbortError when cancelled.
   * A file is known by the identity of its bytes, or of the object that holds its text: never change bytes
   * that were once passed here.
   */
  async ask<T>(
    files: readonly InputFile[],
    settings: unknown,
    question: Question,
    options: AskOptions<T> = {},
  ): Promise<T> {
    const { signal } = options;
    if (signal?.aborted) throw abortError();
    const graph = this.firstStep(files, settings, question);
    const run = new Run(graph, this.budget, options, () => this.pool.pump());
    const cancel = () => run.fail(abortError());
    signal?.addEventListener("abort", cancel);
    this.runs.add(run);
    try {
      this.review();
      this.pool.pump();
      return (await run.answer) as T;
    } finally {
      signal?.removeEventListener("abort", cancel);
      this.runs.delete(run);
      if (!options.uncached) this.cache.settle(graph.results);
      this.review();
    }
  }

  private firstStep(files: readonly InputFile[], settings: unknown, question: Question): Graph {
    checkFiles(files);
    checkSettings(settings);
    const known = files.map((file) => ({ name: file.name, ...this.identify(file) }));
    const named = known.map(({ name, key, bytes, cells }) => ({ name, key, size: bytes.length, cells }));
    const start = { op: "start", files: named, settings: settings ?? {}, question };
    const graph = new Graph(this.cache, new Map(known.map(({ key, bytes }) => [key, bytes])));
    graph.addPlan([{ key: "", spec: JSON.stringify(start), cost: 0 }]);
    return graph;
  }

  private identify(file: InputFile): KnownFile {
    const { data } = file;
    const identity = typeof data === "string" ? file : data;
    let known = this.fileKeys.get(identity);
    if (known?.source !== data) {
      // The byte-order mark says that these bytes are UTF-8, so that nothing is left to guess.
      const bytes = typeof data === "string" ? new TextEncoder().encode(`\ufeff${data}`) : data;
      known = { source: data, key: `file-${++this.filesSeen}`, bytes, cells: roughCells(bytes) };
      this.fileKeys.set(identity, known);
    }
    return known;
  }

  private finished({ id, step: { transient } }: Job, result: Result, milliseconds: number): void {
    const takers = [...this.runs].filter((run) => run.needs(id));
    const uncached = takers.length > 0 && takers.every((run) => run.options.uncached);
    if (result.kind === "bytes" && !transient && !uncached) this.cache.set(id, result.value);
    for (const run of takers) void run.receive(id, result, milliseconds, !transient || takers.length > 1);
  }

  private review(): void {
    this.pool.review();
    if (this.closing && this.runs.size === 0) this.pool.close();
  }
}
