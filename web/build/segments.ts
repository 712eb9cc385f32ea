import { rewriteSection, sections, sized } from "./wasm.ts";

const i32Const = 0x41;
const end = 0x0b;

/**
 * Go's linker cuts the initial memory into some 90,000 segments, to skip every short run of zeros. Their offsets
 * cost far more after gzip than the zeros would, so this makes one segment of them. The memory is the same.
 */
export function mergeSegments(module: Uint8Array): Uint8Array {
  return rewriteSection(module, sections.data, (data) => {
    const segments = Array.from({ length: data.number() }, () => {
      data.expect(0, i32Const);
      const offset = data.number();
      data.expect(end);
      return { offset, bytes: data.sized() };
    });
    const size = segments.reduce((size, { offset, bytes }) => Math.max(size, offset + bytes.length), 0);
    const memory = new Uint8Array(size);
    for (const { offset, bytes } of segments) memory.set(bytes, offset);
    return Buffer.concat([Buffer.from([1, 0, i32Const, 0, end]), sized(memory)]);
  });
}
