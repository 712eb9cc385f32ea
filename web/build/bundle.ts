import { join } from "node:path";
import { type BuildOptions, build, type Plugin } from "esbuild";
import { go } from "./notices.ts";
import { readText } from "./text.ts";

/** Serves the modules "varlab:NAME" that web/assets.d.ts declares. */
export function virtual(sources: Record<string, string>): Plugin {
  return {
    name: "varlab",
    setup(plugin) {
      const filter = new RegExp(`^varlab:(${Object.keys(sources).join("|")})$`);
      plugin.onResolve({ filter }, ({ path }) => ({ path, namespace: "varlab" }));
      plugin.onLoad({ filter, namespace: "varlab" }, ({ path }) => ({ contents: sources[path.split(":")[1]] }));
    },
  };
}

const loaders: Plugin = {
  name: "loaders",
  setup(plugin) {
    plugin.onLoad({ filter: /\.(csv|css)$/ }, ({ path }) => ({ contents: readText(path), loader: "text" }));
    // ECharts keeps the widths of labels in a plain object, by their text. For a series named __proto__ it would find
    // Object.prototype there, and write to it.
    plugin.onLoad({ filter: /zrender.lib.core.LRU\.js$/ }, ({ path }) => ({
      contents: readText(path).replaceAll("this._map = {}", "this._map = Object.create(null)"),
    }));
  },
};

/**
 * Escapes every character outside ASCII, which a host page without a charset would misread. esbuild does not do this
 * in tagged templates and regular expressions.
 */
export const inAscii = (code: string) =>
  code.replace(/[\u0080-\uffff]/g, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`);

/** Syntax of 2019, so that a browser too old to run a script can still parse it, and reach the check that says so. */
export const oldSyntax: BuildOptions = { target: "es2019", supported: { "regexp-lookbehind-assertions": false } };

export async function bundle(entry: string, options: BuildOptions): Promise<{ code: string; inputs: string[] }> {
  const { outputFiles, metafile } = await build({
    entryPoints: [entry],
    bundle: true,
    minify: true,
    target: "es2022",
    // A bundle that is not minified names its inputs, and a link must not bring the machine's own paths into those names.
    preserveSymlinks: true,
    // The notices carry the licences in full.
    legalComments: "none",
    define: { "process.env.NODE_ENV": '"production"' },
    logLevel: "warning",
    ...options,
    plugins: [loaders, ...(options.plugins ?? [])],
    write: false,
    metafile: true,
  });
  return { code: outputFiles[0].text, inputs: Object.keys(metafile.inputs) };
}

const placeholder = "PACKED_ENGINE";

/** Completes a bundle made with enginePlugin, given an expression for the packed wasm. */
export function withEngine(code: string, expression: string): string {
  return code.replace(placeholder, () => expression);
}

/** The plugin that puts the workers, and a place for the packed wasm, into a bundle; and the files in the workers. */
export async function enginePlugin(): Promise<{ engine: Plugin; inputs: string[] }> {
  const loader = readText(join(go("env", "GOROOT"), "lib/wasm/wasm_exec.js"));
  const worker = await bundle("web/engine/workers/worker.ts", { plugins: [virtual({ wasm_exec: loader })] });
  const unpacker = await bundle("web/engine/packing/unpacker.ts", {});
  const engine = virtual({
    wasm: `export default ${placeholder}`,
    worker: `export default ${JSON.stringify(worker.code)}`,
    unpacker: `export default ${JSON.stringify(unpacker.code)}`,
  });
  return { engine, inputs: worker.inputs };
}
