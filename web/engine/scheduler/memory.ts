/** What a plan's estimate of memory means on this machine. */
import { InputError } from "../errors.ts";
import type { Plan } from "../protocol.ts";

/** The page and the compiled engine. Node takes less. */
const baseBytes = 300e6;
const askAboveBytes = 1e9;
/** The user is asked again only for so many times what they last agreed to. */
const askAgainAbove = 1.3;

const gigabytes = (bytes: number) => `${(bytes / 1e9).toFixed(1)} GB`;

/** About how many cells a file has, from the separators in a piece of it. A zip or gzip file is taken to be dense. */
export function roughCells(bytes: Uint8Array): number {
  const packed = (bytes[0] === 0x50 && bytes[1] === 0x4b) || (bytes[0] === 0x1f && bytes[1] === 0x8b);
  const piece = new TextDecoder().decode(bytes.subarray(bytes.length >> 1).subarray(0, 20_000));
  const cellsInByte = packed ? 0.4 : piece.split(/[,;\t\n |]+/).length / Math.max(piece.length, 1);
  return Math.round(bytes.length * cellsInByte);
}

export class MemoryBudget {
  private agreed = 0;

  constructor(
    private readonly workers: number,
    private readonly installed = Number.POSITIVE_INFINITY,
  ) {}

  estimate({ memory }: Plan): number {
    return baseBytes + (memory ? memory.fixed + this.workers * memory.perWorker : 0);
  }

  /** What to ask the user first, if anything. Throws if the machine cannot hold so much. */
  question(bytes: number): string | undefined {
    if (bytes > Math.max(askAboveBytes, this.installed)) {
      const message =
        `This would take about ${gigabytes(bytes)} of memory, which is more than this computer has. ` +
        "Use fewer days, series, models or levels. Your data and settings are unchanged.";
      throw new InputError({ code: "memory", message });
    }
    if (bytes <= Math.max(askAboveBytes, askAgainAbove * this.agreed)) return undefined;
    return `This run takes about ${gigabytes(bytes)} of memory. If less is free, it may stop, and work that is not saved may be lost.`;
  }

  agree(bytes: number): void {
    this.agreed = Math.max(this.agreed, bytes);
  }
}
