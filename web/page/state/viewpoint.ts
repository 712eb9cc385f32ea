import type { Question } from "../../engine/protocol.ts";
import type { CalculatorProblem } from "../../engine/types.ts";
import { type Draft, parseDraft } from "../export/draft.ts";
import { type PanelName, panelNames } from "../names.ts";
import { isProblem, type Kind, kindOf } from "./settings/stated.ts";
import type { Signal } from "./signal.ts";
import { isObject, isText, where } from "./values.ts";

/** The choices that follow the user from view to view. */
export interface SharedChoices {
  model?: string;
  level?: string;
  side?: string;
}

const sharedChoosers = ["model", "level", "side"];

/** What the user is looking at. None of it changes a figure. To change a part, replace it with a new object. */
export class View {
  tab?: PanelName;
  /** Which view is open in each section that has several. The key is the id of the section's first view. */
  pages: Record<string, string> = {};
  choices: SharedChoices = {};
  /** The choices that belong to one view, by view. */
  ownChoices: Record<string, Record<string, string>> = {};
  /** What was typed in the calculator's forms that are not on show. */
  forms: Partial<Record<Kind, CalculatorProblem>> = {};
  report: Draft = {};
}

export class ViewState extends View {
  constructor(private readonly changed: Signal) {
    super();
  }

  get snapshot(): View {
    const { tab, pages, choices, ownChoices, forms, report } = this;
    return { tab, pages, choices, ownChoices, forms, report };
  }

  apply(view: Partial<View>): void {
    Object.assign(this, view);
    this.changed.emit();
  }

  /** What to ask for a view, given the user's choices. */
  question(view: string): Question {
    return { view, ...this.choices, ...this.ownChoices[view] };
  }

  choose(view: string, key: string, value: string): void {
    if (sharedChoosers.includes(key)) this.apply({ choices: { ...this.choices, [key]: value } });
    else this.apply({ ownChoices: { ...this.ownChoices, [view]: { ...this.ownChoices[view], [key]: value } } });
  }

  show(tab: PanelName): void {
    this.apply({ tab });
  }
}

const entriesOf = <T>(from: unknown, fits: (value: unknown, key: string) => boolean) =>
  where(isObject(from) ? from : {}, fits) as Record<string, T>;

/** A saved view. Whatever this release does not know of it is left at its default, since no figure depends on it. */
export function parseView({ tab, pages, choices, ownChoices, forms, report }: Record<string, unknown>): View {
  const isChoice = (value: unknown, key: string) => isText(value) && key !== "view";
  const own = Object.entries(entriesOf(ownChoices, isObject));
  return {
    ...(panelNames.includes(tab as PanelName) && { tab: tab as PanelName }),
    pages: entriesOf(pages, isText),
    choices: entriesOf(choices, isChoice),
    ownChoices: Object.fromEntries(own.map(([view, chosen]) => [view, entriesOf<string>(chosen, isChoice)])),
    forms: entriesOf(forms, (form, kind) => isProblem(form) && kindOf(form) === kind),
    report: parseDraft(report),
  };
}
