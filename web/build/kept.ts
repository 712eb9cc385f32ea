import { createHash } from "node:crypto";
import { existsSync, readFileSync, writeFileSync } from "node:fs";

/** Caches the result of a slow `make` in .cache/. It runs again when its sources, the build's script or Node change. */
export async function kept(
  name: string,
  sources: (Uint8Array | string)[],
  make: () => string | Promise<string>,
): Promise<string> {
  const hash = createHash("sha256").update(readFileSync(process.argv[1])).update(process.version);
  for (const source of sources) hash.update(source);
  const [digest, path] = [hash.digest("hex"), `.cache/${name}`];
  const before = existsSync(path) ? readFileSync(path, "utf8") : "";
  if (before.startsWith(digest)) return before.slice(digest.length);
  const text = await make();
  writeFileSync(path, digest + text);
  return text;
}
