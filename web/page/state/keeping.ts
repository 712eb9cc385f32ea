import type { InputFile } from "../../engine/types.ts";
import type { DeviceMemory } from "./device-memory.ts";
import type { Inputs } from "./inputs.ts";

/** Knows whether closing the page would lose work on the user's own data, or on a report. */
export class Keeping {
  /** Set by the element around the calculator, which knows what sets it apart from others. */
  device?: DeviceMemory;

  private readonly own = new WeakSet<InputFile[]>();
  private readonly inFiles = new WeakSet<Inputs>();
  /** The report has changed since the last workspace was saved. */
  private drafting = false;

  drafted(): void {
    this.drafting = true;
  }

  /** The user has opened these, as opposed to the page. */
  opened({ files, sample }: Inputs): void {
    if (!sample) this.own.add(files);
  }

  /** A workspace file holds these, and the report as it stands. */
  saved(inputs: Inputs): void {
    this.inFiles.add(inputs);
    this.drafting = false;
  }

  /** A saved report holds its own draft. */
  reported(): void {
    this.drafting = false;
  }

  atRisk(inputs: Inputs): boolean {
    if (this.drafting && !this.device?.on) return true;
    return this.own.has(inputs.files) && !this.inFiles.has(inputs) && this.device?.holds !== inputs;
  }
}
