import { listed, type Reader, sized } from "./binary.ts";
import { op } from "./instructions.ts";

/**
 * Go's linker cuts the initial memory into some 90,000 segments, to skip every short run of zeros. Their offsets
 * cost far more after gzip than the zeros would, so this makes one segment of them. The memory is the same.
 */
export function mergeSegments(data: Reader): Uint8Array {
  const segments = data.list(() => {
    data.expect(0, op.i32Const);
    const offset = data.number();
    data.expect(op.end);
    return { offset, bytes: data.sized() };
  });
  const size = segments.reduce((size, { offset, bytes }) => Math.max(size, offset + bytes.length), 0);
  const memory = new Uint8Array(size);
  for (const { offset, bytes } of segments) memory.set(bytes, offset);
  return listed([Buffer.concat([Uint8Array.of(0, op.i32Const, 0, op.end), sized(memory)])]);
}
