/** The attributes `widget`, `controls` and `choices`. Which figures and controls a view has is known once it answers. */
import { viewNames } from "../page/names.ts";
import { calculation } from "../page/state/settings/stated.ts";
import { unlessEmpty } from "../page/state/values.ts";
import { isCalculator, mostControls, type Widget } from "../page/widget/spec.ts";
import { homeOf } from "./moved.ts";
import { ConfigError, oneOf, parseObject } from "./values.ts";

export interface WidgetText {
  widget?: string;
  controls?: string;
  choices?: string;
}

const views = ["calculator", ...viewNames];

export function parseWidget({ widget, controls = "", choices }: WidgetText): Widget | undefined {
  if (!widget) {
    if (controls || choices) throw new ConfigError("“controls” and “choices” belong to a “widget”, and none is named.");
    return undefined;
  }
  const [name, ...figure] = widget.trim().split("/");
  const view = oneOf("widget", name, views) === "calculator" ? calculation : homeOf(name, figure.join("/"));
  const named = [...new Set(controls.split(/[\s,]+/).filter(Boolean))];
  if (named.length > mostControls) throw new ConfigError(`“controls” can name at most ${mostControls} controls.`);
  const chosen = Object.entries(choices ? parseObject("choices", choices) : {});
  for (const [key, value] of chosen) {
    if (["view", "format"].includes(key) || typeof value === "object") {
      throw new ConfigError(`“choices” cannot set “${key}” so. It is written as in {"level": "0.95"}.`);
    }
  }
  return {
    view,
    figure: figure.join("/") || undefined,
    controls: named,
    choices: Object.fromEntries(chosen.map(([key, value]) => [key, String(value)])),
  };
}

export function formatWidget(widget?: Widget): WidgetText {
  if (!widget) return {};
  const { view, figure, controls, choices } = widget;
  return {
    widget: [isCalculator(widget) ? "calculator" : view, figure].filter(Boolean).join("/"),
    controls: controls.join(" ") || undefined,
    choices: unlessEmpty(choices) && JSON.stringify(choices),
  };
}
