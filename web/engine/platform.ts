/** Real workers running the bundled engine: Web Workers from a Blob, or Node's worker threads. */
import packedWasm from "varlab:wasm";
import workerSource from "varlab:worker";
import { messageOf } from "./errors.ts";
import type { FromWorker, Host, Thread, ToWorker, Unpacked } from "./host.ts";
import { unpack } from "./payload.ts";
import { joinModule } from "./streams.ts";

interface Port extends Thread {
  post(message: ToWorker): void;
}

type Listener = (message: FromWorker) => void;

// getBuiltinModule keeps "node:" imports out of a file that browsers and bundlers also load.
const node = typeof globalThis.process?.getBuiltinModule === "function" ? globalThis.process : undefined;

let compiled: Promise<WebAssembly.Module> | undefined;
let workerUrl: string | undefined;

function spawnInBrowser(listen: Listener): Port {
  workerUrl ??= URL.createObjectURL(new Blob([workerSource], { type: "text/javascript" }));
  const worker = new Worker(workerUrl);
  worker.onmessage = (event) => listen(event.data);
  worker.onmessageerror = () => listen({ event: "died", reason: "a result could not be received" });
  worker.onerror = (event) => {
    event.preventDefault();
    listen({ event: "died", reason: event.message || "this page may not start workers from blob: addresses" });
  };
  return { post: (message) => worker.postMessage(message), keepAlive() {}, terminate: () => worker.terminate() };
}

function spawnInNode(process: NodeJS.Process, listen: Listener): Port {
  const { Worker } = process.getBuiltinModule("node:worker_threads");
  // The caller's flags, such as --input-type or --import, are not meant for this script.
  const worker = new Worker(workerSource, { eval: true, execArgv: [] });
  worker.on("message", listen);
  worker.on("error", (error) => listen({ event: "died", reason: error.message }));
  worker.on("exit", (code) => listen({ event: "died", reason: `exit code ${code}` }));
  return {
    post: (message) => worker.postMessage(message),
    keepAlive: (on) => (on ? worker.ref() : worker.unref()),
    terminate: () => void worker.terminate(),
  };
}

/** Unpacking takes long enough to stall a page, so there a worker does it. Node has nothing else to do meanwhile. */
function engineBytes(): Promise<Uint8Array<ArrayBuffer>> {
  if (node) return unpack(packedWasm).then(joinModule);
  return new Promise((resolve, reject) => {
    const port = spawnInBrowser((message: FromWorker | Unpacked) => {
      port.terminate();
      if (message.event === "unpacked") resolve(message.bytes);
      else if (message.event === "died") reject(new Error(message.reason));
    });
    port.post({ packed: packedWasm });
  });
}

export const platform: Host = {
  cores: node?.getBuiltinModule("node:os").availableParallelism() ?? globalThis.navigator?.hardwareConcurrency ?? 2,

  spawn(listen) {
    // The worker boots while the module is unpacked and compiled, which happens once for all of them.
    const port = node ? spawnInNode(node, listen) : spawnInBrowser(listen);
    compiled ??= engineBytes().then((bytes) => WebAssembly.compile(bytes));
    compiled
      .then((module) => port.post({ module }))
      .catch((error) => {
        compiled = undefined;
        listen({ event: "died", reason: messageOf(error) });
      });
    return port;
  },
};
