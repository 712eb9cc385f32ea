/** The body of a wasm function as a list of instructions. */
import { Reader, writeNumber } from "./binary.ts";

export const op = {
  unreachable: 0x00,
  nop: 0x01,
  block: 0x02,
  loop: 0x03,
  if: 0x04,
  end: 0x0b,
  br: 0x0c,
  brIf: 0x0d,
  brTable: 0x0e,
  return: 0x0f,
  call: 0x10,
  select: 0x1b,
  localGet: 0x20,
  localSet: 0x21,
  localTee: 0x22,
  globalGet: 0x23,
  globalSet: 0x24,
  i32Load: 0x28,
  i64Load: 0x29,
  i32Load8: 0x2d,
  i64Load8: 0x31,
  i64Load32: 0x35,
  i32Store: 0x36,
  i64Store: 0x37,
  i64Store32: 0x3e,
  i32Const: 0x41,
  i64Const: 0x42,
  f32Const: 0x43,
  f64Const: 0x44,
  i32Eqz: 0x45,
  i32AtMost: 0x4d,
  i64Eqz: 0x50,
  i32Add: 0x6a,
  i32Sub: 0x6b,
  i32ShiftRight: 0x76,
  i64Add: 0x7c,
  wrap: 0xa7,
  extend: 0xad,
  prefix: 0xfc,
};

/** The type of a block that takes and leaves nothing. */
export const plain = 0x40;

export interface Instruction {
  readonly op: number;
  /** Its one operand, or the offset of a load or store. NaN if it has none or `raw` has them. */
  readonly value: number;
  /** The alignment of a load or store. */
  readonly align?: number;
  readonly raw?: Uint8Array;
}

export function instruction(op: number, value = Number.NaN, align?: number, raw?: Uint8Array): Instruction {
  return { op, value, align, raw };
}

export const endsWith = (code: Instruction[], pattern: number[]) =>
  pattern.every((expected, i) => code[code.length - pattern.length + i]?.op === expected);

export const isBranch = (code: number) => code === op.br || code === op.brIf;
export const isLoad = (code: number) => code >= op.i32Load && code <= op.i64Load32;
export const isStore = (code: number) => code >= op.i32Store && code <= op.i64Store32;
const isSigned = (code: number) => code === op.i32Const || code === op.i64Const;

/** How many LEB128 numbers follow each opcode. */
const operands = new Uint8Array(256)
  .fill(1, 0x02, 0x05) // block, loop, if
  .fill(1, 0x0c, 0x0e) // br, br_if
  .fill(1, 0x10, 0x11) // call
  .fill(2, 0x11, 0x12) // call_indirect
  .fill(1, 0x20, 0x25) // locals and globals
  .fill(1, 0x3f, 0x43); // memory size, integer constants
/** The operands of memory.copy and memory.fill, by the number after the prefix. */
const prefixedOperands: Record<number, number> = { 10: 2, 11: 1 };
/** The bytes of the longest LEB128 that a double holds. */
const exactBytes = 7;

function skipOperands(reader: Reader, code: number): void {
  if (code === op.f32Const) reader.at += 4;
  else if (code === op.f64Const) reader.at += 8;
  let count = operands[code];
  if (code === op.prefix) count = prefixedOperands[reader.number()] ?? 0;
  else if (code === op.brTable) count = reader.number() + 1;
  for (; count > 0; count--) reader.number();
}

function read(reader: Reader): Instruction {
  const code = reader.byte();
  const start = reader.at;
  if (isLoad(code) || isStore(code)) {
    const align = reader.number();
    return instruction(code, reader.number(), align);
  }
  if (operands[code] === 1) {
    const value = reader.number(isSigned(code));
    if (reader.at - start <= exactBytes) return instruction(code, value);
  } else skipOperands(reader, code);
  const raw = reader.at > start ? reader.bytes.subarray(start, reader.at) : undefined;
  return instruction(code, Number.NaN, undefined, raw);
}

/** Gives a function's body other instructions, and the same locals. */
export function rewriteBody(body: Uint8Array, rewrite: (code: Instruction[]) => Instruction[]): Uint8Array {
  const reader = new Reader(body);
  reader.list(() => [reader.number(), reader.byte()]);
  const out = [...body.subarray(0, reader.at)];
  const code: Instruction[] = [];
  while (!reader.done) code.push(read(reader));
  for (const { op, value, align, raw } of rewrite(code)) {
    out.push(op);
    if (align !== undefined) out.push(align);
    if (raw) out.push(...raw);
    else if (!Number.isNaN(value)) writeNumber(out, value, isSigned(op));
  }
  return Uint8Array.from(out);
}
