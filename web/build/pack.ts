import { createHash } from "node:crypto";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { gzipSync } from "node:zlib";

/** Packs the engine as web/engine/payload.ts expects it. That is slow, so the last result is kept. */
export function pack(bytes: Uint8Array): string {
  const digest = createHash("sha256").update(bytes).digest("hex");
  const path = ".cache/packed.txt";
  const kept = existsSync(path) ? readFileSync(path, "utf8") : "";
  if (kept.startsWith(digest)) return kept.slice(digest.length);
  const text = gzipSync(bytes, { level: 6 }).toString("base64");
  writeFileSync(path, digest + text);
  return text;
}
