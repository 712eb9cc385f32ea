/** Puts the parts of a function in an order in which every jump goes forwards, or to the top of a loop that it is in. */
import type { Part } from "./parts.ts";

export interface Loop {
  /** The first is the part at its top. */
  items: Item[];
  parts: Set<Part>;
}

export type Item = Part | Loop;

export const isLoop = (item: Item): item is Loop => "items" in item;
export const topOf = (item: Item) => (isLoop(item) ? (item.items[0] as Part) : item);

/** Reverse postorder from the first part. A part's last target follows it if it can, and what nothing reaches is left out. */
function flowOrder(parts: Part[]): Part[] {
  const seen = new Set<Part>();
  const from = (root: Part) => {
    const finished: Part[] = [];
    const path = seen.has(root) ? [] : [root];
    for (seen.add(root); path.length > 0; ) {
      const next = path[path.length - 1].targets.find((target) => !seen.has(target));
      if (next) path.push(next);
      else finished.push(path.pop() as Part);
      seen.add(next ?? root);
    }
    return finished.reverse();
  };
  return parts.filter(({ resumes }) => resumes).flatMap(from);
}

/** A loop is its top, and the later parts that lead back to it. */
export function nestLoops(parts: Part[]): Item[] {
  const order = flowOrder(parts);
  const sources = new Map(order.map((part): [Part, Part[]] => [part, []]));
  for (const part of order) for (const target of part.targets) sources.get(target)?.push(part);

  const nest = (run: Part[]): Item[] => {
    const left = new Set(run);
    const items: Item[] = [];
    for (const top of left) {
      const inside = new Set(sources.get(top)?.filter((source) => left.has(source)));
      left.delete(top);
      for (const part of inside) for (const source of sources.get(part) ?? []) if (left.has(source)) inside.add(source);
      const rest = inside.size > 0 ? [...left].filter((part) => inside.has(part)) : [];
      for (const part of rest) left.delete(part);
      items.push(inside.size > 0 ? { items: [top, ...nest(rest)], parts: inside.add(top) } : top);
    }
    return items;
  };
  return nest(order);
}
