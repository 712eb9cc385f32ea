/** Calls its listeners when something has happened. */
export class Signal {
  private readonly listeners = new Set<() => void>();

  /** Listens until `until` aborts, or for ever without it. */
  listen(listener: () => void, until?: AbortSignal): void {
    this.listeners.add(listener);
    until?.addEventListener("abort", () => this.listeners.delete(listener));
  }

  emit(): void {
    for (const listener of this.listeners) listener();
  }
}
