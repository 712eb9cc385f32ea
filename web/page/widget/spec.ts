import type { Chooser } from "../../engine/types.ts";
import { calculation } from "../state/settings/stated.ts";

/** One chart or table with a few controls. docs/embedding.md describes the attributes that say so. */
export interface Widget {
  view: string;
  /** The id of the chart or table. Without one, the view's first chart, or else its first table. */
  figure?: string;
  controls: string[];
  /** Where the view's choosers stand at first. */
  choices: Record<string, string>;
}

/** More would leave a phone no room for the figure. */
export const mostControls = 2;

export const isCalculator = ({ view }: Pick<Widget, "view">) => view === calculation;

/** What "Embed this" on a chart or table asks for. */
export interface Embedding {
  widget: Widget;
  title: string;
  /** The controls that it can have. */
  offered: { name: string; label: string }[];
}

export const allows = ({ options, several }: Chooser, value: string) =>
  (several ? value.split(",") : [value]).every((one) => options.some((option) => option.value === one));
