import type { ReactiveController, ReactiveControllerHost } from "lit";
import { InputError, messageOf } from "../../../engine/errors.ts";
import type { Problem, Question } from "../../../engine/protocol.ts";
import type { Inputs } from "../inputs.ts";
import type { Lab } from "../lab.ts";
import { calculation } from "../settings/stated.ts";
import type { Task } from "./runs.ts";
import { shippedAnswer } from "./shipped.ts";

/** While a slider moves, a run gets this many milliseconds to show something before a newer one replaces it. */
const leastRunTime = 1000;

/** A run that ends within this many milliseconds shows no sign of waiting, so nothing flickers. */
const slowAfter = 400;

interface Job {
  inputs: Inputs;
  question: Question;
}

interface Run extends Job {
  control: AbortController;
  /** It has shown a partial answer, or has run for `leastRunTime`. */
  replaceable: boolean;
  slow: boolean;
}

const same = (a?: Job, b?: Job) =>
  a?.inputs === b?.inputs && JSON.stringify(a?.question) === JSON.stringify(b?.question);

/** What to tell the user about a failed question. */
export const toProblem = (error: unknown): Problem =>
  error instanceof InputError ? error : { code: "fault", message: messageOf(error) };

/** Keeps the answer to one question in step with the lab's inputs, for as long as its host is on the page. */
export class Query<T> implements ReactiveController, Task {
  /** The last answer. It stays while a newer run is going on, and after one has failed. */
  value?: T;
  partial = false;
  problem?: Problem;
  progress = 0;

  private wanted?: Job;
  private answered?: Job;
  private run?: Run;

  constructor(
    protected readonly host: ReactiveControllerHost & { lab: Lab },
    private readonly makeQuestion: () => Question | undefined,
  ) {
    host.addController(this);
  }

  get busy(): boolean {
    return this.run !== undefined;
  }

  get ofCalculator(): boolean {
    return this.wanted?.question.view === calculation;
  }

  get slow(): boolean {
    return this.run?.slow === true;
  }

  /** The inputs that `value` answers. */
  get basis(): Inputs | undefined {
    return this.answered?.inputs;
  }

  /** Whether `value` answers other inputs or another question than the present ones. */
  get outdated(): boolean {
    return !same(this.answered, this.wanted);
  }

  hostConnected(): void {
    this.host.lab.runs.tasks.add(this);
  }

  hostDisconnected(): void {
    this.cancel();
    this.wanted = undefined;
    this.host.lab.runs.tasks.delete(this);
    this.host.lab.runs.activity.emit();
  }

  hostUpdate(): void {
    const { lab } = this.host;
    const question = lab.runs.tasks.has(this) ? this.question() : undefined;
    const job = question && { inputs: lab.inputs, question };
    if (!same(job, this.wanted)) {
      this.wanted = job;
      if (!this.run) this.restart();
    }
    this.replaceIfOutdated();
  }

  /** Ends the run at the user's wish. */
  stop(): void {
    if (!this.run) return;
    this.cancel();
    this.problem = { code: "stopped", message: "The run was stopped." };
    this.host.lab.finished(this.problem);
  }

  restart(): void {
    // A run that replaces an unanswered slow one must not make the old figures look current again.
    const slow = this.slow && this.run !== this.answered;
    this.cancel();
    this.problem = undefined;
    this.progress = 0;
    if (this.wanted) {
      this.run = { ...this.wanted, control: new AbortController(), replaceable: false, slow };
      void this.execute(this.run);
    }
    this.host.lab.runs.activity.emit();
  }

  protected question(): Question | undefined {
    return this.makeQuestion();
  }

  private cancel(): void {
    this.run?.control.abort();
    this.run = undefined;
  }

  /** While a slider moves, a run is not replaced at once, or no run would ever get to show a result. */
  private replaceIfOutdated(): void {
    const { run } = this;
    if (run && !same(run, this.wanted) && (run.replaceable || !this.host.lab.runs.sliding)) this.restart();
  }

  private async execute(run: Run): Promise<void> {
    const { lab } = this.host;
    const markSlow = () => {
      run.slow = true;
      this.host.requestUpdate();
      lab.runs.activity.emit();
    };
    const timers = [setTimeout(markSlow, slowAfter), setTimeout(() => this.allowReplacing(run), leastRunTime)];
    try {
      this.show(run, await this.ask(run), false);
    } catch (error) {
      if (this.run === run) this.problem = toProblem(error);
    }
    for (const timer of timers) clearTimeout(timer);
    if (this.run !== run) return;
    this.run = undefined;
    if (same(run, this.wanted)) lab.finished(this.ofCalculator ? undefined : this.problem);
    else this.restart();
  }

  private ask(run: Run): Promise<T> {
    const { lab } = this.host;
    const showEarly = (answer: T, partial: boolean) => {
      this.show(run, answer, partial);
      if (this.run === run) this.allowReplacing(run);
    };
    // The engine still runs, since the next change of a setting needs its fits.
    const shipped = this.value === undefined ? shippedAnswer<T>(run.inputs, run.question) : undefined;
    if (shipped) queueMicrotask(() => showEarly(shipped, false));
    return lab.ask<T>(run.question, run.inputs, {
      signal: run.control.signal,
      onProgress: (fraction) => {
        if (this.run !== run) return;
        this.progress = fraction;
        if (run.slow) lab.runs.activity.emit();
      },
      onPartial: shipped ? undefined : (answer) => showEarly(answer, true),
    });
  }

  private allowReplacing(run: Run): void {
    run.replaceable = true;
    this.replaceIfOutdated();
  }

  private show(run: Run, answer: T, partial: boolean): void {
    if (this.run !== run) return;
    this.value = answer;
    this.answered = run;
    this.partial = partial;
    this.host.requestUpdate();
  }
}
