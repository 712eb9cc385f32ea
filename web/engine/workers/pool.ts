import { messageOf } from "../errors.ts";
import { type FromWorker, type Host, type Result, spareBytes, type Thread } from "./host.ts";

/** A call of the engine, with all that a fresh worker would need to run it. */
export interface Job {
  id: string;
  spec: string;
  block: number;
  data?: { key: string; bytes: Uint8Array };
  /** Each input as its blocks. */
  inputs: Uint8Array[][];
  /** As for its Step. */
  large?: boolean;
  transient?: boolean;
}

/** Where the pool gets its work, and where it reports. */
export interface Dispatcher {
  /** How many jobs could start now, at most. */
  backlog(): number;
  take(mayBeLarge: boolean): Job | undefined;
  wanted(id: string): boolean;
  finished(job: Job, result: Result, milliseconds: number): void;
  /** The worker running this job died, and the job will be tried once more. */
  retrying(id: string, reason: string): void;
  /** No worker can be started. */
  broken(reason: string): void;
}

interface Slot {
  thread: Thread;
  ready: boolean;
  /** The key of the dataset that the worker holds. */
  dataset?: string;
  memory: number;
  spare?: ArrayBuffer;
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

/** The allocator has memory at hand for so many bytes. */
const smallInputs = 30_000;

const lengthOf = (blocks: Uint8Array[]) => blocks.reduce((sum, block) => sum + block.length, 0);

/** Copies the inputs into one buffer, which can be handed over to the worker and leaves no garbage here. */
function joined(inputs: Uint8Array[][], slot: Slot): Uint8Array[] {
  if (inputs.length === 0) return [];
  const length = lengthOf(inputs.flat());
  const reuses = length > smallInputs && length <= spareBytes;
  const buffer = reuses ? (slot.spare ?? new ArrayBuffer(spareBytes)) : new ArrayBuffer(length);
  if (buffer === slot.spare) slot.spare = undefined;
  const whole = new Uint8Array(buffer);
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
  private active = false;
  /** The worker that runs the large jobs. */
  private roomy?: Slot;
  /** Falls when the platform refuses a further worker. */
  private limit: number;
  /** How many workers to have once the first is up. */
  private toWarm = 0;

  constructor(
    private readonly host: Host,
    private readonly size: number,
    private readonly dispatcher: Dispatcher,
  ) {
    this.limit = size;
  }

  /** How many workers have a job. */
  get working(): number {
    return [...this.slots].filter((slot) => slot.job).length;
  }

  isRunning(id: string): boolean {
    for (const slot of this.slots) if (slot.job?.id === id) return true;
    return this.retries.some((job) => job.id === id);
  }

  /** Starts one worker, and the others once it is up. They would hold it back, and then find their start compiled. */
  warmUp(count: number): void {
    if ([...this.slots].some((slot) => slot.ready)) this.grow(count);
    else {
      this.toWarm = count;
      this.grow(1);
    }
  }

  /** Gives a job to each idle worker, and starts workers for the jobs left over. */
  pump(): void {
    const idle = [...this.slots].filter((slot) => slot.ready && !slot.job);
    while (idle.length > 0) {
      const job = this.retries.shift() ?? this.dispatcher.take(!this.roomy || idle.includes(this.roomy));
      if (!job) return;
      const holder = idle.findIndex((slot) =>
        job.large && this.roomy ? slot === this.roomy : slot.dataset === job.data?.key,
      );
      const [slot] = idle.splice(Math.max(holder, 0), 1);
      if (job.large) this.roomy = slot;
      this.assign(slot, job);
    }
    this.grow(this.working + this.retries.length + this.dispatcher.backlog());
  }

  /** To be called when a question starts or ends. `active` says whether any is left. */
  review(active: boolean): void {
    this.active = active;
    if (!active) this.limit = this.size;
    this.retries = this.retries.filter((job) => this.dispatcher.wanted(job.id));
    for (const slot of this.slots) {
      slot.thread.keepAlive(active);
      if (slot.job) this.watch(slot, slot.job);
      else if (!active && slot.memory > retireAboveBytes) this.remove(slot);
    }
  }

  close(): void {
    for (const slot of this.slots) this.remove(slot);
  }

  private watch(slot: Slot, job: Job): void {
    if (slot.grace || this.dispatcher.wanted(job.id)) return;
    slot.grace = setTimeout(() => {
      slot.grace = undefined;
      if (this.dispatcher.wanted(job.id)) return;
      this.remove(slot);
      this.pump();
    }, graceMilliseconds);
  }

  /** Starts workers until there are `count`, or as many as are allowed. */
  private grow(count: number): void {
    while (this.slots.size < Math.min(count, this.limit) && this.spawn());
  }

  private spawn(): boolean {
    try {
      const thread = this.host.spawn((message) => this.slots.has(slot) && this.receive(slot, message));
      const slot: Slot = { thread, ready: false, memory: 0, since: 0 };
      thread.keepAlive(this.active);
      this.slots.add(slot);
      return true;
    } catch (error) {
      this.refused(messageOf(error));
      return false;
    }
  }

  private refused(reason: string): void {
    if (this.slots.size > 0) this.limit = this.slots.size;
    else this.dispatcher.broken(reason);
  }

  private assign(slot: Slot, job: Job): void {
    const data = job.data && job.data.key !== slot.dataset ? job.data.bytes : undefined;
    slot.dataset = job.data?.key ?? slot.dataset;
    slot.job = job;
    slot.since = performance.now();
    try {
      slot.thread.post({
        spec: job.spec,
        block: job.block,
        data: data ? new Uint8Array(data) : null,
        inputs: joined(job.inputs, slot),
      });
    } catch (error) {
      // Copying the inputs can itself run out of memory.
      queueMicrotask(() => this.slots.has(slot) && this.receive(slot, { event: "died", reason: messageOf(error) }));
    }
  }

  private receive(slot: Slot, message: FromWorker): void {
    if (message.event === "ready") this.admit(slot);
    else if (message.event === "result") this.finish(slot, message);
    else this.bury(slot, message.reason);
    this.pump();
  }

  private admit(slot: Slot): void {
    slot.ready = true;
    this.grow(this.toWarm);
    this.toWarm = 0;
  }

  private finish(slot: Slot, { result, memory, spare }: FromWorker & { event: "result" }): void {
    const { job } = slot;
    clearTimeout(slot.grace);
    slot.job = slot.grace = undefined;
    slot.memory = memory;
    slot.spare ??= spare;
    // A call that failed may not have got as far as keeping its dataset.
    if (result.kind === "fault" || result.kind === "problem") slot.dataset = undefined;
    if (memory > retireAtOnceAboveBytes && !job?.data) this.remove(slot);
    if (job) this.dispatcher.finished(job, result, performance.now() - slot.since);
  }

  private bury(slot: Slot, reason: string): void {
    const { job } = slot;
    this.remove(slot);
    if (!slot.ready) this.refused(reason);
    if (!job || !this.dispatcher.wanted(job.id)) return;
    if (this.retried.has(job)) {
      const message =
        `The calculation stopped twice (${reason}). It may need more memory than there is: ` +
        "try fewer models, assets, paths or days. Your data and settings are unchanged.";
      this.dispatcher.finished(job, { kind: "fault", message }, 0);
      return;
    }
    this.retried.add(job);
    this.retries.push(job);
    this.dispatcher.retrying(job.id, reason);
  }

  private remove(slot: Slot): void {
    clearTimeout(slot.grace);
    this.slots.delete(slot);
    if (slot === this.roomy) this.roomy = undefined;
    slot.thread.terminate();
  }
}
