const dataSection = 11;
const i32Const = 0x41;
const end = 0x0b;

/** LEB128 padded to five bytes, which reads the same signed and unsigned. */
const encode = (value: number) => [0, 7, 14, 21, 28].map((shift) => ((value >>> shift) & 127) | (shift < 28 ? 128 : 0));

/**
 * Go's linker cuts the initial memory into some 90,000 segments, to skip every short run of zeros. Their offsets
 * cost far more after gzip than the zeros would, so this makes one segment of them. The memory is the same.
 */
export function mergeSegments(module: Uint8Array): Uint8Array {
  let at = 8;
  const number = () => {
    let value = 0;
    for (let shift = 0, byte = 128; byte > 127; shift += 7) {
      byte = module[at++];
      value |= (byte & 127) << shift;
    }
    return value;
  };
  const expect = (byte: number) => {
    if (module[at++] !== byte) throw new Error("The wasm's data section is not laid out as Go's linker used to.");
  };

  while (at < module.length && module[at++] !== dataSection) at = number() + at;
  const before = module.subarray(0, at);
  const after = module.subarray(number() + at);
  const segments = Array.from({ length: number() }, () => {
    expect(0);
    expect(i32Const);
    const offset = number();
    expect(end);
    const length = number();
    at += length;
    return { offset, bytes: module.subarray(at - length, at) };
  });

  const memory = new Uint8Array(segments.reduce((size, { offset, bytes }) => Math.max(size, offset + bytes.length), 0));
  for (const { offset, bytes } of segments) memory.set(bytes, offset);
  const header = [1, 0, i32Const, 0, end, ...encode(memory.length)];
  return Buffer.concat([before, Buffer.from([...encode(header.length + memory.length), ...header]), memory, after]);
}
