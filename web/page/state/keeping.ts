import type { InputFile } from "../../engine/types.ts";
import type { Draft } from "../export/draft.ts";
import type { DeviceMemory } from "./device-memory.ts";
import type { Inputs } from "./inputs.ts";

/** Knows whether closing the page would lose work on the user's own data, or on a report. */
export class Keeping {
  /** Set by the element around the calculator, which knows what sets it apart from others. */
  device?: DeviceMemory;

  private readonly own = new WeakSet<InputFile[]>();
  private readonly inFiles = new WeakSet<Inputs>();
  private readonly filedTexts = new Set<string | undefined>();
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
  reported(draft: Draft): void {
    this.filed(draft);
    this.drafting = false;
  }

  /** These texts are in a file, or are not the user's own, so nothing is lost if others replace them. */
  filed({ title, author, introduction, items = [] }: Draft): void {
    const texts = [title, author, introduction, ...items.flatMap(({ caption, comment }) => [caption, comment])];
    for (const text of texts) this.filedTexts.add(text);
  }

  isFiled(text?: string): boolean {
    return !text || this.filedTexts.has(text);
  }

  atRisk(inputs: Inputs): boolean {
    if (this.drafting && !this.device?.on) return true;
    return this.own.has(inputs.files) && !this.inFiles.has(inputs) && this.device?.holds !== inputs;
  }
}
