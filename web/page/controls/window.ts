import { html } from "lit";
import type { Lab } from "../state/lab.ts";
import { periodOf } from "../state/settings/period.ts";
import { checkField, slider } from "./fields.ts";
import { type NumberField, numberField } from "./number.ts";

const usualWindows = [
  20, 30, 40, 50, 60, 75, 100, 125, 150, 175, 200, 225, 250, 300, 350, 400, 450, 500, 550, 600, 650, 700, 750, 800, 900,
  1000, 1100, 1250, 1500, 1750, 2000, 2500,
];

export function windowControl(lab: Lab) {
  const { window: chosen } = lab.effective;
  const whole = chosen === "all";
  const days = whole ? lab.resolved?.observations : chosen;
  const observations = lab.resolved?.observations ?? Number.POSITIVE_INFINITY;
  const shortest = observations > 500 ? 100 : 0;
  const stops = usualWindows.filter((stop) => stop >= shortest && stop < observations);
  const disabled = lab.isLocked("window");
  const track = {
    label: "Window",
    stops,
    value: days,
    text: `${days} ${periodOf(lab)}s`,
    disabled: disabled || stops.length < 2,
    moveTo: (window: number) => ({ patch: { window } }),
    // Each has fits of its own, and more would push the present ones out of the engine's cache.
    reach: 2,
  };
  const box: NumberField = {
    label: `Window, in ${periodOf(lab)}s`,
    labelled: "beside",
    kind: "whole",
    min: 2,
    value: lab.settings.window === "all" ? undefined : lab.settings.window,
    placeholder: String(days ?? ""),
    disabled,
  };
  const all = { label: "Use all", hint: "The whole sample, which leaves nothing to backtest.", value: whole, disabled };
  return html`<div class="field">
    ${numberField(box, (window) => lab.patch({ window }))}
    <div class="line">
      ${slider(lab, track, (window) => lab.patch({ window }))}
      ${checkField(all, (on) => lab.patch({ window: on ? "all" : undefined }))}
    </div>
  </div>`;
}
