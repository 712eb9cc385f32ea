import type { ReactiveController, ReactiveControllerHost } from "lit";
import type { Problem, Question } from "../../../engine/protocol.ts";
import type { Inputs } from "../inputs.ts";
import type { Lab } from "../lab.ts";
import { calculation } from "../settings/stated.ts";
import { toProblem } from "./problem.ts";
import type { Task } from "./runs.ts";
import { shippedAnswer } from "./shipped.ts";

/** While a slider moves, a run gets this many milliseconds to show something before a newer one replaces it. */
const patience = 1000;

/** A run that ends within this many milliseconds shows no sign of waiting, so nothing flickers. */
const moment = 400;

interface Job {
  inputs: Inputs;
  question: Question;
}

interface Run {
  job: Job;
  control: AbortController;
  /** It has answered in part, or has had its time. */
  expendable: boolean;
  slow: boolean;
}

function same(a: Job | undefined, b: Job | undefined): boolean {
  return a?.inputs === b?.inputs && JSON.stringify(a?.question) === JSON.stringify(b?.question);
}

/** Keeps the answer to one question in step with the lab's inputs, for as long as its host is on the page. */
export class Query<T> implements ReactiveController, Task {
  /** The last answer. It outlives a problem and a newer run. */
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

  get stated(): boolean {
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
    const question = lab.ready && lab.runs.tasks.has(this) ? this.question() : undefined;
    const job = question && { inputs: lab.inputs, question };
    if (!same(job, this.wanted)) {
      this.wanted = job;
      if (!this.run) this.restart();
    }
    this.catchUp();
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
    const slow = this.slow && this.run?.job !== this.answered;
    this.cancel();
    this.problem = undefined;
    this.progress = 0;
    if (this.wanted) {
      this.run = { job: this.wanted, control: new AbortController(), expendable: false, slow };
      void this.follow(this.run);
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

  /** Replaces an outdated run, unless that would starve a moving slider of results. */
  private catchUp(): void {
    const { run } = this;
    if (run && !same(run.job, this.wanted) && (run.expendable || !this.host.lab.runs.sliding)) this.restart();
  }

  private async follow(run: Run): Promise<void> {
    const { lab } = this.host;
    const timers = [setTimeout(() => this.admit(run), moment), setTimeout(() => this.release(run), patience)];
    try {
      const answer = await this.ask(run);
      if (this.run === run) this.show(run, answer, false);
    } catch (error) {
      if (this.run === run) this.problem = toProblem(error);
    }
    for (const timer of timers) clearTimeout(timer);
    if (this.run !== run) return;
    this.run = undefined;
    if (same(run.job, this.wanted)) lab.finished(this.stated ? undefined : this.problem);
    else this.restart();
  }

  private ask(run: Run): Promise<T> {
    const { lab } = this.host;
    // The engine still runs, since the next change of a setting needs its fits.
    const shipped = this.value === undefined ? shippedAnswer<T>(run.job.inputs, run.job.question) : undefined;
    const showEarly = (answer: T, partial: boolean) => {
      if (this.run !== run) return;
      this.show(run, answer, partial);
      this.release(run);
    };
    if (shipped) queueMicrotask(() => showEarly(shipped, false));
    return lab.ask<T>(run.job.question, run.job.inputs, {
      signal: run.control.signal,
      onProgress: (fraction) => {
        if (this.run !== run) return;
        this.progress = fraction;
        if (run.slow) lab.runs.activity.emit();
      },
      onPartial: shipped ? undefined : (answer) => showEarly(answer, true),
    });
  }

  private admit(run: Run): void {
    run.slow = true;
    this.host.requestUpdate();
    this.host.lab.runs.activity.emit();
  }

  private release(run: Run): void {
    run.expendable = true;
    this.catchUp();
  }

  private show(run: Run, answer: T, partial: boolean): void {
    this.value = answer;
    this.answered = run.job;
    this.partial = partial;
    this.host.requestUpdate();
  }
}
