import type { CostWarning, Problem } from "../../../engine/protocol.ts";
import { Signal } from "../signal.ts";

/** A question that some panel keeps asking, as the status bar sees it. */
export interface Task {
  readonly busy: boolean;
  /** Its run has lasted long enough to be shown. */
  readonly slow: boolean;
  readonly progress: number;
  readonly problem?: Problem;
  /** It answers the calculator's problem, and not a question on the data. */
  readonly ofCalculator: boolean;
  stop(): void;
  restart(): void;
}

/** Everything that one calculator is computing or waiting for. */
export class Runs {
  readonly tasks = new Set<Task>();
  /** A run has started, advanced or ended. It redraws the status bar alone. */
  readonly activity = new Signal();
  /** The warnings about slow or large jobs, each with the function that takes the user's answer. */
  readonly warnings = new Map<CostWarning, (go: boolean) => void>();
  /** A question about doubtful data. It is kept here so that a tab without figures asks it too. */
  question?: Problem;
  /** A slider is being held. */
  sliding = false;

  private queued = 0;
  private lastQueued = Promise.resolve();

  get running(): Task[] {
    return [...this.tasks].filter((task) => task.busy);
  }

  get busy(): boolean {
    return this.queued > 0 || this.running.length > 0;
  }

  get problem(): Problem | undefined {
    return [...this.tasks].find((task) => task.problem && !task.ofCalculator)?.problem ?? this.question;
  }

  /** Why the calculator has no answer. It stands beside the form, and not in the status bar. */
  get calculatorError(): Problem | undefined {
    return [...this.tasks].find((task) => task.problem && task.ofCalculator)?.problem;
  }

  /** Asks the user whether to run a costly job. Aborting the job counts as a no. */
  confirm(warning: CostWarning, signal?: AbortSignal): Promise<boolean> {
    return new Promise((resolve) => {
      const answer = (go: boolean) => {
        if (this.warnings.delete(warning)) this.activity.emit();
        resolve(go);
      };
      signal?.addEventListener("abort", () => answer(false));
      this.warnings.set(warning, answer);
      this.activity.emit();
    });
  }

  answerAll(go: boolean): void {
    for (const answer of [...this.warnings.values()]) answer(go);
  }

  /** Runs a job, such as opening files, after those before it. The page counts as busy until it ends. */
  enqueue(job: () => Promise<void>): Promise<void> {
    this.queued++;
    this.activity.emit();
    const done = this.lastQueued.then(job);
    this.lastQueued = done.catch(() => {});
    return done.finally(() => {
      this.queued--;
      this.activity.emit();
    });
  }
}
