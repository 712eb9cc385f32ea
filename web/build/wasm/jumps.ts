/**
 * Turns the jumps in Go's wasm into direct branches and real loops. Go's switch (parts.ts) costs an indirect branch at
 * every jump, and hides the loops from the browser's compiler.
 */
import { type Instruction, instruction, isBranch, op, plain } from "./instructions.ts";
import { type Item, isLoop, type Loop, nestLoops } from "./loops.ts";
import { type Exit, readBody } from "./parts.ts";
import { label, type Route, Routes } from "./routes.ts";

/** An instruction that names its label: a branch from within `depth` blocks that have none, or a label's block, loop or end. */
interface Labelled {
  op: number;
  label: string;
  depth?: number;
}

type Draft = (Instruction | Labelled)[];

const setPc = (pc: number) => [instruction(op.i32Const, pc), instruction(op.localSet, 0)];

function branch({ to: label, pc }: Route, { depth, conditional }: Exit): Draft {
  if (pc === undefined) return [{ op: conditional ? op.brIf : op.br, label, depth }];
  if (!conditional) return [...setPc(pc), { op: op.br, label, depth }];
  return [instruction(op.if, plain), ...setPc(pc), { op: op.br, label, depth: depth + 1 }, instruction(op.end)];
}

function comparePc(routes: Route[]): Draft {
  if (routes.length === 1) return [];
  return routes.flatMap(({ to: label, pc }, i): Draft => {
    if (i === routes.length - 1) return [{ op: op.br, label }];
    const pcAtMost = [instruction(op.localGet, 0), instruction(op.i32Const, pc), instruction(op.i32AtMost)];
    return [...pcAtMost, { op: op.brIf, label }];
  });
}

/** Writes the items of the function or of a loop, each after the end of a block by which it can be reached. */
function writeItems(out: Draft, routes: Routes, items: Item[], loop?: Loop): void {
  const before = items.map((item, i) => label(loop && i === 0 ? "top" : "before", item));
  const blocks = items.flatMap((item, i) => (isLoop(item) ? [before[i], label("into", item)] : [before[i]]));
  for (const label of blocks.reverse()) out.push({ op: op.block, label });
  for (const each of comparePc(routes.fromStart(loop))) out.push(each);
  for (const [i, item] of items.entries()) {
    out.push({ op: op.end, label: before[i] });
    if (isLoop(item)) {
      if (routes.isEntered(item)) out.push(...setPc(0));
      out.push({ op: op.end, label: label("into", item) }, { op: op.loop, label: label("round", item) });
      writeItems(out, routes, item.items, item);
      out.push({ op: op.end, label: label("round", item) });
      continue;
    }
    for (const piece of item.pieces) {
      if (!("to" in piece)) out.push(piece);
      else {
        const route = routes.of(item, piece.to);
        const fallsThrough = piece === item.pieces.at(-1) && route.to === before[i + 1];
        if (!fallsThrough) out.push(...branch(route, piece));
      }
    }
  }
}

/** Counts out the labels, and leaves out the blocks that no branch takes. */
function resolve(draft: Draft): Instruction[] {
  const used = new Set<string>();
  for (const each of draft) if ("label" in each && isBranch(each.op)) used.add(each.label);
  const open = new Map<string, number>();
  const code: Instruction[] = [];
  for (const each of draft) {
    if (!("label" in each)) code.push(each);
    else if (isBranch(each.op)) {
      const outside = open.get(each.label);
      if (outside === undefined) throw new Error(`A branch cannot reach its label, ${each.label}.`);
      code.push(instruction(each.op, open.size - 1 - outside + (each.depth ?? 0)));
    } else if (each.op === op.end) {
      if (open.delete(each.label)) code.push(instruction(op.end));
    } else if (used.has(each.label)) {
      open.set(each.label, open.size);
      code.push(instruction(each.op, plain));
    }
  }
  return code;
}

export function directJumps(code: Instruction[], deferReturn: number): Instruction[] {
  const body = readBody(code, deferReturn);
  if (!body) return code;
  const items = nestLoops(body.parts);
  const draft: Draft = [...body.head, { op: op.block, label: "unwind" }];
  writeItems(draft, new Routes(items), items);
  // A result of 1 tells the caller to unwind too.
  draft.push({ op: op.end, label: "unwind" }, instruction(op.i32Const, 1), instruction(op.end));
  return resolve(draft);
}
