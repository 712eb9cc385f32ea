/** The engine and the page's script travel inside text files, as gzip in base 64. web/build/dist.ts packs them. */

export function fromBase64(text: string): Uint8Array<ArrayBuffer> {
  const binary = atob(text);
  const bytes = new Uint8Array(binary.length);
  for (let i = 0; i < bytes.length; i++) bytes[i] = binary.charCodeAt(i);
  return bytes;
}

export async function unpack(text: string): Promise<BufferSource> {
  const zlib = globalThis.process?.getBuiltinModule?.("node:zlib");
  if (zlib) return zlib.gunzipSync(Buffer.from(text, "base64"), { chunkSize: 1 << 24 });
  const gzip = new Response(fromBase64(text)).body;
  return new Response(gzip?.pipeThrough(new DecompressionStream("gzip"))).arrayBuffer();
}
