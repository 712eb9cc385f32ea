/**
 * Shortens the idioms of Go's compiler, which keeps every integer and address in 64 bits and converts at each use.
 * Browsers run most code as a quick compiler translates it, one instruction at a time, so fewer are faster.
 */
import { endsWith, type Instruction, instruction, isLoad, isStore, op } from "./instructions.ts";

/** What to put in place of some instructions, or undefined to leave them. */
type Rule = [pattern: number[], shorter: (found: Instruction[]) => Instruction[] | undefined];

/**
 * The comparisons of integers, each with its opposite; those of floats have none, because of NaN. For 32 and for 64 bits
 * the opcodes run = ≠ < > ≤ ≥, the last four signed and then unsigned.
 */
const opposites = [0x46, 0x51].flatMap((equal) => [1, 0, 8, 9, 6, 7, 4, 5, 2, 3].map((j, i) => [equal + i, equal + j]));

/** Go leaves the first page empty. So a smaller number is an offset, and what it is added to is not negative. */
const firstAddress = 4096;
const isOffset = ({ value }: Instruction) => value >= 0 && value < firstAddress;

const narrowed = (code: number) => (load: Instruction[]) => [
  instruction(code, load[0].value, Math.min(load[0].align ?? 0, 2)),
];

const rules: Rule[] = [
  [[op.nop], () => []],
  [[op.extend, op.wrap], () => []],
  [[op.extend, op.i64Eqz], () => [instruction(op.i32Eqz)]],
  [[op.i64Const, op.wrap], ([{ raw, value }]) => (raw ? undefined : [instruction(op.i32Const, value | 0)])],
  [
    [op.i64Const, op.i64Add, op.wrap],
    ([offset, , wrap]) =>
      isOffset(offset) ? [wrap, instruction(op.i32Const, offset.value), instruction(op.i32Add)] : undefined,
  ],
  [[op.i64Load, op.wrap], narrowed(op.i32Load)],
  [[op.i64Load8, op.wrap], narrowed(op.i32Load8)],
  [[op.i32Eqz, op.i32Eqz, op.if], (found) => found.slice(2)],
  ...opposites.map(([test, opposite]): Rule => [[test, op.i32Eqz], () => [instruction(opposite)]]),
  [[op.localGet, op.localSet], ([get, set]) => (get.value === set.value ? [] : undefined)],
  [
    // A function that returns pops its frame, and then its return address.
    [op.i32Const, op.i32Add, op.localTee, op.globalSet, op.localGet, op.i32Const, op.i32Add, op.localTee, op.globalSet],
    ([frame, add, tee, set, get, address, , teeAgain, setAgain]) =>
      get.value === tee.value && teeAgain.value === tee.value && setAgain.value === set.value
        ? [instruction(op.i32Const, frame.value + address.value), add, tee, set]
        : undefined,
  ],
];

const rulesByLast = Array.from({ length: 256 }, (_, code) => rules.filter(([pattern]) => pattern.at(-1) === code));

/** By how many values an instruction that only computes grows the stack. NaN for any other. */
const growth = new Float32Array(256)
  .fill(Number.NaN)
  .fill(-2, op.select, op.select + 1)
  .fill(1, op.localGet, op.localGet + 1)
  .fill(0, op.localTee, op.localTee + 1)
  .fill(1, op.globalGet, op.globalGet + 1)
  .fill(0, op.i32Load, op.i64Load32 + 1)
  .fill(1, op.i32Const, op.f64Const + 1)
  .fill(-1, op.i32Eqz, op.wrap) // comparisons and arithmetic, of which these take one value:
  .fill(0, op.i32Eqz, op.i32Eqz + 1)
  .fill(0, op.i64Eqz, op.i64Eqz + 1)
  .fill(0, 0x67, 0x6a) // counts of bits
  .fill(0, 0x79, 0x7c)
  .fill(0, 0x8b, 0x92) // abs to sqrt
  .fill(0, 0x99, 0xa0)
  .fill(0, op.wrap, 0xc5); // conversions

/** Moves a constant that is added to an address into the offset of the load or store that comes next. */
function withOffset(code: Instruction[], access: Instruction): Instruction {
  let end = code.length;
  for (let values = isStore(access.op) ? 0 : 1; values < 1 && end > 0; ) {
    values += growth[code[--end].op];
    if (Number.isNaN(values)) return access;
  }
  const [offset, add] = [code[end - 2], code[end - 1]];
  if (add?.op !== op.i32Add || offset.op !== op.i32Const || !isOffset(offset)) return access;
  code.splice(end - 2, 2);
  return instruction(access.op, access.value + offset.value, access.align);
}

function append(code: Instruction[], next: Instruction): void {
  code.push(isLoad(next.op) || isStore(next.op) ? withOffset(code, next) : next);
  for (const [pattern, shorter] of rulesByLast[next.op]) {
    const replacement = endsWith(code, pattern) && shorter(code.slice(-pattern.length));
    if (!replacement) continue;
    code.length -= pattern.length;
    for (const each of replacement) append(code, each);
    return;
  }
}

export function shortenIdioms(code: Instruction[]): Instruction[] {
  const shortened: Instruction[] = [];
  for (const next of code) append(shortened, next);
  return shortened;
}
