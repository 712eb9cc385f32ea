/**
 * Turns the jumps in Go's wasm into direct branches. The arithmetic is untouched, so every result stays the same.
 *
 * A goroutine must be able to resume after any call, so Go cuts a function into parts and starts it with a switch:
 *
 *     block(unwind) loop(switch) block … block  br_table PC  end part₀ end part₁ … end partₙ  end unreachable end
 *
 * It then uses that switch for every other jump too: set PC, and go round the loop. That costs an indirect branch,
 * and hides the real loops from the browser's compiler. Here a forward jump becomes a branch out of a block, and a
 * loop that makes no call becomes a wasm loop. Only resuming, and the loops that make calls, still take the switch.
 */
import { operands } from "../engine/streams.ts";
import { Reader, rewriteSection, sections, sized, unsigned } from "./wasm.ts";

const op = {
  unreachable: 0x00,
  block: 0x02,
  loop: 0x03,
  if: 0x04,
  end: 0x0b,
  br: 0x0c,
  brIf: 0x0d,
  brTable: 0x0e,
  localGet: 0x20,
  localSet: 0x21,
  i32Const: 0x41,
  f32Const: 0x43,
  f64Const: 0x44,
  prefix: 0xfc,
};
const noResult = 0x40;
/** The operands of memory.copy and memory.fill, by the number after the prefix. */
const prefixedOperands: Record<number, number> = { 10: 2, 11: 1 };

/** A way out of a part, from within `depth` blocks of its own. */
interface Exit {
  to: number | "unwind";
  depth: number;
  conditional: boolean;
  /** The instructions that set PC for the switch. */
  setPc?: Uint8Array;
}

interface Part {
  pieces: (Uint8Array | Exit)[];
  /** The parts that it jumps to. */
  targets: number[];
  /** It ends with a call, after which a goroutine can resume. */
  calls: boolean;
}

interface Body {
  /** Up to the loop of the switch, and from after its end. */
  head: Uint8Array;
  tail: Uint8Array;
  /** The part for each value of PC. */
  table: number[];
  parts: Part[];
}

function skipOperands(code: Reader, opcode: number): void {
  if (opcode === op.f32Const) code.at += 4;
  else if (opcode === op.f64Const) code.at += 8;
  else if (opcode === op.brTable) throw new Error("The wasm has a switch that Go's compiler did not use to write.");
  const count = opcode === op.prefix ? (prefixedOperands[code.number()] ?? 0) : operands[opcode];
  for (let i = 0; i < count; i++) code.number();
}

/** Reads a jump or an unwinding, if one comes next. `toSwitch` is the label of the switch, seen from outside the part. */
function readExit(code: Reader, table: number[], depth: number, toSwitch: number): Exit | undefined {
  const start = code.at;
  if (code.accept(op.brIf) && code.number() === depth + toSwitch + 1) return { to: "unwind", depth, conditional: true };
  code.at = start;
  const conditional = code.accept(op.if, noResult);
  const from = code.at;
  const pc = code.accept(op.i32Const) ? code.number() : undefined;
  if (pc !== undefined && code.accept(op.localSet, 0)) {
    const setPc = code.bytes.subarray(from, code.at);
    const jumps = code.accept(op.br) && code.number() === depth + toSwitch + Number(conditional);
    if (jumps && (!conditional || code.accept(op.end))) return { to: table[pc], depth, conditional, setPc };
  }
  code.at = start;
  return undefined;
}

function readPart(code: Reader, table: number[], toSwitch: number): Part {
  const part: Part = { pieces: [], targets: [], calls: false };
  for (let depth = 0, from = code.at; depth >= 0; ) {
    const here = code.at;
    const opcode = code.bytes[here];
    const mayExit = opcode === op.brIf || opcode === op.if || opcode === op.i32Const;
    const exit = mayExit ? readExit(code, table, depth, toSwitch) : undefined;
    if (exit) {
      part.pieces.push(code.bytes.subarray(from, here), exit);
      if (exit.to !== "unwind") part.targets.push(exit.to);
      else part.calls ||= depth === 0;
      from = code.at;
      continue;
    }
    code.at++;
    if (opcode !== op.br && opcode !== op.brIf) skipOperands(code, opcode);
    else if (code.number() >= depth) throw new Error("The wasm has a branch that Go's compiler did not use to write.");
    if (opcode >= op.block && opcode <= op.if) depth++;
    if (opcode === op.end && --depth < 0) part.pieces.push(code.bytes.subarray(from, here));
  }
  return part;
}

/** Gives undefined for a function that makes no jump. */
function readBody(bytes: Uint8Array): Body | undefined {
  const code = new Reader(bytes);
  for (let locals = 2 * code.number(); locals > 0; locals--) code.number();
  code.accept(0x23, 0, op.localSet, 1); // the stack pointer is copied to a local
  code.accept(op.block, noResult);
  const head = bytes.subarray(0, code.at);
  if (!code.accept(op.loop, noResult)) return undefined;
  let count = 0;
  while (code.accept(op.block, noResult)) count++;
  if (!code.accept(op.localGet, 0, op.brTable)) return undefined;
  const table = Array.from({ length: code.number() + 1 }, () => code.number());
  code.expect(op.end);
  const parts = Array.from({ length: count }, (_, i) => readPart(code, table, count - 1 - i));
  return { head, table, parts, tail: bytes.subarray(code.at) };
}

/**
 * Finds the last part of each loop that can be a wasm loop, by its first: nothing may enter it elsewhere.
 * `switched` are the parts that the switch must still reach. A deferred call resumes before the call.
 */
function findLoops(parts: Part[]): { loops: Map<number, number>; switched: Set<number> } {
  const sources = parts.map((): number[] => []);
  for (const [from, { targets }] of parts.entries()) for (const to of targets) sources[to].push(from);
  const switched = new Set([0, ...parts.flatMap(({ calls }, i) => (calls ? [i, i + 1] : []))]);
  const loops = new Map<number, number>();
  for (let first = parts.length - 1; first >= 0; first--) {
    let last = Math.max(-1, ...sources[first]);
    if (last < first) continue;
    for (let i = first + 1; i <= last; i++) last = Math.max(last, loops.get(i) ?? 0);
    const outside = (from: number) => from < first || from > last;
    const entered = sources
      .slice(first + 1, last + 1)
      .some((from, i) => switched.has(first + 1 + i) || from.some(outside));
    if (entered) switched.add(first);
    else loops.set(first, last);
  }
  return { loops, switched };
}

function writeBody({ head, table, parts, tail }: Body): Uint8Array {
  const { loops, switched } = findLoops(parts);
  const ahead = parts.flatMap(({ targets }, from) => targets.filter((to) => to > from));
  const labelled = new Set([...switched, ...ahead]);
  const out: number[] = [...head];
  const copy = (bytes: Uint8Array) => {
    for (const byte of bytes) out.push(byte);
  };
  /** The labels that are open, by how many lie outside them. */
  const open = new Map<string, number>([["unwind", 0]]);
  const begin = (opcode: number, label: string) => {
    out.push(opcode, noResult);
    open.set(label, open.size);
  };
  const finish = (label: string) => {
    out.push(op.end);
    open.delete(label);
  };
  const distance = (label: string, depth = 0) => unsigned(open.size - 1 - (open.get(label) as number) + depth);

  const leave = (from: number, { to, depth, conditional, setPc = new Uint8Array() }: Exit) => {
    const label = to === "unwind" ? to : `${to > from ? "before" : "loop"} ${to}`;
    if (open.has(label)) out.push(conditional ? op.brIf : op.br, ...distance(label, depth));
    else if (!conditional) out.push(...setPc, op.br, ...distance("switch", depth));
    else out.push(op.if, noResult, ...setPc, op.br, ...distance("switch", depth + 1), op.end);
  };
  const writeSwitch = () => {
    // A value of PC that cannot occur stops the program.
    begin(op.block, "trap");
    out.push(op.localGet, 0, op.brTable, ...unsigned(table.length - 1));
    for (const part of table) out.push(...distance(switched.has(part) ? `before ${part}` : "trap"));
    finish("trap");
    out.push(op.unreachable);
  };
  /** Writes a run of parts: the whole function, or the inside of the loop that starts at `first`. */
  const writeRun = (first: number, last: number, inLoop: boolean) => {
    const loopEnd = (i: number) => (inLoop && i === first ? undefined : loops.get(i));
    const starts: number[] = [];
    for (let i = first; i <= last; i = (loopEnd(i) ?? i) + 1) starts.push(i);
    const needsBlock = (i: number) => labelled.has(i) && !(inLoop && i === first);
    for (const i of starts.filter(needsBlock).reverse()) begin(op.block, `before ${i}`);
    if (!inLoop) writeSwitch();
    for (const i of starts) {
      if (needsBlock(i)) finish(`before ${i}`);
      const end = loopEnd(i);
      if (end === undefined) {
        for (const piece of parts[i].pieces) "to" in piece ? leave(i, piece) : copy(piece);
      } else {
        begin(op.loop, `loop ${i}`);
        writeRun(i, end, true);
        finish(`loop ${i}`);
      }
    }
  };
  begin(op.loop, "switch");
  writeRun(0, parts.length - 1, false);
  finish("switch");
  copy(tail);
  return Uint8Array.from(out);
}

export function directJumps(module: Uint8Array): Uint8Array {
  return rewriteSection(module, sections.code, (code) => {
    const bodies = Array.from({ length: code.number() }, () => {
      const bytes = code.sized();
      const body = readBody(bytes);
      return sized(body ? writeBody(body) : bytes);
    });
    return Buffer.concat([Buffer.from(unsigned(bodies.length)), ...bodies]);
  });
}
