/** The views that share a section. */

import { html, type TemplateResult } from "lit";
import "../blocks/view.ts";
import type { ViewName } from "../names.ts";
import type { Lab } from "../state/lab.ts";
import { holdsMaturing, movedBy } from "../state/settings/positions.ts";
import "./benchmark.ts";
import "./holdings.ts";
import { periodsEditor } from "./periods.ts";
import "./stress.ts";
import "./sweep.ts";
import "./trades.ts";

/** A view of the engine, with the editor of the settings that only it uses. */
export interface Page {
  id: ViewName;
  title: string;
  editor?(lab: Lab): TemplateResult;
  /** The editor stands under the answer's first sentence and chart, and not above them. */
  answerFirst?: boolean;
  /** Set for a view that only some holdings have. */
  offered?(lab: Lab): boolean;
}

export const view = (lab: Lab, name: string) => html`<varlab-view view=${name} .lab=${lab}></varlab-view>`;

export const pageBody = (lab: Lab, { id, editor, answerFirst }: Page) =>
  answerFirst
    ? html`<varlab-view view=${id} .lab=${lab}>${editor?.(lab)}</varlab-view>`
    : html`${editor?.(lab)}${view(lab, id)}`;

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

const question = (id: ViewName, title: string, editor: Page["editor"]): Page => ({
  id,
  title,
  editor,
  answerFirst: true,
});

export const portfolio: Page[] = [
  question("portfolio", "Holdings and risk", (lab) => html`<varlab-holdings .lab=${lab}></varlab-holdings>`),
  question("trades", "What if", (lab) => html`<varlab-trades .lab=${lab}></varlab-trades>`),
  question("benchmark", "Benchmark and limit", (lab) => html`<varlab-benchmark .lab=${lab}></varlab-benchmark>`),
  question("stress", "Stress", (lab) => html`<varlab-stress .lab=${lab}></varlab-stress>`),
  { id: "correlations", title: "Correlations" },
  { id: "valuation", title: "Delta and gamma", offered: holdsMaturing },
  { id: "curve", title: "Yield curve", offered: movedBy("yield") },
];
