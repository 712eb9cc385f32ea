import { messageOf } from "../engine/errors.ts";
import { parseWorkspace, type Workspace, workspaceVersion } from "../page/export/workspace-file.ts";
import type { Inputs } from "../page/state/inputs.ts";
import type { Lab } from "../page/state/lab.ts";
import { restore } from "../page/state/opening/intake.ts";
import type { DeviceMemory } from "../page/state/unsaved.ts";
import { sameJson } from "../page/state/values.ts";
import { answerTo, deleteStore, transact } from "./store.ts";

/** Milliseconds from a change to its writing, so that a moving slider is not written at every step. */
const delay = 250;

/** What would be lost if it were not stored. */
const workIn = ({ inputs: { files: _files, ...inputs }, view }: Workspace) => [inputs, view.report, view.forms];

/** Keeps one calculator's work in the browser, under a name that sets it apart from the others at this address. */
export class Memory implements DeviceMemory {
  forbidden = false;
  on = false;
  others = 0;

  /**
   * Marks the work that this calculator last wrote or opened. If the stored mark differs, another tab has changed
   * or erased it. A change of view leaves the mark as it is, so that a look in one tab does not stop another.
   */
  private revision?: number;
  private written?: Workspace;
  private timer?: ReturnType<typeof setTimeout>;
  private queue = Promise.resolve();
  private channel?: BroadcastChannel;
  private recalled = false;

  constructor(
    private readonly lab: Lab,
    readonly slot: string,
  ) {}

  get holds(): Inputs | undefined {
    return this.written?.inputs;
  }

  /** Follows the lab, and what other calculators store or erase, until the signal aborts. */
  watch(signal: AbortSignal): void {
    const channel = new BroadcastChannel("varlab");
    channel.onmessage = () => this.enqueue(() => this.survey());
    this.channel = channel;
    const schedule = () => {
      if (this.on) this.timer ??= setTimeout(() => this.keep(), delay);
    };
    const flush = () => this.timer && this.keep();
    this.lab.changed.listen(schedule, signal);
    document.addEventListener("visibilitychange", flush, { signal });
    signal.addEventListener("abort", () => {
      flush();
      channel.close();
      this.channel = undefined;
    });
    if (!this.recalled) this.enqueue(() => this.recall());
    this.recalled = true;
  }

  /** Opens the work that is stored for this calculator, if there is any. What cannot be opened stays as it is. */
  private async recall(): Promise<void> {
    const stored = await transact("readonly", ({ work, files }) =>
      Promise.all([answerTo(work.get(this.slot)), answerTo(files.get(this.slot))]),
    ).catch((error) => {
      this.forbidden = error?.name === "SecurityError";
    });
    const [work, files] = stored ?? [];
    if (work && this.channel) await this.lab.runs.enqueue(() => this.reopen(work, files));
    if (stored) await this.survey();
  }

  start(): void {
    this.on = true;
    this.lab.runs.activity.emit();
    this.keep();
  }

  stop(): void {
    this.erase(async () => {
      const left = await transact("readwrite", ({ work, files }) => {
        for (const store of [work, files]) store.delete(this.slot);
        return answerTo(work.count());
      });
      if (left === 0) await deleteStore();
    });
  }

  eraseAll(): void {
    this.erase(deleteStore);
  }

  private async reopen(work: Record<string, unknown>, files: unknown): Promise<void> {
    const { lab } = this;
    try {
      await restore(lab, parseWorkspace(work.version, { ...work, files }));
      this.on = true;
      this.written = this.snapshot;
      this.revision = work.revision as number;
      lab.tell("This is your work as this device remembered it.");
    } catch (error) {
      lab.tell(`The work remembered on this device was not opened, and is still there. ${messageOf(error)}`, "bad");
    }
  }

  private get snapshot(): Workspace {
    return { inputs: this.lab.inputsToSave, view: this.lab.view.snapshot };
  }

  /** Takes the state at once, since the lab may have moved on to another link by the time it is written. */
  private keep(): void {
    const { snapshot } = this;
    clearTimeout(this.timer);
    this.timer = undefined;
    this.enqueue(() => this.write(snapshot));
  }

  private async write(snapshot: Workspace): Promise<void> {
    if (!this.on) return;
    const { written } = this;
    const { files: data, ...inputs } = snapshot.inputs;
    const sameWork = written?.inputs.files === data && sameJson(workIn(written), workIn(snapshot));
    if (sameWork && sameJson(written.view, snapshot.view)) {
      this.written = snapshot;
      return;
    }
    const first = this.revision === undefined;
    const revision = sameWork ? this.revision : Math.random();
    try {
      const done = await transact(first ? "create" : "readwrite", async ({ work, files }) => {
        if (!first && (await answerTo(work.get(this.slot)))?.revision !== this.revision) return false;
        if (data !== written?.inputs.files) files.put(data, this.slot);
        work.put({ ...inputs, version: workspaceVersion, view: snapshot.view, revision }, this.slot);
        return true;
      });
      if (done) Object.assign(this, { revision, written: snapshot });
      this.channel?.postMessage("");
    } catch (error) {
      const cause = (error as Error)?.name === "QuotaExceededError" ? "has no room for it" : "refused to store it";
      const older = first ? "" : " It still keeps an earlier state.";
      this.lab.tell(`Your work is not remembered: the browser ${cause}.${older} Use “Save workspace” instead.`, "bad");
      if (first) this.stop();
      return;
    }
    await this.survey();
  }

  /** Counts the others, and stops if the stored work is no longer this calculator's. */
  private async survey(): Promise<void> {
    const found = await transact("readonly", ({ work }) =>
      Promise.all([answerTo(work.get(this.slot)), answerTo(work.count())]),
    );
    const [own, count = 0] = found ?? [];
    if (this.revision !== undefined && own?.revision !== this.revision) {
      this.on = false;
      this.revision = this.written = undefined;
      const cause = own ? "another tab has stored its own in that place" : "it was erased from elsewhere";
      this.lab.tell(`Your work here is no longer remembered, since ${cause}.`, "warn");
    }
    this.others = count - (this.revision === undefined ? 0 : 1);
  }

  private erase(remove: () => Promise<void>): void {
    this.on = false;
    this.lab.runs.activity.emit();
    this.enqueue(async () => {
      this.revision = this.written = undefined;
      await remove();
      this.channel?.postMessage("");
      await this.survey();
    });
  }

  private enqueue(job: () => Promise<void>): void {
    this.queue = this.queue
      .then(job)
      .catch((error) => this.lab.tell(`The browser's storage could not be used. ${messageOf(error)}`, "bad"))
      .then(() => this.lab.runs.activity.emit());
  }
}
