import { createHash } from "node:crypto";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { toText } from "../engine/payload.ts";
import { splitModule } from "../engine/streams.ts";
import { mergeSegments } from "./segments.ts";

/** The inverse of `unpack` in web/engine/payload.ts. */
export function pack(bytes: Uint8Array | string): string {
  const gzip = gzipSync(bytes, { level: 8, memLevel: 7 });
  // This byte of the header names the operating system; 255 is "unknown".
  gzip[9] = 255;
  return toText(gzip);
}

/**
 * The engine in its two forms: the smallest, for pages, and one that unpacks faster, for the library and the command.
 * Packing takes a few seconds, so the result is kept until the engine or this script changes.
 */
export function packEngine(module: Uint8Array): { smallest: string; quickest: string } {
  const digest = createHash("sha256")
    .update(module)
    .update(readFileSync(process.argv[1]))
    .update(process.version)
    .digest("hex");
  const path = ".cache/packed.txt";
  const kept = existsSync(path) ? readFileSync(path, "utf8") : "";
  if (kept.startsWith(digest)) return JSON.parse(kept.slice(digest.length));
  const merged = mergeSegments(module);
  const packed = { smallest: pack(splitModule(merged)), quickest: pack(merged) };
  writeFileSync(path, digest + JSON.stringify(packed));
  return packed;
}
