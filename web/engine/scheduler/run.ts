import { abortError, InputError } from "../errors.ts";
import type { CostWarning, Plan } from "../protocol.ts";
import { type PackedAnswer, unpackAnswer } from "../workers/answer.ts";
import type { Result } from "../workers/host.ts";
import type { Graph, Job, Task } from "./graph.ts";
import type { MemoryBudget } from "./memory.ts";

export interface AskOptions<T> {
  /** Aborting rejects at once with an AbortError. */
  signal?: AbortSignal;
  /** The share of the work that is done, rising from 0 to 1. */
  onProgress?: (fraction: number) => void;
  /** An early answer with the quick models alone. */
  onPartial?(answer: T): void;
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
export class Run {
  /** Milliseconds of workers' time spent on it so far. */
  served = 0;
  readonly answer: Promise<unknown>;
  private resolve!: (answer: unknown) => void;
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
    readonly options: AskOptions<unknown>,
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

  /** Here and in `receive`, an exception from the asker's own callback ends this question and no other. */
  notice(text: string): void {
    try {
      this.options.onNotice?.(text);
    } catch (error) {
      this.fail(error);
    }
  }

  /** The next job, passing over those that another question has started: their results reach us too. */
  take(mayBeLarge: boolean, isRunning: (id: string) => boolean): Job | undefined {
    while (this.backlog > 0) {
      const task = this.graph.next(mayBeLarge);
      if (!task) break;
      if (isRunning(task.id)) continue;
      if (task.role !== "partial" || this.graph.remaining > partialAbove) return this.graph.job(task);
      this.graph.complete(task.id);
    }
    return undefined;
  }

  async receive(id: string, { kind, value }: Result, milliseconds: number, shared: boolean): Promise<void> {
    const task = !this.over && this.graph.complete(id, kind === "bytes" ? value : undefined, shared);
    if (!task) return;
    this.served += milliseconds;
    try {
      if (kind === "answer" && task.role !== "result") await this.deliver(task, value);
      // What goes wrong in an early answer is left for the full one to report.
      else if (task.role === "partial") return;
      else if (kind === "problem") throw new InputError(value);
      else if (kind === "fault") throw new Error(value.message);
      else if (kind === "bytes" && task.role === "result") this.advance();
      else if (kind === "plan" && task.role === "last") this.follow(value);
      else throw new Error(`The engine replied with ${kind} where its plan said otherwise.`);
    } catch (error) {
      this.fail(error);
    }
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

  private async deliver({ role, rank }: Task, packed: PackedAnswer): Promise<void> {
    const answer = await unpackAnswer(packed, this.options.doubles);
    if (this.over) return;
    if (role === "last") {
      this.over = true;
      this.options.onProgress?.(1);
      this.resolve(answer);
    } else if (rank >= this.partialShown) {
      this.partialShown = rank;
      this.options.onPartial?.(answer);
    }
  }
}
