/** Runs the engine during the build. web/build/dist.ts bundles this file with the worker, and imports the bundle. */
import { messageOf } from "../engine/errors.ts";
import { Engine } from "../engine/scheduler/engine.ts";
import type { Settings } from "../engine/types.ts";
import { hostFor } from "../engine/workers/threads.ts";
import { samples } from "../samples/index.ts";

async function withEngine<T>(wasm: Uint8Array, work: (engine: Engine) => Promise<T>): Promise<T> {
  const engine = new Engine(hostFor(() => WebAssembly.compile(new Uint8Array(wasm))));
  return work(engine).finally(() => engine.close());
}

/** Long lists go as their bytes. The bytes of a computed NaN depend on the processor, so the constant replaces it. */
function doublesAsText(_key: string, value: unknown): unknown {
  if (!(value instanceof Float64Array)) return value;
  return { $doubles: Buffer.from(value.map((x) => (Number.isFinite(x) ? x : Number.NaN)).buffer).toString("base64") };
}

/** The answers that the page needs as it opens, each as JSON, by view. */
export function recordOpening(wasm: Uint8Array): Promise<Record<string, string>> {
  const [{ files, settings }] = samples;
  return withEngine(wasm, async (engine) => {
    const answers = ["catalogue", "glossary", "resolved", "overview"].map(async (view) => [
      view,
      JSON.stringify(await engine.ask(files, settings, { view }, { doubles: true }), doublesAsText),
    ]);
    return Object.fromEntries(await Promise.all(answers));
  });
}
