import { createHash } from "node:crypto";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { toText } from "../engine/payload.ts";
import { splitModule } from "../engine/streams.ts";

/** The inverse of `unpack` in web/engine/payload.ts. */
export function pack(bytes: Uint8Array | string): string {
  const gzip = gzipSync(bytes, { level: 8, memLevel: 7 });
  // This byte of the header names the operating system; 255 is "unknown".
  gzip[9] = 255;
  return toText(gzip);
}

/** Packing the engine takes a second or two, so the result is kept until the engine or this script changes. */
export function packEngine(module: Uint8Array): string {
  const digest = createHash("sha256")
    .update(module)
    .update(readFileSync(process.argv[1]))
    .update(process.version)
    .digest("hex");
  const path = ".cache/packed.txt";
  const kept = existsSync(path) ? readFileSync(path, "utf8") : "";
  if (kept.startsWith(digest)) return kept.slice(digest.length);
  const text = pack(splitModule(module));
  writeFileSync(path, digest + text);
  return text;
}
