import { gzipSync } from "node:zlib";
import { toText } from "../engine/packing/payload.ts";

/** The inverse of `unpack` in web/engine/packing/payload.ts. */
export function pack(bytes: Uint8Array | string): string {
  const gzip = gzipSync(bytes, { level: 9, memLevel: 6 });
  // This byte of the header names the operating system; 255 is "unknown".
  gzip[9] = 255;
  return toText(gzip);
}
