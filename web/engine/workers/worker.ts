/** The body of a worker, in a browser or in Node: it runs the Go engine one call at a time. */
import "varlab:wasm_exec";
import { messageOf } from "../errors.ts";
import type { Call, Reply } from "../protocol.ts";
import { decodeAs, encodingOf } from "../text.ts";
import { parseAnswer } from "./answer.ts";
import { free } from "./free.ts";
import { type FromWorker, type Result, spareBytes, type ToWorker } from "./host.ts";

declare class Go {
  importObject: WebAssembly.Imports;
  env: Record<string, string>;
  exited: boolean;
  run(instance: WebAssembly.Instance): Promise<void>;
}

/** Defined by wasm/main.go. */
declare function varlabCall(
  spec: string,
  block: number,
  data: Call["data"],
  inputs: Uint8Array[],
  copied: () => void,
): Reply;

// wasm/text.go calls these.
Object.assign(globalThis, {
  varlabDetect: encodingOf,
  varlabConvert: (bytes: Uint8Array, encoding: string) => new TextEncoder().encode(decodeAs(bytes, encoding)),
});

const parent: unknown = globalThis.process?.getBuiltinModule?.("node:worker_threads").parentPort ?? self;
const port = parent as MessagePort;
const decoder = new TextDecoder();
const go = new Go();
// Nothing interrupts Go in wasm, so a concurrent collection can stay unfinished while gigabytes of garbage pile up.
go.env = { GODEBUG: "gcstoptheworld=1" };
let memory: WebAssembly.Memory;

// Go prints only as it dies. Its first line says why, and none of it belongs on the command's output.
let lastWords = "";
console.log = console.warn = (line) => {
  lastWords ||= String(line).split("\n")[0];
};

function send(message: FromWorker, transfer: Transferable[] = []): void {
  port.postMessage(message, transfer);
}

async function start(module: WebAssembly.Module): Promise<void> {
  const instance = await WebAssembly.instantiate(module, go.importObject);
  memory = instance.exports.mem as WebAssembly.Memory;
  // This runs main until it waits for calls, and settles only if Go stops.
  const stopped = go.run(instance);
  if (typeof varlabCall === "function") send({ event: "ready" });
  await stopped;
  throw new Error("the engine stopped");
}

function decode({ kind, body, columns }: Reply): Result {
  if (kind === "bytes") return { kind, bytes: body };
  const json = decoder.decode(body);
  if (kind === "answer") return { kind, answer: parseAnswer(json, columns) };
  if (kind === "plan") return { kind, plan: JSON.parse(json) };
  if (kind === "problem") return { kind, problem: JSON.parse(json) };
  return { kind, message: JSON.parse(json).message };
}

function buffersOf(result: Result): Transferable[] {
  if (result.kind === "answer") return result.answer.columns.map((column) => column.values.buffer);
  return result.kind === "bytes" ? [result.bytes.buffer] : [];
}

function run({ spec, block, data, inputs }: Call): void {
  const shared = inputs[0]?.buffer as ArrayBuffer | undefined;
  const spare = shared?.byteLength === spareBytes ? shared : undefined;
  const reply = varlabCall(spec, block, data, inputs, () => free(data?.buffer, spare ? undefined : shared));
  if (go.exited) throw new Error("the engine stopped");
  const result = decode(reply);
  if (result.kind !== "bytes") free(reply.body.buffer);
  send({ event: "result", result, memory: memory.buffer.byteLength, spare }, [
    ...buffersOf(result),
    ...(spare ? [spare] : []),
  ]);
}

port.onmessage = async ({ data: message }: MessageEvent<ToWorker>) => {
  try {
    if ("module" in message) await start(message.module);
    else run(message);
  } catch (error) {
    send({ event: "died", reason: lastWords || messageOf(error) });
  }
};
