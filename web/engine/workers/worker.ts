/** The body of a worker, in a browser or in Node: it runs the Go engine one call at a time. */
import "varlab:wasm_exec";
import { messageOf } from "../errors.ts";
import type { Call, Reply } from "../protocol.ts";
import { decodeAs, encodingOf } from "../text.ts";
import { parseAnswer } from "./answer.ts";
import { free } from "./free.ts";
import type { FromWorker, Result, ToWorker } from "./host.ts";

declare class Go {
  importObject: WebAssembly.Imports;
  env: Record<string, string>;
  exited: boolean;
  run(instance: WebAssembly.Instance): Promise<void>;
}

/** Defined by wasm/main.go. It calls its last argument once it has copied the others. */
declare function varlabCall(...call: [Call["spec"], Call["block"], Call["data"], Call["inputs"], () => void]): Reply;

// wasm/bridge.go calls these.
Object.assign(globalThis, {
  varlabDetect: encodingOf,
  varlabConvert: (bytes: Uint8Array, encoding: string) => new TextEncoder().encode(decodeAs(bytes, encoding)),
});

const parent: unknown = globalThis.process?.getBuiltinModule?.("node:worker_threads").parentPort ?? self;
const port = parent as MessagePort;
const go = new Go();
// Nothing interrupts Go in wasm, so a concurrent collection can stay unfinished while gigabytes of garbage pile up.
go.env = { GODEBUG: "gcstoptheworld=1" };
let memory: WebAssembly.Memory;

// Go prints only as it dies. Its first line says why, and none of it belongs on the command's output.
let lastWords = "";
console.log = console.warn = (line) => {
  lastWords ||= String(line).split("\n")[0];
};

const send = (message: FromWorker, transfer: Transferable[] = []) => port.postMessage(message, transfer);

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
  if (kind === "bytes") return { kind, value: body };
  const json = new TextDecoder().decode(body);
  free(body.buffer);
  return kind === "answer" ? { kind, value: parseAnswer(json, columns) } : { kind, value: JSON.parse(json) };
}

function run({ spec, block, data, inputs }: Call): void {
  const reply = varlabCall(spec, block, data, inputs, () => free(data?.buffer, inputs[0]?.buffer));
  if (go.exited) throw new Error("the engine stopped");
  const handedOver = (reply.kind === "bytes" ? [reply.body] : (reply.columns ?? [])).map(({ buffer }) => buffer);
  send({ event: "result", result: decode(reply), memory: memory.buffer.byteLength }, handedOver);
}

port.onmessage = async ({ data: message }: MessageEvent<ToWorker>) => {
  try {
    if ("module" in message) await start(message.module);
    else run(message);
  } catch (error) {
    send({ event: "died", reason: lastWords || messageOf(error) });
  }
};
