import type { Tone } from "../../engine/section.ts";
import type { Signal } from "./signal.ts";

export interface Notice {
  text: string;
  tone?: Tone;
}

/** What the page has to say about the user's last action. */
export class Notices {
  list: Notice[] = [];

  constructor(private readonly changed: Signal) {}

  add(notice: Notice): void {
    this.set([...this.list.filter(({ text }) => text !== notice.text), notice]);
  }

  dismiss(notice: Notice): void {
    this.set(this.list.filter((other) => other !== notice));
  }

  clear(): void {
    this.set([]);
  }

  private set(list: Notice[]): void {
    this.list = list;
    this.changed.emit();
  }
}
