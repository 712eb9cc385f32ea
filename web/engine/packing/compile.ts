import unpackerSource from "varlab:unpacker";

export const noWorkers = "this page may not start workers from blob: addresses";

export const scriptUrl = (source: string) => URL.createObjectURL(new Blob([source], { type: "text/javascript" }));

/** The element of varlab.html that holds the packed engine. The loader begins to compile it before the page's script runs. */
export type PackedEngine = HTMLScriptElement & { compiled: Promise<WebAssembly.Module> };

/** Without this reference, Firefox would collect a worker as garbage while it waits for the compiler. */
const compiling = new Set<Worker>();

/** Unpacking takes long enough to stall a page, so a worker does it. */
export function compileInWorker(packed: string, onStart = () => {}): Promise<WebAssembly.Module> {
  return new Promise((resolve, reject) => {
    const worker = new Worker(scriptUrl(unpackerSource));
    compiling.add(worker);
    const end = ({ module, reason }: { module?: WebAssembly.Module; reason?: string }) => {
      compiling.delete(worker);
      worker.terminate();
      if (module) resolve(module);
      else reject(new Error(reason));
    };
    worker.onmessage = ({ data }) => (data === "started" ? onStart() : end(data));
    worker.onmessageerror = () => end({ reason: "the compiled engine could not be received" });
    worker.onerror = (event) => {
      event.preventDefault();
      end({ reason: event.message || noWorkers });
    };
    worker.postMessage(packed);
  });
}
