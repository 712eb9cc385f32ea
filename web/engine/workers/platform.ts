/** The host of the page and the library, which carry the engine packed inside them. */
import engine from "varlab:wasm";
import { compileInWorker } from "../packing/compile.ts";
import { unpack } from "../packing/payload.ts";
import { hostFor, node } from "./threads.ts";

async function compile(held: typeof engine): Promise<WebAssembly.Module> {
  if (typeof held !== "string") return held.compiled.catch(() => compileInWorker(held.text));
  // Node has nothing else to do meanwhile.
  return node ? WebAssembly.compile(await unpack(held)) : compileInWorker(held);
}

export const platform = hostFor(() => compile(engine));
