/** The sections of the page. */

import { html, type TemplateResult } from "lit";
import { property } from "lit/decorators.js";
import { keyed } from "lit/directives/keyed.js";
import { customElement, Panel } from "../panel.ts";
import { inPeriod } from "../state/settings/period.ts";
import { tabList, tabStyles } from "./tabs.ts";
import "../calculator/panel.ts";
import "../data/panel.ts";
import type { PanelName } from "../names.ts";
import type { Lab } from "../state/lab.ts";
import "./hand-in.ts";
import "./models.ts";
import { backtest, forecast, type Page, pageBody, portfolio, view } from "./pages.ts";

/** A section of several views, of which only the one on show is computed. */
@customElement("varlab-group")
export class Group extends Panel {
  static override styles = tabStyles;

  @property({ attribute: false }) pages: Page[] = [];

  override render() {
    const { lab, pages } = this;
    const section = pages[0].id;
    const page = pages.find(({ id }) => id === lab.view.pages[section]) ?? pages[0];
    const tabs = pages.map(({ id, title }) => ({ id, title: inPeriod(lab, title) }));
    const open = (id: string) => lab.view.apply({ pages: { ...lab.view.pages, [section]: id } });
    return html`<div class="stack wide">
      ${tabList({ label: "Views", look: "pills", tabs, current: page.id }, open)}
      <div id="tabpanel" role="tabpanel" aria-labelledby="tab-${page.id}" class="stack wide">
        ${keyed(page.id, pageBody(lab, page))}
      </div>
    </div>`;
  }
}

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
