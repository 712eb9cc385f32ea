/**
 * Bytes that travel as text inside a script or a page: gzip, then 13 bits to every two characters. That adds 23%,
 * where base64 would add 33%.
 */

/** Printable ASCII without the space and the three characters that would need escaping. */
const alphabet = Array.from({ length: 94 }, (_, i) => 33 + i).filter(
  (code) => !'"<\\'.includes(String.fromCharCode(code)),
);

/** The last pair may stand for one byte too many, so an odd character at the end says to drop it. */
export function toText(bytes: Uint8Array): string {
  const codes: number[] = [];
  const emit = (value: number) => codes.push(alphabet[value % 91], alphabet[Math.floor(value / 91)]);
  let queue = 0;
  let bits = 0;
  for (const byte of bytes) {
    queue |= byte << bits;
    bits += 8;
    if (bits < 13) continue;
    emit(queue & 8191);
    queue >>= 13;
    bits -= 13;
  }
  if (bits > 0) emit(queue);
  if (bits > 0 && bits <= 5) codes.push(alphabet[0]);
  return new TextDecoder().decode(new Uint8Array(codes));
}

export function fromText(text: string): Uint8Array<ArrayBuffer> {
  const digits = new Uint8Array(128);
  for (const [digit, code] of alphabet.entries()) digits[code] = digit;
  const bytes = new Uint8Array(Math.floor(((text.length >> 1) * 13) / 8) - (text.length & 1));
  for (let from = 0, to = 0, queue = 0, bits = 0; to < bytes.length; bits -= 8, queue >>= 8) {
    if (bits < 8) {
      queue |= (digits[text.charCodeAt(from)] + 91 * digits[text.charCodeAt(from + 1)]) << bits;
      from += 2;
      bits += 13;
    }
    bytes[to++] = queue;
  }
  return bytes;
}

export async function unpack(text: string): Promise<Uint8Array> {
  const gzip = fromText(text);
  const zlib = globalThis.process?.getBuiltinModule?.("node:zlib");
  if (zlib) return zlib.gunzipSync(gzip, { chunkSize: 1 << 24 });
  // Gzip ends with the length, which spares a second copy of everything.
  const bytes = new Uint8Array(new DataView(gzip.buffer).getUint32(gzip.length - 4, true));
  const source = new Response(gzip).body as ReadableStream;
  const chunks = source.pipeThrough<Uint8Array>(new DecompressionStream("gzip")).getReader();
  for (let at = 0, chunk = await chunks.read(); !chunk.done; chunk = await chunks.read()) {
    bytes.set(chunk.value, at);
    at += chunk.value.length;
  }
  return bytes;
}
