import { abortError, InputError } from "../errors.ts";
import type { CostWarning, Plan } from "../protocol.ts";
import { type PackedAnswer, unpackAnswer, withDoubles } from "../workers/answer.ts";
import type { Result } from "../workers/host.ts";
import type { Job } from "../workers/pool.ts";
import type { Graph, Task } from "./graph.ts";
import type { MemoryBudget } from "./memory.ts";

export interface AskOptions<T> {
  /** Aborting rejects at once with an AbortError. */
  signal?: AbortSignal;
  /** The share of the work that is done, rising from 0 to 1. */
  onProgress?: (fraction: number) => void;
  /** An early answer with the quick models alone. */
  onPartial?: (answer: T) => void;
  /** Something the user should know, such as that a worker was replaced. */
  onNotice?: (text: string) => void;
  /** Nobody waits for it yet. It takes only idle workers, and gives up with an AbortError if it is much work. */
  ahead?: boolean;
  /** It leaves the last idle worker alone, and so a core for whatever the user does next. */
  sparing?: boolean;
  /** Its steps are not cached, so that they push out nothing that is likelier to be needed. */
  uncached?: boolean;
  /** Long lists of numbers come as Float64Array, with NaN in place of null. */
  doubles?: boolean;
  /** Asked before more than a minute of work, or a gigabyte of memory; false cancels. Without it the work goes ahead. */
  confirm?: (warning: CostWarning) => Promise<boolean>;
}

/** In estimated milliseconds of work left: when to ask first, when an early answer is worth its cost, and when not to look ahead. */
const confirmAbove = 60_000;
const partialAbove = 200;
const aheadUpTo = 4000;
/** A question that is asked ahead waits its turn as if it had had so many milliseconds. */
const aheadHandicap = 1e9;

/** One question on its way through its plans to an answer. */
export class Run<T> {
  /** Milliseconds of workers' time spent on it so far. */
  served = 0;
  readonly answer: Promise<T>;
  private resolve!: (answer: T) => void;
  private reject!: (error: unknown) => void;
  private over = false;
  private awaitingConsent = false;
  /** The cost of the current plan, or 0 if it is a mere prelude to another. */
  private total = 0;
  private progress = 0;
  private partialShown = -1;

  /** `wake` tells the engine of work that became available outside a worker's reply. */
  constructor(
    private readonly graph: Graph,
    private readonly budget: MemoryBudget,
    readonly options: AskOptions<T>,
    private readonly wake: () => void,
  ) {
    if (options.ahead) this.served = aheadHandicap;
    this.answer = new Promise((resolve, reject) => {
      this.resolve = resolve;
      this.reject = reject;
    });
  }

  get backlog(): number {
    return this.over || this.awaitingConsent ? 0 : this.graph.backlog;
  }

  needs(id: string): boolean {
    return !this.over && this.graph.needs(id);
  }

  fail(error: unknown): void {
    this.over = true;
    this.reject(error);
  }

  notice(text: string): void {
    this.guard(() => this.options.onNotice?.(text));
  }

  /** The next job, passing over those that another question has started: their results reach us too. */
  take(mayBeLarge: boolean, isRunning: (id: string) => boolean): Job | undefined {
    while (this.backlog > 0) {
      const task = this.graph.next(mayBeLarge);
      if (!task) break;
      if (isRunning(task.id)) continue;
      if (task.role !== "partial" || this.graph.remaining > partialAbove) return this.guard(() => this.graph.job(task));
      this.graph.complete(task.id);
    }
    return undefined;
  }

  receive(id: string, result: Result, milliseconds: number, shared: boolean): void {
    const task = this.over
      ? undefined
      : this.graph.complete(id, result.kind === "bytes" ? result.bytes : undefined, shared);
    if (!task) return;
    this.served += milliseconds;
    this.guard(() => this.handle(task, result));
  }

  private handle(task: Task, result: Result): void {
    // What goes wrong in an early answer is left for the full one to report.
    if (task.role === "partial") {
      if (result.kind === "answer") this.showPartial(task, result.answer).catch((error) => this.fail(error));
    } else if (result.kind === "problem") this.fail(new InputError(result.problem));
    else if (result.kind === "fault") this.fail(new Error(result.message));
    else if (result.kind === "bytes" && task.role === "result") this.advance();
    else if (result.kind === "plan" && task.role === "last") this.follow(result.plan);
    else if (result.kind === "answer" && task.role === "last") {
      this.finish(result.answer).catch((error) => this.fail(error));
    } else throw new Error(`The engine replied with ${result.kind} where its plan said otherwise.`);
  }

  private follow(plan: Plan): void {
    const { steps } = plan;
    this.graph.addPlan(steps);
    if (this.options.onPartial && this.graph.remaining > partialAbove) this.graph.addPartials(steps);
    // Only blocked steps are long. A plan without any just reads the files, and must not fill the progress bar.
    this.total = steps.some((step) => step.blocks !== undefined) ? this.graph.remaining : 0;
    const bytes = this.budget.estimate(plan);
    const long = this.graph.remaining > confirmAbove ? plan.warning : undefined;
    const message = [long?.message, this.budget.question(bytes)].filter(Boolean).join(" ");
    if (this.options.ahead && (message || this.graph.remaining > aheadUpTo || steps.some((step) => step.large)))
      throw abortError();
    if (!message || !this.options.confirm) return;
    this.awaitingConsent = true;
    Promise.resolve(this.options.confirm({ ...long, message })).then(
      (agreed) => {
        if (!agreed) return this.fail(abortError());
        this.budget.agree(bytes);
        this.awaitingConsent = false;
        this.wake();
      },
      (error) => this.fail(error),
    );
  }

  private advance(): void {
    const percent = this.total > 0 ? Math.min(99, Math.floor(100 * (1 - this.graph.remaining / this.total))) : 0;
    if (percent <= this.progress) return;
    this.progress = percent;
    this.options.onProgress?.(percent / 100);
  }

  private unpack(packed: PackedAnswer): unknown {
    return this.options.doubles ? withDoubles(packed) : unpackAnswer(packed);
  }

  private async showPartial(task: Task, packed: PackedAnswer): Promise<void> {
    const answer = await this.unpack(packed);
    if (this.over || task.rank < this.partialShown) return;
    this.partialShown = task.rank;
    this.options.onPartial?.(answer as T);
  }

  private async finish(packed: PackedAnswer): Promise<void> {
    const answer = await this.unpack(packed);
    if (this.over) return;
    this.over = true;
    this.options.onProgress?.(1);
    this.resolve(answer as T);
  }

  /** An exception, even from the asker's own callback, ends this question and no other. */
  private guard<R>(action: () => R): R | undefined {
    try {
      return action();
    } catch (error) {
      this.fail(error);
      return undefined;
    }
  }
}
