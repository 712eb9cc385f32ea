/** The sections of the page, and the views in each. */

import { html, nothing, type TemplateResult } from "lit";
import "../blocks/view.ts";
import type { PanelName } from "../names.ts";
import type { Lab } from "../state/lab.ts";
import "./data.ts";
import "./hand-in.ts";
import "./holdings.ts";
import "./models.ts";
import { periodsEditor } from "./periods.ts";
import "./stress.ts";

/** A view of the engine, with the editor of the settings that only it uses. */
export interface Page {
  id: string;
  title: string;
  editor?(lab: Lab): TemplateResult;
}

export const view = (lab: Lab, name: string) => html`<varlab-view view=${name} .lab=${lab}></varlab-view>`;

const group = (lab: Lab, pages: Page[]) => html`<varlab-group .lab=${lab} .pages=${pages}></varlab-group>`;

const forecast: Page[] = [
  { id: "forecast", title: "Forecasts and fit" },
  { id: "explain", title: "Explain a day" },
  { id: "sensitivity", title: "Sensitivity" },
  { id: "orders", title: "Order selection" },
];

const backtest: Page[] = [
  { id: "backtest", title: "Tests" },
  { id: "compare", title: "Comparison" },
  { id: "basel", title: "Basel" },
  { id: "overtime", title: "Over time", editor: periodsEditor },
  { id: "regimes", title: "Regimes" },
];

const portfolio: Page[] = [
  {
    id: "portfolio",
    title: "Holdings and risk",
    editor: (lab) => html`<varlab-holdings .lab=${lab}></varlab-holdings>`,
  },
  { id: "stress", title: "Stress", editor: (lab) => html`<varlab-stress .lab=${lab}></varlab-stress>` },
  { id: "each", title: "Each series alone" },
];

export const sections: { id: PanelName; title: string; body(lab: Lab): TemplateResult }[] = [
  { id: "overview", title: "Overview", body: (lab) => view(lab, "overview") },
  { id: "data", title: "Data", body: (lab) => html`<varlab-reading .lab=${lab}></varlab-reading>` },
  {
    id: "models",
    title: "Models",
    body: (lab) =>
      html`<varlab-models .lab=${lab}></varlab-models>${lab.panels.includes("overview") ? view(lab, "overview") : nothing}`,
  },
  { id: "forecast", title: "Forecast", body: (lab) => group(lab, forecast) },
  { id: "backtest", title: "Backtest", body: (lab) => group(lab, backtest) },
  { id: "diagnostics", title: "Diagnostics", body: (lab) => view(lab, "diagnostics") },
  { id: "portfolio", title: "Portfolio", body: (lab) => group(lab, portfolio) },
  {
    id: "export",
    title: "Hand in",
    body: (lab) => html`<varlab-hand-in .lab=${lab}><slot name="share"></slot></varlab-hand-in>`,
  },
];
