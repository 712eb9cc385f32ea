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

/** A short run through the main kernels: every kind of volatility fit, the fat tails, simulation and the backtests. */
const trial: Settings = {
  to: "2001-10-31",
  window: 250,
  refit: 50,
  levels: [0.95],
  portfolio: { weights: { SPI: 0.6, SII: 0.4 } },
  models: [
    "blend",
    "garch/t",
    "gjr/gpd",
    "egarch/skewt",
    "aparch/ged",
    "ewma/age",
    "caviar",
    { model: "dcc/montecarlo", paths: 400 },
  ],
};

/** Rejects unless both modules give the same Report, byte for byte. */
export async function checkRewritten(plain: Uint8Array, rewritten: Uint8Array): Promise<void> {
  const files = samples.flatMap(({ id, files }) => (id === "swx" ? files : []));
  const report = (wasm: Uint8Array) =>
    withEngine(wasm, async (engine) => JSON.stringify(await engine.ask(files, trial, { view: "report" })));
  const [wanted, got] = await Promise.all([report(plain), report(rewritten).catch(messageOf)]);
  if (got === wanted) return;
  const at = wanted.split("").findIndex((character, i) => character !== got[i]);
  const excerpt = (text: string) => text.slice(Math.max(at - 60, 0), at + 200);
  throw new Error(`The rewritten wasm does not give the same Report as the wasm that Go wrote.
  Plain:     ${excerpt(wanted)}
  Rewritten: ${excerpt(got)}
Mend web/build/wasm, or set VARLAB_PLAIN_WASM=1 to build without it.`);
}
