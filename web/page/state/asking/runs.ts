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
  readonly stated: boolean;
  stop(): void;
  restart(): void;
}

/** The work that one calculator has in hand. */
export class Runs {
  readonly tasks = new Set<Task>();
  /** A run has started, advanced or ended. It redraws the status bar alone. */
  readonly activity = new Signal();
  /** The slow or large jobs that wait for the user's word. */
  readonly warnings = new Map<CostWarning, (go: boolean) => void>();
  /** What the user must settle before any figure, so that it is asked on a tab without figures too. */
  question?: Problem;
  /** A slider is being held. */
  sliding = false;

  private chores = 0;
  private lastChore = Promise.resolve();

  get running(): Task[] {
    return [...this.tasks].filter((task) => task.busy);
  }

  get busy(): boolean {
    return this.chores > 0 || this.running.length > 0;
  }

  get problem(): Problem | undefined {
    return [...this.tasks].find((task) => task.problem && !task.stated)?.problem ?? this.question;
  }

  /** Why the calculator has no answer. It stands beside the form, and not in the status bar. */
  get refusal(): Problem | undefined {
    return [...this.tasks].find((task) => task.problem && task.stated)?.problem;
  }

  /** Puts a job's cost to the user, until they answer or the job is called off. */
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

  /** Runs a chore, such as opening files, after those before it. It counts as busy until then. */
  async inTurn(chore: () => Promise<void>): Promise<void> {
    this.chores++;
    this.activity.emit();
    const done = this.lastChore.then(chore);
    this.lastChore = done.catch(() => {});
    try {
      await done;
    } finally {
      this.chores--;
      this.activity.emit();
    }
  }
}
