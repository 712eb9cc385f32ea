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
