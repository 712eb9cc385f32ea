import { messageOf } from "../../engine/errors.ts";

/** Work of which only the latest counts: starting anew aborts what is still going on. */
export class Latest {
  private control?: AbortController;

  abort(): void {
    this.control?.abort();
  }

  start(): AbortSignal {
    this.abort();
    this.control = new AbortController();
    return this.control.signal;
  }

  /** `failed` is told why the job failed, unless it was aborted. */
  run(job: (signal: AbortSignal) => Promise<void>, failed: (cause: string) => void): void {
    const signal = this.start();
    job(signal).catch((error) => signal.aborted || failed(messageOf(error)));
  }
}
