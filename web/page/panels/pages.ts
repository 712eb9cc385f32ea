/** The views that share a section. */

import { html, type TemplateResult } from "lit";
import "../blocks/view.ts";
import type { ViewName } from "../names.ts";
import type { Lab } from "../state/lab.ts";
import { holdsMaturing, movedBy } from "../state/settings/positions.ts";
import "./holdings.ts";
import { periodsEditor } from "./periods.ts";
import "./stress.ts";
import "./sweep.ts";

/** A view of the engine, with the editor of the settings that only it uses. */
export interface Page {
  id: ViewName;
  title: string;
  editor?(lab: Lab): TemplateResult;
  /** Set for a view that only some holdings have. */
  offered?(lab: Lab): boolean;
}

export const view = (lab: Lab, name: string) => html`<varlab-view view=${name} .lab=${lab}></varlab-view>`;

export const forecast: Page[] = [
  { id: "forecast", title: "Forecasts and fit" },
  { id: "explain", title: "Explain a day" },
  { id: "orders", title: "Order selection" },
];

export const backtest: Page[] = [
  { id: "backtest", title: "Tests" },
  { id: "compare", title: "Comparison" },
  { id: "basel", title: "Basel" },
  { id: "overtime", title: "Over time", editor: periodsEditor },
  { id: "regimes", title: "Regimes" },
  { id: "sweep", title: "Sweeps", editor: (lab) => html`<varlab-sweep .lab=${lab}></varlab-sweep>` },
];

export const portfolio: Page[] = [
  {
    id: "portfolio",
    title: "Holdings and risk",
    editor: (lab) => html`<varlab-holdings .lab=${lab}></varlab-holdings>`,
  },
  { id: "valuation", title: "Delta and gamma", offered: holdsMaturing },
  { id: "curve", title: "Yield curve", offered: movedBy("yield") },
  { id: "correlations", title: "Correlations" },
  { id: "stress", title: "Stress", editor: (lab) => html`<varlab-stress .lab=${lab}></varlab-stress>` },
];
