import type { Question } from "../../engine/protocol.ts";
import type { ReportChoices } from "../export/chapters.ts";
import type { PanelName } from "../names.ts";
import type { Signal } from "./signal.ts";

/** The choices that follow the user from view to view. */
export interface SharedChoices {
  model?: string;
  level?: string;
  side?: string;
}

const sharedChoosers = ["model", "level", "side"];

/** What the user is looking at. None of it changes a figure. */
export class Viewpoint {
  tab?: PanelName;
  /** The view on show in each section that has several, by the section's first view. */
  pages: Record<string, string> = {};
  choices: SharedChoices = {};
  /** The choices that belong to one view, by view. */
  ownChoices: Record<string, Record<string, string>> = {};
  report: ReportChoices = {};

  constructor(private readonly changed: Signal) {}

  /** What to ask for a view, given the user's choices. */
  question(view: string): Question {
    return { view, ...this.choices, ...this.ownChoices[view] };
  }

  choose(view: string, key: string, value: string): void {
    if (sharedChoosers.includes(key)) this.choices = { ...this.choices, [key]: value };
    else this.ownChoices = { ...this.ownChoices, [view]: { ...this.ownChoices[view], [key]: value } };
    this.changed.emit();
  }

  show(tab: PanelName): void {
    this.tab = tab;
    this.changed.emit();
  }

  turnTo(section: string, view: string): void {
    this.pages = { ...this.pages, [section]: view };
    this.changed.emit();
  }
}
