/** The host of the page and the library, which carry the engine packed inside them. */
import engine from "varlab:wasm";
import { compileInWorker } from "./compile.ts";
import { unpack } from "./payload.ts";
import { joinModule } from "./streams.ts";
import { hostFor, node } from "./threads.ts";

async function compile(): Promise<WebAssembly.Module> {
  if (typeof engine !== "string") return engine.compiled.catch(() => compileInWorker(engine.text));
  // Node has nothing else to do meanwhile.
  return node ? WebAssembly.compile(joinModule(await unpack(engine))) : compileInWorker(engine);
}

export const platform = hostFor(compile);
