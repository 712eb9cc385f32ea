import { writeFileSync } from "node:fs";
import { pathToFileURL } from "node:url";
import type { Plugin } from "esbuild";
import { bundle, virtual } from "./bundle.ts";
import { kept } from "./kept.ts";
import type * as Recorder from "./recorder.ts";

/** The plugin that puts the first screen into a bundle, as this engine gives it for the opening sample. */
export async function openingPlugin(wasm: Uint8Array, engine: Plugin): Promise<Plugin> {
  const { code } = await bundle("web/build/recorder.ts", { plugins: [engine], format: "esm", platform: "node" });
  const answers = await kept("opening.json", [wasm, code], async () => {
    writeFileSync(".cache/recorder.mjs", code);
    const { record }: typeof Recorder = await import(pathToFileURL(".cache/recorder.mjs").href);
    return JSON.stringify(await record(new Uint8Array(wasm)));
  });
  return virtual({ opening: `export default ${answers}` });
}
