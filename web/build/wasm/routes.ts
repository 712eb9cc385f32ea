/**
 * Finds the branch for each way from one part of a function to another.
 *
 * Only a way into the middle needs PC: a goroutine that resumes, or a jump into a loop. So the function, and each loop
 * that is so entered, starts by comparing PC, which on any other way to the top of that loop is zero.
 */
import { type Item, isLoop, type Loop, topOf } from "./loops.ts";
import type { Exit, Part } from "./parts.ts";

/** Before a part or loop; before a loop but past its clearing of PC; round a loop; and before the part at its top. */
export const label = (place: "before" | "into" | "round" | "top", item: Item) => `${place} ${topOf(item).pc}`;

/** A branch, with the value that it gives PC or the highest that takes it. */
export interface Route {
  to: string;
  pc?: number;
}

export class Routes {
  /** The loops around each part, the outermost first. */
  private readonly around = new Map<Part, Loop[]>();
  /** The parts in the middle of each loop, or of the function, that are reached from outside it. */
  private readonly entries = new Map<Loop | undefined, Set<Part>>();

  constructor(items: Item[]) {
    this.survey(items, []);
    for (const part of this.around.keys()) {
      if (part.resumes) this.enter(part, [undefined, ...this.loopsEntered(part)]);
      for (const target of part.targets) this.enter(target, this.loopsEntered(target, part));
    }
  }

  isEntered(loop: Loop): boolean {
    return this.entries.has(loop);
  }

  of(from: Part, to: Exit["to"]): Route {
    if (to === "unwind") return { to };
    const loop = this.around.get(from)?.find((loop) => topOf(loop) === to);
    if (loop) return { to: label("round", loop), pc: this.isEntered(loop) ? 0 : undefined };
    const [entered] = this.loopsEntered(to, from);
    return entered ? { to: label("into", entered), pc: to.pc } : { to: label("before", to) };
  }

  /** Where PC leads from the start of a loop or of the function, in rising order. */
  fromStart(loop?: Loop): Route[] {
    const parts = [...(this.entries.get(loop) ?? [])].sort((a, b) => a.pc - b.pc);
    const routes = parts.map(({ pc }, i) => {
      const [entered] = this.loopsEntered(parts[i], loop && topOf(loop));
      return { to: entered ? label("into", entered) : label("before", parts[i]), pc };
    });
    if (loop) routes.unshift({ to: label("top", loop), pc: 0 });
    return routes.filter(({ to }, i) => to !== routes[i + 1]?.to);
  }

  private survey(items: Item[], loops: Loop[]): void {
    for (const item of items) {
      if (isLoop(item)) this.survey(item.items, [...loops, item]);
      else this.around.set(item, loops);
    }
  }

  /** The loops whose middle a jump enters, the outermost first. */
  private loopsEntered(to: Part, from?: Part): Loop[] {
    return (this.around.get(to) ?? []).filter((loop) => topOf(loop) !== to && !(from && loop.parts.has(from)));
  }

  private enter(part: Part, loops: (Loop | undefined)[]): void {
    for (const loop of loops) this.entries.set(loop, (this.entries.get(loop) ?? new Set()).add(part));
  }
}
