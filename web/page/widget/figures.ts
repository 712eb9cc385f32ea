/** What a widget takes from a view's answer. */
import type { Chooser, Section } from "../../engine/section.ts";
import { flattened, warningsIn } from "../blocks/blocks.ts";
import { type ExhibitBlock, isExhibit, type Origin, shownIn } from "../blocks/tool.ts";
import type { Lab } from "../state/lab.ts";
import { controlsOf } from "./controls.ts";
import { type Embedding, isCalculator, type Widget } from "./spec.ts";

export const figuresIn = ({ blocks }: Section) => flattened(blocks).filter(isExhibit);

export function figureFor({ figure }: Widget, section: Section): ExhibitBlock | undefined {
  const all = figuresIn(section);
  if (figure) return all.find((block) => shownIn(block).id === figure);
  return all.find(({ kind }) => kind === "chart") ?? all[0];
}

/** Every warning of the view, wherever it stands there, and those on the data. */
export function warningsOn(lab: Lab, widget: Widget, section: Section): string[] {
  const ofData = isCalculator(widget)
    ? []
    : (lab.resolved?.notes ?? []).filter(({ severity }) => severity === "warning");
  return [...new Set([...warningsIn(section), ...ofData.map(({ message }) => message)])];
}

export const allows = ({ options, several }: Chooser, value: string) =>
  (several ? value.split(",") : [value]).every((one) => options.some((option) => option.value === one));

/** The widget for a chart or table as it stands on the screen. */
export function embeddingOf(lab: Lab, { view, section }: Origin, figure: { id: string; title: string }): Embedding {
  const asked = lab.view.question(view);
  const chosen = (section.choosers ?? []).filter((one) => one.key in asked && allows(one, String(asked[one.key])));
  const choices = Object.fromEntries(chosen.map(({ key }) => [key, String(asked[key])]));
  const offered = controlsOf(lab, view, section.choosers).map(({ name, label }): [string, string] => [name, label]);
  return { widget: { view, figure: figure.id, controls: [], choices }, title: figure.title, offered };
}
