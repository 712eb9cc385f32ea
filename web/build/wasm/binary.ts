/** Reading and writing the binary format of a wasm module, as far as the build rewrites it. */

export class Reader {
  at = 0;

  constructor(readonly bytes: Uint8Array) {}

  get done(): boolean {
    return this.at >= this.bytes.length;
  }

  byte(): number {
    return this.bytes[this.at++];
  }

  /** LEB128, exact up to seven bytes. */
  number(signed = false): number {
    for (let value = 0, unit = 1; ; ) {
      const byte = this.byte();
      value += (byte & 127) * unit;
      unit *= 128;
      if (byte < 128) return signed && byte & 64 ? value - unit : value;
    }
  }

  /** Bytes that follow their count. */
  sized(): Uint8Array {
    const size = this.number();
    this.at += size;
    return this.bytes.subarray(this.at - size, this.at);
  }

  /** Items that follow their count. */
  list<T>(read: (index: number) => T): T[] {
    return Array.from({ length: this.number() }, (_, index) => read(index));
  }

  expect(...bytes: number[]): void {
    if (bytes.some((byte) => this.byte() !== byte)) throw unfamiliar("a section");
  }
}

export const unfamiliar = (what: string) => new Error(`The wasm has ${what} that Go did not use to write.`);

/** Appends a number as LEB128. */
export function writeNumber(out: number[], value: number, signed = false): number[] {
  for (;;) {
    const rest = Math.floor(value / 128);
    const low = value - 128 * rest;
    const last = rest === (signed && low & 64 ? -1 : 0);
    out.push(last ? low : low | 128);
    if (last) return out;
    value = rest;
  }
}

export const sized = (bytes: Uint8Array) => Buffer.concat([Buffer.from(writeNumber([], bytes.length)), bytes]);

export const listed = (items: Uint8Array[]) => Buffer.concat([Buffer.from(writeNumber([], items.length)), ...items]);

export const section = { custom: 0, code: 10, data: 11 };

export interface Section {
  id: number;
  contents: Uint8Array;
}

const preamble = Uint8Array.of(0, 0x61, 0x73, 0x6d, 1, 0, 0, 0);

export function readSections(module: Uint8Array): Section[] {
  const reader = new Reader(module);
  reader.expect(...preamble);
  const sections: Section[] = [];
  while (!reader.done) sections.push({ id: reader.byte(), contents: reader.sized() });
  return sections;
}

export const writeSections = (sections: Section[]): Uint8Array =>
  Buffer.concat([preamble, ...sections.flatMap(({ id, contents }) => [Uint8Array.of(id), sized(contents)])]);
