import type { InputFile } from "../../engine/types.ts";
import type { Draft } from "../export/draft.ts";
import type { Inputs } from "./inputs.ts";

/** "Remember on this device", as its controls see it. */
export interface DeviceMemory {
  /** The browser refuses this page any storage. */
  readonly forbidden: boolean;
  readonly on: boolean;
  /** The inputs that are stored. */
  readonly holds?: Inputs;
  /** How many other calculators, pages and links have work stored at this address. */
  readonly others: number;
  start(): void;
  /** Erases this calculator's work. */
  stop(): void;
  /** Erases the work of the others too. */
  eraseAll(): void;
}

/** Knows whether closing the page would lose work on the user's own data, or on a report. */
export class UnsavedWork {
  /** "Remember on this device". The <var-lab> element sets it, because only that knows the name to store the work under. */
  device?: DeviceMemory;
  /** The report has changed since it was last saved, on its own or in a workspace. */
  draftUnsaved = false;

  private readonly own = new WeakSet<InputFile[]>();
  private readonly savedInputs = new WeakSet<Inputs>();
  private readonly savedTexts = new Set<string | undefined>();

  /** Call it when the user opens data. Data that the embedding page gave is not theirs to lose. */
  dataOpened({ files, sample }: Inputs): void {
    if (!sample) this.own.add(files);
  }

  /** A workspace file now holds these inputs, and the draft of the report. */
  workspaceSaved(inputs: Inputs): void {
    this.savedInputs.add(inputs);
    this.draftUnsaved = false;
  }

  /** The draft can be read back from the saved report. */
  reportSaved(draft: Draft): void {
    this.markSaved(draft);
    this.draftUnsaved = false;
  }

  /** These texts are in a file, or are not the user's own, so nothing is lost if others replace them. */
  markSaved({ title, author, introduction, items = [] }: Draft): void {
    const texts = [title, author, introduction, ...items.flatMap(({ caption, comment }) => [caption, comment])];
    for (const text of texts) this.savedTexts.add(text);
  }

  isSaved(text?: string): boolean {
    return !text || this.savedTexts.has(text);
  }

  atRisk(inputs: Inputs): boolean {
    if (this.draftUnsaved && !this.device?.on) return true;
    return this.own.has(inputs.files) && !this.savedInputs.has(inputs) && this.device?.holds !== inputs;
  }
}
