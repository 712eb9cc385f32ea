/**
 * Shortens the calls that never return, which are two in five: the panic behind each check of an index or a pointer,
 * and the growing of the stack, after which a function starts again. Go pushes a return address before each, and then
 * asks whether to unwind. Here the callee is handed that address in place of its PC, and pushes it itself.
 */
import { endsWith, type Instruction, instruction, op, plain } from "./instructions.ts";

export const neverReturns = (name: string) =>
  /^runtime\.(sigpanic|gopanic|goPanic(Index|Slice)\w*|panic(wrap|divide)|morestack(_noctxt)?)$/.test(name);

const lowerSp = [op.localGet, op.i32Const, op.i32Sub, op.localTee, op.globalSet];
const pushAddress = [...lowerSp, op.localGet, op.i64Const, op.i64Store];
const wholeCall = [...pushAddress, op.i32Const, op.call, op.globalGet, op.localSet, op.brIf];

export function shortenCalls(code: Instruction[], callees: Set<number>): Instruction[] {
  const out: Instruction[] = [];
  for (const next of code) {
    out.push(next);
    const call = out[out.length - 4];
    if (next.op !== op.brIf || !endsWith(out, wholeCall) || !callees.has(call.value)) continue;
    const address = out.splice(-wholeCall.length)[pushAddress.indexOf(op.i64Const)];
    out.push(instruction(op.i32Const, address.value), call, instruction(op.return));
  }
  return out;
}

const [getPc, getSp] = [instruction(op.localGet, 0), instruction(op.globalGet, 0)];

/** What such a callee starts with. A PC has 16 bits, and an address has its function's number above those. */
export const takeAddress = [
  ...[getPc, instruction(op.i32Const, 16), instruction(op.i32ShiftRight), instruction(op.if, plain)],
  ...[getSp, instruction(op.i32Const, 8), instruction(op.i32Sub), instruction(op.globalSet, 0)],
  ...[getSp, getPc, instruction(op.extend), instruction(op.i64Store, 0, 3)],
  ...[instruction(op.i32Const, 0), instruction(op.localSet, 0), instruction(op.end)],
];
