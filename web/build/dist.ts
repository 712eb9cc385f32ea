/** Turns .cache/varlab.wasm and web/ into dist/. Nothing written depends on the time or on the checkout's path. */
import { createHash } from "node:crypto";
import { existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { gzipSync } from "node:zlib";
import type { BuildOptions } from "esbuild";
import { bundle, enginePlugin, inAscii, oldSyntax, virtual, withEngine } from "./bundle.ts";
import { bundleNotices, engineNotices, formatNotices, type Notice } from "./notices.ts";
import type * as Recorder from "./recorder.ts";
import { readText } from "./text.ts";
import { withoutLines } from "./wasm/lines.ts";
import { rewriteModule } from "./wasm/rewrite.ts";

/** The inverse of `unpack` in web/engine/packing/payload.ts. */
function pack(bytes: Uint8Array | string): string {
  const gzip = gzipSync(bytes, { level: 9, memLevel: 7 });
  // This byte of the header names the operating system. 255 is "unknown", so that every system builds the same file.
  gzip[9] = 255;
  return gzip.toString("base64");
}

function withNotices(code: string, notices: Notice[]): string {
  const text = formatNotices(notices).replaceAll("©", "(c)").replaceAll("®", "(R)");
  return `/*!\n${text.replaceAll("*/", "* /")}*/\n${code}`;
}

const hashOf = (code: string) => `'sha256-${createHash("sha256").update(code).digest("base64")}'`;

/** index.html with the check of the browser and another script, under a policy that allows them and no connection. */
function page(gate: string, script: string, scriptSource: string, workerSource: string): string {
  const policy = [
    "default-src 'none'",
    `script-src ${hashOf(gate)} ${scriptSource} 'wasm-unsafe-eval'`,
    `worker-src ${workerSource}`,
    "style-src 'unsafe-inline'",
    "img-src data: blob:",
    "base-uri 'none'",
    "form-action 'none'",
  ].join("; ");
  return readText("index.html")
    .replace(/<meta charset.*/, `$&\n<meta http-equiv="Content-Security-Policy" content="${policy}">`)
    .replace(/<script src.*/, () => `<script>${gate}</script>\n${script}`);
}

/** The page with everything inside. Its script is packed as the engine is, or the file would pass 6 MB. */
function singleFile(gate: string, element: string, engine: string, boot: string, notices: Notice[]): string {
  const script = withEngine(element, 'document.getElementById("packed-engine")');
  const loader = withNotices(boot, notices).replace(/<(?=!--|\/?script)/gi, "\\x3c");
  const hashes = [loader, script].map(hashOf);
  const tags = [
    `<script type="text/plain" id="packed-script">${pack(script)}</script>`,
    `<script type="text/plain" id="packed-engine">${engine}</script>`,
    `<script>${loader}</script>`,
  ];
  return page(gate, tags.join("\n"), hashes.join(" "), "blob:");
}

/** The public types, and the declarations that web/engine/index.ts is checked against. */
function declarations(): string {
  const files = ["api.d.ts", "types.ts", "schema.ts"].map((name) => readText(`web/engine/${name}`));
  const [published] = files.join("\n").split("// Only the page reads the rest.");
  return published.replace(/^((import|export) type .* from |\/\/ ).*\n/gm, "");
}

/** Does not rewrite a file that is unchanged, since a test or a server may be reading it. */
function write(path: string, contents: string | Uint8Array, mode?: number): void {
  if (!existsSync(path) || !readFileSync(path).equals(Buffer.from(contents))) writeFileSync(path, contents, { mode });
}

export async function writeDist(): Promise<void> {
  const plain = readFileSync(".cache/varlab.wasm");
  const wasm = process.env.VARLAB_PLAIN_WASM === "1" ? plain : withoutLines(rewriteModule(plain));
  const { engine, inputs: inWorker } = await enginePlugin();
  const forNode: BuildOptions = { plugins: [engine], format: "esm", platform: "node", minify: false };
  write(".cache/recorder.mjs", (await bundle("web/build/recorder.ts", forNode)).code);
  const recorder: typeof Recorder = await import(pathToFileURL(".cache/recorder.mjs").href);
  if (wasm !== plain) await recorder.checkRewritten(plain, wasm);
  const answers = JSON.stringify(await recorder.recordOpening(wasm));
  const packed = pack(wasm);
  const opening = virtual({ opening: `export default ${answers}` });
  const [element, library, command, offline, boot, gate] = await Promise.all([
    bundle("web/embed/main.ts", { ...oldSyntax, plugins: [engine, opening] }),
    bundle("web/engine/index.ts", { ...oldSyntax, plugins: [engine], format: "esm", minify: false }),
    bundle("web/cli/main.ts", forNode),
    bundle("web/embed/offline.ts", { minify: false }),
    bundle("web/embed/boot.ts", { ...oldSyntax, plugins: [engine], minify: false }),
    bundle("web/embed/gate.ts", { target: "es5" }),
  ]);
  const inEngine = engineNotices();
  const noticesOf = ({ inputs }: { inputs: string[] }) => [...inEngine, ...bundleNotices([...inWorker, ...inputs])];
  const inPage = noticesOf(element);

  mkdirSync("dist", { recursive: true });
  write("dist/varlab.js", inAscii(withNotices(withEngine(element.code, `"${packed}"`), inPage)));
  write("dist/varlab.html", singleFile(gate.code, element.code, packed, boot.code, inPage));
  write("dist/varlab.mjs", withNotices(withEngine(library.code, `"${packed}"`), noticesOf(library)));
  write("dist/varlab.d.mts", declarations());
  write("dist/cli.mjs", `#!/usr/bin/env node\n${withNotices(command.code, noticesOf(command))}`, 0o755);
  write("dist/varlab.wasm", wasm);
  write("dist/index.html", page(gate.code, '<script src="varlab.js"></script>', "'self'", "blob: 'self'"));
  write("dist/offline.js", offline.code);
  write("dist/course.html", readText("web/lessons/course.html"));
  write("dist/NOTICES.txt", formatNotices(inPage));
}
