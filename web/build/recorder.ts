/** Asks the engine what the page asks as it opens. web/build/opening.ts bundles this with the worker, and runs it. */

import { toPlanes } from "../engine/packing/planes.ts";
import { Engine } from "../engine/scheduler/engine.ts";
import { hostFor } from "../engine/workers/threads.ts";
import { samples } from "../samples/index.ts";

/** Gives each answer as JSON, by its view. */
export async function record(wasm: Uint8Array<ArrayBuffer>): Promise<Record<string, string>> {
  const engine = new Engine(hostFor(() => WebAssembly.compile(wasm)));
  const [{ files, settings }] = samples;
  const answers = ["catalogue", "glossary", "resolved", "overview"].map(async (view) => [
    view,
    toPlanes(await engine.ask(files, settings, { view }, { doubles: true })),
  ]);
  engine.close();
  return Object.fromEntries(await Promise.all(answers));
}
