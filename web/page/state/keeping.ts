import type { InputFile } from "../../engine/types.ts";
import type { DeviceMemory } from "./device-memory.ts";
import type { Inputs } from "./inputs.ts";

/** Knows whether closing the page would lose work on the user's own data. */
export class Keeping {
  /** Set by the element around the calculator, which knows what sets it apart from others. */
  device?: DeviceMemory;

  private readonly own = new WeakSet<InputFile[]>();
  private readonly inFiles = new WeakSet<Inputs>();

  /** The user has opened these, as opposed to the page. */
  opened({ files, sample }: Inputs): void {
    if (!sample) this.own.add(files);
  }

  /** A workspace file holds these. */
  saved(inputs: Inputs): void {
    this.inFiles.add(inputs);
  }

  atRisk(inputs: Inputs): boolean {
    return this.own.has(inputs.files) && !this.inFiles.has(inputs) && this.device?.holds !== inputs;
  }
}
