/** Turns .cache/varlab.wasm and web/ into dist/. Nothing written depends on the time or on the checkout's path. */
import { createHash } from "node:crypto";
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { bundle, enginePlugin, libraryBeside } from "./bundle.ts";
import { engineNotices, formatNotices, type Notice, pageNotices } from "./notices.ts";
import { pack } from "./pack.ts";

function withNotices(code: string, notices: Notice[]): string {
  return `/*!\n${formatNotices(notices).replaceAll("*/", "* /")}*/\n${code}`;
}

/** index.html with another script, under a policy that allows that script and no connection. */
function page(script: string, scriptSource: string, workerSource: string): string {
  const policy = [
    "default-src 'none'",
    `script-src ${scriptSource} 'wasm-unsafe-eval'`,
    `worker-src ${workerSource}`,
    "style-src 'unsafe-inline'",
    "img-src data: blob:",
    "base-uri 'none'",
    "form-action 'none'",
  ].join("; ");
  return readFileSync("index.html", "utf8")
    .replace(/<meta charset.*/, `$&\n<meta http-equiv="Content-Security-Policy" content="${policy}">`)
    .replace(/<script src.*/, () => script);
}

function singleFile(script: string): string {
  // Either would change where the HTML parser thinks the script ends. Minified code has them only inside strings.
  const inline = script.replace(/<(?=!--|\/?script)/gi, "\\x3c");
  const hash = createHash("sha256").update(inline).digest("base64");
  return page(`<script>${inline}</script>`, `'sha256-${hash}'`, "blob:");
}

/** The public types, and the declarations that web/engine/index.ts is checked against. */
function declarations(): string {
  const functions = readFileSync("web/engine/api.d.ts", "utf8").replace(/^import .*\n/m, "");
  return readFileSync("web/engine/types.ts", "utf8") + functions;
}

export async function writeDist(): Promise<void> {
  const engine = await enginePlugin(pack(readFileSync(".cache/varlab.wasm")));
  const [element, library, command, offline] = await Promise.all([
    bundle("web/embed/main.ts", { plugins: [engine] }),
    bundle("web/engine/index.ts", { plugins: [engine], format: "esm", minify: false }),
    bundle("web/cli/main.ts", { plugins: [libraryBeside], format: "esm", platform: "node", minify: false }),
    bundle("web/embed/offline.ts", { minify: false }),
  ]);
  const inEngine = engineNotices();
  const inPage = [...inEngine, ...pageNotices(element.inputs)];
  const script = withNotices(element.code, inPage);

  mkdirSync("dist", { recursive: true });
  writeFileSync("dist/varlab.js", script);
  writeFileSync("dist/varlab.html", singleFile(script));
  writeFileSync("dist/varlab.mjs", withNotices(library.code, inEngine));
  writeFileSync("dist/varlab.d.mts", declarations());
  writeFileSync("dist/cli.mjs", `#!/usr/bin/env node\n${command.code}`, { mode: 0o755 });
  writeFileSync("dist/index.html", page('<script src="varlab.js"></script>', "'self'", "blob: 'self'"));
  writeFileSync("dist/offline.js", offline.code);
  writeFileSync("dist/course.html", readFileSync("web/lessons/course.html"));
  writeFileSync("dist/NOTICES.txt", formatNotices(inPage));
}
