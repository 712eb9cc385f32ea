/**
 * Sorts a wasm module's bytes into streams, and back: one for the opcodes, and one for each opcode's operands.
 * Like then lies next to like, and gzip makes the code a quarter smaller than it otherwise would. Both directions
 * are the same walk, so the round trip is exact even for instructions that the table below does not know.
 */
import { lengthen, shorten } from "./idioms.ts";

/** The operands of a load, a store or an integer constant also get a stream for each opcode that can precede it. */
const [firstInContext, lastInContext] = [0x28, 0x42];
const framing = 256 * (2 + lastInContext - firstInContext);
const returnAddresses = framing + 1;
const opcodes = returnAddresses + 1;
/** The packed form starts with the offset of each stream, and of their end. The last stream is then shortened. */
const offsets = opcodes + 2;
const headerBytes = 4 * offsets;

const codeSection = 10;
const [localGet, globalSet] = [0x20, 0x24];
const doubleConstant = 0x44;
/** A return address is an i64.const after global.set and local.get, or an i32.const after a nop. */
const isReturnAddress = (recent: number) => recent === 0x242042 || (recent & 0xffff) === 0x0141;

/** How many LEB128 numbers follow each opcode. */
export const operands = new Uint8Array(256)
  .fill(1, 0x02, 0x05) // block, loop, if
  .fill(1, 0x0c, 0x0e) // br, br_if
  .fill(1, 0x10, 0x11) // call
  .fill(2, 0x11, 0x12) // call_indirect
  .fill(1, 0x20, 0x25) // locals and globals
  .fill(2, 0x28, 0x3f) // loads and stores
  .fill(1, 0x3f, 0x43); // memory size, integer constants

function streamOf(opcode: number, previous: number): number {
  if (opcode >= firstInContext && opcode <= lastInContext) return 256 * (1 + opcode - firstInContext) + previous;
  // Locals and globals come in fixed idioms, which gzip finds best among the opcodes.
  return opcode >= localGet && opcode <= globalSet ? opcodes : opcode;
}

class Walk {
  private at = 0;

  /** `next` is each stream's position: in `code` for the opcodes, and in `packed` for the rest. */
  constructor(
    private readonly module: Uint8Array,
    private readonly packed: Uint8Array,
    private readonly code: Uint8Array,
    private readonly next: Uint32Array,
    private readonly joining: boolean,
  ) {}

  run(): void {
    this.bytes(framing, 8);
    while (this.at < this.module.length) {
      const id = this.byte(framing);
      const size = this.number(framing);
      if (id !== codeSection) this.bulk(size);
      else for (let functions = this.number(framing); functions > 0; functions--) this.body();
    }
  }

  private body(): void {
    const end = this.number(framing) + this.at;
    for (let locals = 2 * this.number(framing); locals > 0; locals--) this.number(framing);
    for (let recent = 0; this.at < end; ) {
      const opcode = this.byte(opcodes);
      recent = ((recent << 8) | opcode) & 0xffffff;
      const stream = isReturnAddress(recent) ? returnAddresses : streamOf(opcode, (recent >> 8) & 255);
      if (opcode === doubleConstant) this.bytes(stream, 8);
      for (let left = operands[opcode]; left > 0; left--) {
        while (this.byte(stream) > 127);
      }
    }
  }

  private byte(stream: number): number {
    const there = this.next[stream]++;
    const store = stream === opcodes ? this.code : this.packed;
    if (this.joining) this.module[this.at] = store[there];
    else store[there] = this.module[this.at];
    return this.module[this.at++];
  }

  private bytes(stream: number, count: number): void {
    for (let i = 0; i < count; i++) this.byte(stream);
  }

  private number(stream: number): number {
    let value = 0;
    for (let shift = 0, byte = 128; byte > 127; shift += 7) {
      byte = this.byte(stream);
      value |= (byte & 127) << shift;
    }
    return value;
  }

  private bulk(count: number): void {
    const there = this.next[framing];
    if (this.joining) this.module.set(this.packed.subarray(there, there + count), this.at);
    else this.packed.set(this.module.subarray(this.at, this.at + count), there);
    this.next[framing] += count;
    this.at += count;
  }
}

/** Return addresses are five bytes long and rise slowly, so their stream holds their differences. */
const addressBytes = 5;

export function splitModule(module: Uint8Array): Uint8Array {
  const [packed, code] = [new Uint8Array(headerBytes + module.length), new Uint8Array(module.length)];
  const sizes = new Uint32Array(offsets);
  new Walk(module, packed, code, sizes, false).run();
  const starts = new Uint32Array(packed.buffer, 0, offsets);
  for (let i = 0; i < offsets; i++) starts[i] = i === 0 ? headerBytes : starts[i - 1] + sizes[i - 1];
  new Walk(module, packed, code, starts.with(opcodes, 0), false).run();
  for (let i = starts[opcodes] - 1; i >= starts[returnAddresses] + addressBytes; i--)
    packed[i] -= packed[i - addressBytes];
  const shortened = shorten(code.subarray(0, sizes[opcodes]));
  packed.set(shortened, starts[opcodes]);
  return packed.subarray(0, starts[opcodes] + shortened.length);
}

/** The inverse of splitModule. It overwrites its argument. */
export function joinModule(packed: Uint8Array): Uint8Array<ArrayBuffer> {
  const starts = new Uint32Array(new Uint8Array(packed.subarray(0, headerBytes)).buffer);
  for (let i = starts[returnAddresses] + addressBytes; i < starts[opcodes]; i++) packed[i] += packed[i - addressBytes];
  const code = lengthen(packed.subarray(starts[opcodes]), starts[opcodes + 1] - starts[opcodes]);
  const module = new Uint8Array(starts[opcodes + 1] - headerBytes);
  new Walk(module, packed, code, starts.with(opcodes, 0), true).run();
  return module;
}
