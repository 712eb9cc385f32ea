/** The host of the page and the library, which carry the engine packed inside them. */
import packedWasm from "varlab:wasm";
import type { FromWorker, Unpacked } from "./host.ts";
import { unpack } from "./payload.ts";
import { joinModule } from "./streams.ts";
import { hostFor, node, spawnInBrowser } from "./threads.ts";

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

export const platform = hostFor(engineBytes);
