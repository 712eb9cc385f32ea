/** Reading and writing the binary format of a wasm module, as far as the build rewrites it. */

export class Reader {
  at = 0;

  constructor(readonly bytes: Uint8Array) {}

  byte(): number {
    return this.bytes[this.at++];
  }

  /** LEB128, exact for numbers that are neither negative nor beyond 31 bits. */
  number(): number {
    let value = 0;
    for (let shift = 0, byte = 128; byte > 127; shift += 7) {
      byte = this.byte();
      value |= (byte & 127) << shift;
    }
    return value;
  }

  /** Bytes that follow their count. */
  sized(): Uint8Array {
    const size = this.number();
    this.at += size;
    return this.bytes.subarray(this.at - size, this.at);
  }

  /** Passes over these bytes, if they come next. */
  accept(...bytes: number[]): boolean {
    const found = bytes.every((byte, i) => this.bytes[this.at + i] === byte);
    if (found) this.at += bytes.length;
    return found;
  }

  expect(...bytes: number[]): void {
    if (!this.accept(...bytes)) throw new Error("The wasm is not laid out as Go's linker used to.");
  }
}

export const unsigned = (value: number): number[] =>
  value < 128 ? [value] : [(value & 127) | 128, ...unsigned(value >>> 7)];

export const sized = (bytes: Uint8Array) => Buffer.concat([Buffer.from(unsigned(bytes.length)), bytes]);

export const sections = { code: 10, data: 11 };

/** The module with other contents in one of its sections. */
export function rewriteSection(module: Uint8Array, id: number, rewrite: (contents: Reader) => Uint8Array): Uint8Array {
  const reader = new Reader(module);
  reader.at = 8;
  while (reader.at < module.length && reader.byte() !== id) reader.sized();
  const before = module.subarray(0, reader.at);
  const contents = rewrite(new Reader(reader.sized()));
  return Buffer.concat([before, sized(contents), module.subarray(reader.at)]);
}
