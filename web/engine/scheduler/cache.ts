/** Charged to each entry for its key and bookkeeping, so that tiny results are bounded too. */
const overhead = 300;

/** A page asks a handful of questions for one screen. */
const recentQuestions = 8;

const sizeOf = (value: Uint8Array) => value.length + overhead;

/**
 * Results by key; the least recently used go first. The budget stretches to hold all that a recent question
 * needed, which was in memory anyway, so that even a large job is not fitted again for a new level.
 */
export class Cache {
  private readonly entries = new Map<string, Uint8Array>();
  private bytes = 0;
  private recentNeeds: number[] = [];

  constructor(private readonly budget: number) {}

  get(key: string): Uint8Array | undefined {
    return this.entries.get(key);
  }

  set(key: string, value: Uint8Array): void {
    const old = this.entries.get(key);
    this.bytes += sizeOf(value) - (old ? sizeOf(old) : 0);
    this.entries.delete(key);
    this.entries.set(key, value);
  }

  /** Takes the results that a question used as the newest, and drops the oldest beyond the budget. */
  settle(used: Map<string, Uint8Array>): void {
    let needed = 0;
    for (const [key, value] of used) {
      this.set(key, value);
      needed += sizeOf(value);
    }
    this.recentNeeds = [needed, ...this.recentNeeds].slice(0, recentQuestions);
    const limit = Math.max(this.budget, 1.5 * Math.max(...this.recentNeeds));
    for (const [key, value] of this.entries) {
      if (this.bytes <= limit) return;
      this.entries.delete(key);
      this.bytes -= sizeOf(value);
    }
  }
}
