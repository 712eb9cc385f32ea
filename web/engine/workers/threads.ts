/** Real workers running the engine: Web Workers from a Blob, or Node's worker threads. */
import workerSource from "varlab:worker";
import { messageOf } from "../errors.ts";
import { noWorkers, scriptUrl } from "../packing/compile.ts";
import type { FromWorker, Host, Thread, ToWorker } from "./host.ts";

type Listener = (message: FromWorker) => void;

// getBuiltinModule keeps "node:" imports out of a file that browsers and bundlers also load.
export const node = typeof globalThis.process?.getBuiltinModule === "function" ? globalThis.process : undefined;

let workerUrl: string | undefined;

const handedOver = (message: ToWorker) =>
  "inputs" in message
    ? [message.data, message.inputs[0]].flatMap((bytes) => (bytes ? [bytes.buffer as ArrayBuffer] : []))
    : [];

function spawnInBrowser(listen: Listener): Thread {
  workerUrl ??= scriptUrl(workerSource);
  const worker = new Worker(workerUrl);
  worker.onmessage = (event) => listen(event.data);
  worker.onmessageerror = () => listen({ event: "died", reason: "a result could not be received" });
  worker.onerror = (event) => {
    event.preventDefault();
    listen({ event: "died", reason: event.message || noWorkers });
  };
  return {
    post: (message) => worker.postMessage(message, handedOver(message)),
    keepAlive() {},
    terminate: () => worker.terminate(),
  };
}

function spawnInNode(process: NodeJS.Process, listen: Listener): Thread {
  const { Worker } = process.getBuiltinModule("node:worker_threads");
  // The caller's flags, such as --input-type or --import, are not meant for this script. It makes few
  // objects, so a small young generation saves memory at no cost.
  const worker = new Worker(workerSource, {
    eval: true,
    execArgv: [],
    resourceLimits: { maxYoungGenerationSizeMb: 3 },
  });
  worker.on("message", listen);
  worker.on("error", (error) => listen({ event: "died", reason: error.message }));
  worker.on("exit", (code) => listen({ event: "died", reason: `exit code ${code}` }));
  return {
    post: (message) => worker.postMessage(message, handedOver(message)),
    keepAlive: (on) => (on ? worker.ref() : worker.unref()),
    terminate: () => void worker.terminate(),
  };
}

/** Only Chromium tells, in GiB rounded to a power of two, so this is the most that it can be. 8 may mean any more. */
function deviceMemory(): number | undefined {
  const { deviceMemory: rounded = 8 } = (globalThis.navigator ?? {}) as { deviceMemory?: number };
  return rounded < 8 ? 1.5 * rounded * 2 ** 30 : undefined;
}

/** Workers for the engine that `compile` gives. */
export function hostFor(compile: () => Promise<WebAssembly.Module>): Host {
  let compiled: Promise<WebAssembly.Module> | undefined;
  return {
    cores: node?.getBuiltinModule("node:os").availableParallelism() ?? globalThis.navigator?.hardwareConcurrency ?? 2,
    memory: node?.getBuiltinModule("node:os").totalmem() ?? deviceMemory(),

    spawn(listen) {
      // The worker boots while the module is unpacked and compiled, which happens once for all of them.
      const port = node ? spawnInNode(node, listen) : spawnInBrowser(listen);
      compiled ??= compile();
      compiled
        .then((module) => port.post({ module }))
        .catch((error) => {
          compiled = undefined;
          listen({ event: "died", reason: messageOf(error) });
        });
      return port;
    },
  };
}
