/**
 * Reads a function as Go's compiler lays it out. A goroutine must be able to resume after any call, so Go cuts a
 * function into parts and starts it with a switch on PC, its first local:
 *
 *     block(unwind) loop(switch) block … block  br_table PC  end part₀ end part₁ … end partₙ  end unreachable end
 *
 * Every other jump takes that switch too: it sets PC, and goes round the loop.
 */
import { Reader, unfamiliar } from "./binary.ts";
import { type Instruction, op } from "./instructions.ts";
import { endsWith } from "./peephole.ts";

/** A way out of a part, from within `depth` blocks of its own. */
export interface Exit {
  to: Part | "unwind";
  depth: number;
  conditional: boolean;
}

export interface Part {
  pieces: (Instruction | Exit)[];
  /** The parts that it goes on to. */
  targets: Part[];
  /** The highest value of PC that stands for it. */
  pc: number;
  /** A goroutine can resume here. */
  resumes: boolean;
}

export interface Body {
  /** What comes before the switch. */
  head: Instruction[];
  parts: Part[];
}

const opens = (code: number) => code >= op.block && code <= op.if;
const isFinal = (piece?: Instruction | Exit) =>
  piece && ("to" in piece ? !piece.conditional : piece.op === op.return || piece.op === op.unreachable);

/** Gives undefined for a function of one part. A recovered panic resumes at a call of `deferReturn`. */
export function readBody(code: Instruction[], deferReturn: number): Body | undefined {
  const start = code.findIndex((each) => each.op === op.brTable);
  if (start < 0) return undefined;
  const labels = new Reader(code[start].raw as Uint8Array);
  const table = [...labels.list(() => labels.number()), labels.number()];
  const parts = Array.from(
    { length: table[table.length - 1] + 1 },
    (_, i): Part => ({ pieces: [], targets: [], pc: 0, resumes: i === 0 }),
  );
  for (const [pc, part] of table.entries()) parts[part].pc = pc;
  const first = code.findIndex((each) => opens(each.op));
  const hasLoop = code.slice(first, start).some((each) => each.op === op.loop);

  let at = start + 2;
  for (const [i, part] of parts.entries()) {
    const { pieces } = part;
    const leave = (to: Exit["to"], depth: number, conditional: boolean) => {
      pieces.push({ to, depth, conditional });
      if (to !== "unwind") part.targets.push(to);
    };
    for (let depth = 0; code[at].op !== op.end || depth > 0; at++) {
      const next = code[at];
      const beyond = next.value - depth - (parts.length - 1 - i);
      if ((next.op !== op.br && next.op !== op.brIf) || next.value < depth) {
        pieces.push(next);
        depth += opens(next.op) ? 1 : next.op === op.end ? -1 : 0;
        part.resumes ||= next.op === op.call && next.value === deferReturn;
      } else if (next.op === op.brIf && beyond === Number(hasLoop)) {
        leave("unwind", depth, true);
        if (depth === 0) parts[i + 1].resumes = true;
      } else if (hasLoop && beyond === 0 && endsWith(code.slice(at - 2, at + 1), [op.i32Const, op.localSet, op.br])) {
        const conditional = code[at - 3].op === op.if && code[at + 1].op === op.end;
        const to = parts[table[code[at - 2].value]];
        pieces.length -= conditional ? 3 : 2;
        if (conditional) [depth, at] = [depth - 1, at + 1];
        leave(to, depth, conditional);
      } else throw unfamiliar("a branch");
    }
    at++;
    if (isFinal(pieces.at(-1))) continue;
    if (i + 1 < parts.length) leave(parts[i + 1], 0, false);
    else pieces.push({ op: op.unreachable, value: Number.NaN });
  }
  return { head: code.slice(0, first), parts };
}
