import { messageOf } from "../errors.ts";
import type { FromWorker, Host, Result, Thread } from "../workers/host.ts";
import type { Job } from "./graph.ts";
import type { Run } from "./run.ts";

interface Slot {
  thread: Thread;
  ready: boolean;
  /** The key of the dataset that the worker holds. */
  dataset?: string;
  memory: number;
  job?: Job;
  since: number;
  /** Runs out when an unwanted job has had its time to finish. */
  grace?: ReturnType<typeof setTimeout>;
}

/** A running call cannot be interrupted. Most end within this time, which is cheaper than a new worker. */
const graceMilliseconds = 150;
/** Wasm memory never shrinks, so a worker that a large job left above this is let go. */
const retireAboveBytes = 256e6;
/** The steps after a reading need far less than it did, so from here on its worker goes at once. */
const retireAtOnceAboveBytes = 1e9;

/** Copies the inputs into one buffer, which can be handed over to the worker and leaves no garbage here. */
function joined(inputs: Uint8Array[][]): Uint8Array[] {
  const whole = new Uint8Array(inputs.flat().reduce((sum, block) => sum + block.length, 0));
  let at = 0;
  return inputs.map((blocks) => {
    const start = at;
    for (const block of blocks) {
      whole.set(block, at);
      at += block.length;
    }
    return whole.subarray(start, at);
  });
}

/** Workers that start on demand, run one job at a time, and are replaced when they die or are cancelled. */
export class Pool {
  private readonly slots = new Set<Slot>();
  /** Jobs whose first worker died, and those of them that still wait for a second. */
  private readonly retried = new WeakSet<Job>();
  private retries: Job[] = [];
  /** The worker that runs the large jobs. */
  private roomy?: Slot;
  /** Falls when the platform refuses a further worker. */
  private limit: number;
  /** How many workers to have once the first is up. */
  private toWarm = 0;

  /** `runs` are the questions under way. `finished` is told of each job that ends. */
  constructor(
    private readonly host: Host,
    private readonly size: number,
    private readonly runs: ReadonlySet<Run>,
    private readonly finished: (job: Job, result: Result, milliseconds: number) => void,
  ) {
    this.limit = size;
  }

  /** Starts one worker, and the others once it is up. They would hold it back, and then find their start compiled. */
  warmUp(count: number): void {
    const warm = [...this.slots].some((slot) => slot.ready);
    this.toWarm = warm ? 0 : count;
    this.grow(warm ? count : 1);
  }

  /** Gives a job to each idle worker, and starts workers for the jobs left over. */
  pump(): void {
    const idle = [...this.slots].filter((slot) => slot.ready && !slot.job);
    while (idle.length > 0) {
      const job = this.retries.shift() ?? this.take(!this.roomy || idle.includes(this.roomy));
      if (!job) return;
      const { large, data } = job.step;
      const holder = idle.findIndex((slot) => (large && this.roomy ? slot === this.roomy : slot.dataset === data));
      const [slot] = idle.splice(Math.max(holder, 0), 1);
      if (large) this.roomy = slot;
      this.assign(slot, job);
    }
    this.grow([...this.runs].reduce((sum, run) => sum + run.backlog, this.working + this.retries.length));
  }

  /** To be called when a question starts or ends. */
  review(): void {
    const active = this.runs.size > 0;
    if (!active) this.limit = this.size;
    this.retries = this.retries.filter((job) => this.wanted(job));
    for (const slot of this.slots) {
      slot.thread.keepAlive(active);
      if (slot.job) this.watch(slot, slot.job);
      else if (!active && slot.memory > retireAboveBytes) this.remove(slot);
    }
  }

  close(): void {
    for (const slot of this.slots) this.remove(slot);
  }

  private get working(): number {
    return [...this.slots].filter((slot) => slot.job).length;
  }

  private wanted({ id }: Job): boolean {
    return [...this.runs].some((run) => run.needs(id));
  }

  /** The question that has had the least time goes first, so a cheap one never waits for a long one to end. */
  private take(mayBeLarge: boolean): Job | undefined {
    const started = [...[...this.slots].map(({ job }) => job), ...this.retries];
    for (const run of [...this.runs].sort((a, b) => a.served - b.served)) {
      if (run.options.sparing && this.working >= Math.max(1, this.size - 1)) continue;
      const job = run.take(mayBeLarge, (id) => started.some((other) => other?.id === id));
      if (job) return job;
    }
    return undefined;
  }

  private watch(slot: Slot, job: Job): void {
    if (slot.grace || this.wanted(job)) return;
    slot.grace = setTimeout(() => {
      slot.grace = undefined;
      if (this.wanted(job)) return;
      this.remove(slot);
      this.pump();
    }, graceMilliseconds);
  }

  /** Starts workers until there are `count`, or as many as are allowed. */
  private grow(count: number): void {
    try {
      while (this.slots.size < Math.min(count, this.limit)) {
        const thread = this.host.spawn((message) => this.receive(slot, message));
        const slot: Slot = { thread, ready: false, memory: 0, since: 0 };
        thread.keepAlive(this.runs.size > 0);
        this.slots.add(slot);
      }
    } catch (error) {
      this.refused(messageOf(error));
    }
  }

  private refused(reason: string): void {
    if (this.slots.size > 0) this.limit = this.slots.size;
    else for (const run of this.runs) run.fail(new Error(`VaRlab's engine could not start: ${reason}`));
  }

  private assign(slot: Slot, job: Job): void {
    const { step, block } = job;
    const data = step.data === slot.dataset ? undefined : job.data;
    slot.dataset = step.data ?? slot.dataset;
    slot.job = job;
    slot.since = performance.now();
    try {
      slot.thread.post({
        spec: step.spec,
        block,
        data: data ? new Uint8Array(data) : null,
        inputs: joined(job.inputs),
      });
    } catch (error) {
      // Copying the inputs can itself run out of memory.
      queueMicrotask(() => this.receive(slot, { event: "died", reason: messageOf(error) }));
    }
  }

  private receive(slot: Slot, message: FromWorker): void {
    if (!this.slots.has(slot)) return;
    if (message.event === "result") this.finish(slot, message);
    else if (message.event === "died") this.bury(slot, message.reason);
    else {
      slot.ready = true;
      this.warmUp(this.toWarm);
    }
    this.pump();
  }

  private finish(slot: Slot, { result, memory }: FromWorker & { event: "result" }): void {
    const { job } = slot;
    clearTimeout(slot.grace);
    slot.job = slot.grace = undefined;
    slot.memory = memory;
    // A call that failed may not have got as far as keeping its dataset.
    if (result.kind === "fault" || result.kind === "problem") slot.dataset = undefined;
    if (memory > retireAtOnceAboveBytes && !job?.data) this.remove(slot);
    if (job) this.finished(job, result, performance.now() - slot.since);
  }

  private bury(slot: Slot, reason: string): void {
    const { job } = slot;
    this.remove(slot);
    if (!slot.ready) this.refused(reason);
    if (!job || !this.wanted(job)) return;
    if (this.retried.has(job)) {
      const message =
        `The calculation stopped twice (${reason}). It may need more memory than there is: ` +
        "try fewer models, assets, paths or days. Your data and settings are unchanged.";
      this.finished(job, { kind: "fault", value: { message } }, 0);
      return;
    }
    this.retried.add(job);
    this.retries.push(job);
    const text = `A worker stopped (${reason}) and was replaced. Your data and settings are unchanged.`;
    for (const run of this.runs) if (run.needs(job.id)) run.notice(text);
  }

  private remove(slot: Slot): void {
    clearTimeout(slot.grace);
    this.slots.delete(slot);
    if (slot === this.roomy) this.roomy = undefined;
    slot.thread.terminate();
  }
}
