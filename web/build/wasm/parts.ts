/**
 * Reads a function as Go's compiler lays it out. A goroutine must be able to resume after any call, so Go cuts a
 * function into parts and starts it with a switch on PC, its first local:
 *
 *     block(unwind) loop(switch) block … block  br_table PC  end part₀ end part₁ … end partₙ  end unreachable end
 *
 * Every other jump takes that switch too: it sets PC, and goes round the loop.
 */
import { Reader, unfamiliar } from "./binary.ts";
import { endsWith, type Instruction, instruction, isBranch, op } from "./instructions.ts";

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

const jump = [op.i32Const, op.localSet, op.br];

function leave(part: Part, exit: Exit): void {
  part.pieces.push(exit);
  if (exit.to !== "unwind") part.targets.push(exit.to);
}

/** Reads a part from `at`, and returns where the next starts. `unwind` is that label as the part itself would name it. */
function readPart(part: Part, code: Instruction[], at: number, unwind: number, partAt: Part[]): number {
  for (let depth = 0; code[at].op !== op.end || depth > 0; at++) {
    const next = code[at];
    if (!isBranch(next.op) || next.value < depth) {
      part.pieces.push(next);
      depth += opens(next.op) ? 1 : next.op === op.end ? -1 : 0;
    } else if (next.op === op.brIf && next.value === depth + unwind) {
      leave(part, { to: "unwind", depth, conditional: true });
    } else if (endsWith(code.slice(at + 1 - jump.length, at + 1), jump)) {
      const to = partAt[code[at - 2].value];
      const conditional = code[at - 3].op === op.if && code[at + 1].op === op.end;
      part.pieces.length -= conditional ? 3 : 2;
      if (conditional) [depth, at] = [depth - 1, at + 1];
      leave(part, { to, depth, conditional });
    } else throw unfamiliar("a branch");
  }
  return at + 1;
}

/** Gives undefined for a function of one part. */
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
  const partAt = table.map((part) => parts[part]);
  const loops = code.slice(0, start).filter((each) => each.op === op.loop).length;

  let at = start + 2;
  for (const [i, part] of parts.entries()) {
    const [{ pieces }, next] = [part, parts[i + 1]];
    at = readPart(part, code, at, parts.length - 1 - i + loops, partAt);
    // A recovered panic resumes before the call of the deferred functions, and anything else after its call.
    part.resumes ||= pieces.some((piece) => "op" in piece && piece.op === op.call && piece.value === deferReturn);
    if (pieces.some((piece) => "to" in piece && piece.to === "unwind" && piece.depth === 0)) next.resumes = true;
    if (isFinal(pieces.at(-1))) continue;
    if (next) leave(part, { to: next, depth: 0, conditional: false });
    else pieces.push(instruction(op.unreachable));
  }
  const headLength = code.findIndex((each) => opens(each.op));
  return { head: code.slice(0, headLength), parts };
}
