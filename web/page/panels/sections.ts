/** The sections of the page. */

import { html, type TemplateResult } from "lit";
import "../calculator/panel.ts";
import "../data/panel.ts";
import type { PanelName } from "../names.ts";
import type { Lab } from "../state/lab.ts";
import "./group.ts";
import "./hand-in.ts";
import "./models.ts";
import { backtest, forecast, type Page, portfolio, view } from "./pages.ts";

const group = (lab: Lab, pages: Page[]) =>
  html`<varlab-group .lab=${lab} .pages=${pages.filter(({ offered }) => offered?.(lab) ?? true)}></varlab-group>`;

export const sections: { id: PanelName; title: string; body(lab: Lab): TemplateResult }[] = [
  { id: "overview", title: "Overview", body: (lab) => view(lab, "overview") },
  { id: "data", title: "Data", body: (lab) => html`<varlab-data .lab=${lab}></varlab-data>` },
  { id: "portfolio", title: "Portfolio", body: (lab) => group(lab, portfolio) },
  { id: "models", title: "Models", body: (lab) => html`<varlab-models .lab=${lab}></varlab-models>` },
  { id: "forecast", title: "Forecast", body: (lab) => group(lab, forecast) },
  { id: "backtest", title: "Backtest", body: (lab) => group(lab, backtest) },
  { id: "diagnostics", title: "Diagnostics", body: (lab) => view(lab, "diagnostics") },
  {
    id: "calculator",
    title: "Calculator",
    body: (lab) => html`<varlab-calculator .lab=${lab}><slot name="share-problem"></slot></varlab-calculator>`,
  },
  {
    id: "export",
    title: "Report",
    body: (lab) => html`<varlab-hand-in .lab=${lab}><slot name="share"></slot></varlab-hand-in>`,
  },
];
