import type { Inputs } from "./inputs.ts";
import type { View } from "./viewpoint.ts";

/** A state to return to. It holds only the parts of the view that the next edit changed. */
export interface Step {
  inputs: Inputs;
  view: Partial<View>;
}

export type Direction = "undo" | "redo";

const mostSteps = 200;

/** The history keeps old files in memory, so their size is limited to that of two of the largest files allowed. */
const mostBytes = 400e6;

/** The states before the present one, and those that were undone. The nearest is last in each list. */
export class History {
  private steps: Record<Direction, Step[]> = { undo: [], redo: [] };

  next(direction: Direction): Step | undefined {
    return this.steps[direction].at(-1);
  }

  /** Keeps the state that a change is about to replace. */
  record(step: Step): void {
    const undo = [...this.steps.undo, step].slice(-mostSteps);
    while (undo.length > 1 && bytesIn(undo) > mostBytes) undo.shift();
    this.steps = { undo, redo: [] };
  }

  /** Trades the present state for the next one in a direction. */
  move(direction: Direction, present: Step): void {
    this.steps[direction].pop();
    this.steps[direction === "undo" ? "redo" : "undo"].push(present);
  }

  clear(): void {
    this.steps = { undo: [], redo: [] };
  }
}

function bytesIn(steps: Step[]): number {
  const files = new Set([...new Set(steps.map(({ inputs }) => inputs.files))].flat());
  return [...files].reduce((sum, { data }) => sum + data.length, 0);
}
