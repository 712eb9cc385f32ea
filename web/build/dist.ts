/** Turns .cache/varlab.wasm and web/ into dist/. Nothing written depends on the time or on the checkout's path. */
import { createHash } from "node:crypto";
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { bundle, enginePlugin, libraryBeside } from "./bundle.ts";
import { engineNotices, formatNotices, type Notice, pageNotices } from "./notices.ts";
import { pack } from "./pack.ts";

function withNotices(code: string, notices: Notice[]): string {
  return `/*!\n${formatNotices(notices).replaceAll("*/", "* /")}*/\n${code}`;
}

/** index.html with its script inside, under a policy that allows that one script and no connection. */
function singleFile(script: string): string {
  // Either would change where the HTML parser thinks the script ends. esbuild leaves them only inside strings.
  const inline = script.replace(/<(?=!--|\/?script)/gi, "\\x3c");
  const policy = [
    "default-src 'none'",
    `script-src 'sha256-${createHash("sha256").update(inline).digest("base64")}' 'wasm-unsafe-eval'`,
    "worker-src blob:",
    "style-src 'unsafe-inline'",
    "img-src data: blob:",
    "base-uri 'none'",
    "form-action 'none'",
  ].join("; ");
  return readFileSync("index.html", "utf8")
    .replace(/<meta charset.*/, `$&\n<meta http-equiv="Content-Security-Policy" content="${policy}">`)
    .replace(/<script src.*/, () => `<script>${inline}</script>`);
}

export async function writeDist(): Promise<void> {
  const engine = await enginePlugin(pack(readFileSync(".cache/varlab.wasm")));
  const [page, library, command] = await Promise.all([
    bundle("web/embed/main.ts", { plugins: [engine] }),
    bundle("web/engine/index.ts", { plugins: [engine], format: "esm", minify: false }),
    bundle("web/cli/main.ts", { plugins: [libraryBeside], format: "esm", platform: "node", minify: false }),
  ]);
  const inEngine = engineNotices();
  const inPage = [...inEngine, ...pageNotices(page.inputs)];
  const script = withNotices(page.code, inPage);

  mkdirSync("dist", { recursive: true });
  writeFileSync("dist/varlab.js", script);
  writeFileSync("dist/varlab.html", singleFile(script));
  writeFileSync("dist/varlab.mjs", withNotices(library.code, inEngine));
  writeFileSync("dist/varlab.d.mts", readFileSync("web/engine/types.ts", "utf8"));
  writeFileSync("dist/cli.mjs", `#!/usr/bin/env node\n${command.code}`, { mode: 0o755 });
  writeFileSync("dist/NOTICES.txt", formatNotices(inPage));
}
