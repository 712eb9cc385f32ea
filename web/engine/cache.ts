/** Charged to each entry for its key and bookkeeping, so that tiny results are bounded too. */
const overhead = 300;

/**
 * Results by key; the least recently used go when the budget is spent. A running question holds its own
 * references to what it needs, so eviction never takes anything from it.
 */
export class Cache {
  private readonly entries = new Map<string, Uint8Array>();
  private bytes = 0;

  constructor(private readonly budget: number) {}

  get(key: string): Uint8Array | undefined {
    const value = this.entries.get(key);
    if (value) {
      this.entries.delete(key);
      this.entries.set(key, value);
    }
    return value;
  }

  set(key: string, value: Uint8Array): void {
    if (value.length + overhead > this.budget || this.get(key)) return;
    this.entries.set(key, value);
    this.bytes += value.length + overhead;
    if (this.bytes > this.budget) this.evict();
  }

  /** Frees an eighth at a time: a Map is slow to find its first entry after many deletions. */
  private evict(): void {
    for (const [key, value] of this.entries) {
      if (this.bytes <= this.budget * 0.875 || this.entries.size === 1) return;
      this.entries.delete(key);
      this.bytes -= value.length + overhead;
    }
  }
}
