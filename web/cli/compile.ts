import { once } from "node:events";
import { readFileSync } from "node:fs";
import { setFlagsFromString } from "node:v8";

/**
 * To be called as a worker is started. The engine lies in a file of its own, which saves a tenth of a second of
 * unpacking. Nothing else can be done meanwhile, and without the thread pool this takes half the time.
 */
export async function compileEngine(): Promise<WebAssembly.Module> {
  const [worker] = await once(process, "worker");
  const bytes = readFileSync(new URL("varlab.wasm", import.meta.url));
  // A changed flag voids the cache of Node's own compiled code, which the worker needs until it is up.
  await once(worker, "online");
  // V8 measures work by the length of the code, and Go's is long. It would optimise much that runs too little to repay
  // it, which costs a fifth of a short run.
  setFlagsFromString("--wasm-tiering-budget=50000000");
  // A run calls a small part of the engine, so the rest need not be checked.
  setFlagsFromString("--wasm-lazy-validation");
  return new WebAssembly.Module(bytes);
}
