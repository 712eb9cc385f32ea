import { parseAnswer } from "../engine/workers/answer.ts";

const text = (bytes) => new TextDecoder().decode(bytes);

/**
 * Workers without Go, for testing the scheduler. The question carries its own plan. A step's result is
 * "spec[block](inputs)", so an answer spells out how it was computed. `hold` names specs that wait for `release`.
 */
export class FakeHost {
  cores = 2;
  threads = [];
  calls = [];
  hold = new Set();
  held = [];
  /** Spec to how many more times it kills its worker. */
  deaths = new Map();
  /** How many workers can be started. */
  capacity = Number.POSITIVE_INFINITY;

  spawn(listen) {
    const thread = {
      alive: false,
      terminated: false,
      dataset: "",
      post: (call) => this.accept(thread, call, listen),
      keepAlive: (on) => {
        thread.alive = on;
      },
      terminate: () => {
        thread.terminated = true;
      },
    };
    const starts = this.threads.push(thread) <= this.capacity;
    setImmediate(() => listen(starts ? { event: "ready" } : { event: "died", reason: "no room" }));
    return thread;
  }

  /** The steps that were run, as "spec" or "spec0" for block 0. */
  get ran() {
    return this.calls.filter(({ spec }) => spec[0] !== "{").map(({ spec, block }) => spec + (block < 0 ? "" : block));
  }

  release() {
    this.hold.clear();
    for (const reply of this.held.splice(0)) reply();
  }

  accept(thread, call, listen) {
    this.calls.push({ ...call, thread });
    if (call.data) thread.dataset = text(call.data);
    const deaths = this.deaths.get(call.spec) ?? 0;
    this.deaths.set(call.spec, deaths - 1);
    const reply = () =>
      listen(
        deaths > 0
          ? { event: "died", reason: "out of memory" }
          : { event: "result", result: this.compute(call, thread), memory: call.spec === "huge" ? 1e9 : 1e6 },
      );
    if (this.hold.has(call.spec)) this.held.push(reply);
    else setImmediate(reply);
  }

  compute({ spec, block, inputs }, thread) {
    if (spec[0] === "{") {
      const { question, files } = JSON.parse(spec);
      const steps = JSON.stringify(question.steps).replaceAll("FILE", files[0]?.key);
      return { kind: "plan", value: { steps: JSON.parse(steps), warning: question.warning, memory: question.memory } };
    }
    if (spec === "bad") return { kind: "problem", value: { code: "bad", message: "Bad.", setting: "window" } };
    const value = `${spec}${block < 0 ? "" : block}(${spec === "uses-data" ? thread.dataset : inputs.map(text)})`;
    if (/^(answer|early)/.test(spec)) return { kind: "answer", value: parseAnswer(JSON.stringify(value)) };
    return { kind: "bytes", value: new TextEncoder().encode(value) };
  }
}
