import TinyQueue from "tinyqueue";
import type { Step } from "../protocol.ts";
import { free } from "../workers/free.ts";
import type { Cache } from "./cache.ts";

/** One call that a question still needs: a step, or one block of it. */
export interface Task {
  id: string;
  step: Step;
  block: number;
  /** The step's place in the plan. */
  rank: number;
  /** "result" feeds other steps and is cached; the other two go to the asker. */
  role: "result" | "partial" | "last";
  cost: number;
  /** How many of its inputs are still to come. */
  missing: number;
  dependants: Task[];
  /** The ids of the transient results among its inputs. */
  borrowed: string[];
}

/** A task with all that a fresh worker would need to run it: the dataset, and each input as its blocks. */
export type Job = Pick<Task, "id" | "step" | "block"> & { data?: Uint8Array; inputs: Uint8Array[][] };

let unkeptSteps = 0;

const callId = (key: string, block: number) => (block < 0 ? key : `${key}/${block}`);

const inPlanOrder = (a: Task, b: Task) => a.rank - b.rank || a.block - b.block;

/** The calls that one question needs, across its plans, and which of them can run now. */
export class Graph {
  /** Estimated milliseconds of the calls still to finish. */
  remaining = 0;
  /** All that the question has found in the cache or computed, but for transient results that have served. */
  readonly results = new Map<string, Uint8Array>();
  private readonly steps = new Map<string, { step: Step; rank: number }>();
  private readonly tasks = new Map<string, Task>();
  private readonly ready = { small: new TinyQueue([], inPlanOrder), large: new TinyQueue([], inPlanOrder) };
  /** How many tasks have yet to read each transient result. */
  private readonly readers = new Map<string, number>();

  constructor(
    private readonly cache: Cache,
    private readonly files: Map<string, Uint8Array>,
  ) {}

  get backlog(): number {
    return this.ready.small.length + this.ready.large.length;
  }

  needs(id: string): boolean {
    return this.tasks.has(id);
  }

  /** Adds the last step of a plan, and whatever it needs that is not cached. */
  addPlan(steps: Step[]): void {
    for (const [rank, step] of steps.entries()) if (step.key) this.steps.set(step.key, { step, rank });
    this.addGoal(steps[steps.length - 1], steps.length - 1, "last");
  }

  addPartials(steps: Step[]): void {
    for (const [rank, step] of steps.entries()) if (step.partial) this.addGoal(step, rank, "partial");
  }

  /** The most urgent task whose inputs are all here. */
  next(mayBeLarge: boolean): Task | undefined {
    const { small, large } = this.ready;
    for (;;) {
      const [a, b] = [small.peek(), mayBeLarge ? large.peek() : undefined];
      const task = (b && (!a || inPlanOrder(b, a) < 0) ? large : small).pop();
      if (!task || this.tasks.has(task.id)) return task;
    }
  }

  job({ id, step, block }: Task): Job {
    const inputs = (step.inputs ?? []).map((key) => this.parts(key, block));
    return { id, step, block, data: step.data ? this.parts(step.data, -1)[0] : undefined, inputs };
  }

  /** Strikes off a task, whichever question ran it, and returns it if it was one of ours. `shared` says that others hold the bytes too. */
  complete(id: string, bytes?: Uint8Array, shared = false): Task | undefined {
    const task = this.tasks.get(id);
    if (!task) return undefined;
    this.tasks.delete(id);
    this.remaining -= task.cost;
    for (const input of task.borrowed) {
      const left = (this.readers.get(input) ?? 1) - 1;
      this.readers.set(input, left);
      if (left > 0) continue;
      free(this.results.get(input)?.buffer);
      this.results.delete(input);
    }
    if (!bytes) return task;
    // A transient result is freed after use, so it must be ours alone.
    this.results.set(id, task.step.transient && shared ? bytes.slice() : bytes);
    for (const dependant of task.dependants) if (--dependant.missing === 0) this.release(dependant);
    return task;
  }

  private release(task: Task): void {
    this.ready[task.step.large ? "large" : "small"].push(task);
  }

  private addGoal(step: Step, rank: number, role: Task["role"]): void {
    const unvisited = [this.addTask(`#${++unkeptSteps}`, step, -1, rank, role)];
    for (let task = unvisited.pop(); task; task = unvisited.pop()) {
      if (task.step.data) this.require(task, task.step.data, -1, unvisited);
      for (const key of task.step.inputs ?? []) this.require(task, key, task.block, unvisited);
      if (task.missing === 0) this.release(task);
    }
  }

  private addTask(id: string, step: Step, block: number, rank: number, role: Task["role"]): Task {
    const cost = role === "partial" ? 0 : step.cost / (step.blocks ?? 1);
    const task: Task = { id, step, block, rank, role, cost, missing: 0, dependants: [], borrowed: [] };
    this.tasks.set(id, task);
    this.remaining += cost;
    return task;
  }

  private require(reader: Task, key: string, readerBlock: number, unvisited: Task[]): void {
    const source = this.steps.get(key);
    for (const block of this.blocksRead(key, readerBlock)) {
      const id = callId(key, block);
      if (source?.step.transient && !this.cache.get(id)) {
        reader.borrowed.push(id);
        this.readers.set(id, (this.readers.get(id) ?? 0) + 1);
      }
      const cached = this.tasks.has(id) ? undefined : (this.results.get(id) ?? this.cache.get(id));
      if (cached) this.results.set(id, cached);
      if (cached || this.files.has(id)) continue;
      let task = this.tasks.get(id);
      if (!task) {
        if (!source) throw new Error(`The engine's plan needs a step that it does not have: ${key}.`);
        task = this.addTask(id, source.step, block, source.rank, "result");
        unvisited.push(task);
      }
      task.dependants.push(reader);
      reader.missing++;
    }
  }

  /** Of a blocked step, a blocked reader gets its own block, and any other reader gets them all. */
  private blocksRead(key: string, readerBlock: number): number[] {
    const blocks = this.steps.get(key)?.step.blocks;
    if (blocks === undefined) return [-1];
    return readerBlock >= 0 ? [readerBlock] : Array.from({ length: blocks }, (_, block) => block);
  }

  private parts(key: string, readerBlock: number): Uint8Array[] {
    const ids = this.blocksRead(key, readerBlock).map((block) => callId(key, block));
    return ids.map((id) => (this.files.get(id) ?? this.results.get(id)) as Uint8Array);
  }
}
