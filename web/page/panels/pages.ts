/** What each section of the page holds. */
import { html } from "lit";
import { keyed } from "lit/directives/keyed.js";
import "../blocks/view.ts";
import "../calculator/panel.ts";
import "../data/panel.ts";
import { type SectionName, viewTitles } from "../names.ts";
import type { Lab } from "../state/lab.ts";
import { inPeriod } from "../state/settings/period.ts";
import { holdsMaturing, movedBy } from "../state/settings/positions.ts";
import "./benchmark.ts";
import "./hand-in.ts";
import "./holdings.ts";
import "./models.ts";
import { periodsEditor } from "./periods.ts";
import "./stress.ts";
import "./sweep.ts";
import { tabList } from "./tabs.ts";
import "./trades.ts";

/** The sections that are not views of the engine. */
const panels: Partial<Record<SectionName, (lab: Lab) => unknown>> = {
  data: (lab) => html`<varlab-data .lab=${lab}></varlab-data>`,
  models: (lab) => html`<varlab-models .lab=${lab}></varlab-models>`,
  calculator: (lab) => html`<varlab-calculator .lab=${lab}><slot name="share-problem"></slot></varlab-calculator>`,
  export: (lab) => html`<varlab-hand-in .lab=${lab}><slot name="share"></slot></varlab-hand-in>`,
};

/** The editors of the settings that only one view uses. */
const editors: Partial<Record<string, (lab: Lab) => unknown>> = {
  overtime: periodsEditor,
  sweep: (lab) => html`<varlab-sweep .lab=${lab}></varlab-sweep>`,
  portfolio: (lab) => html`<varlab-holdings .lab=${lab}></varlab-holdings>`,
  trades: (lab) => html`<varlab-trades .lab=${lab}></varlab-trades>`,
  benchmark: (lab) => html`<varlab-benchmark .lab=${lab}></varlab-benchmark>`,
  stress: (lab) => html`<varlab-stress .lab=${lab}></varlab-stress>`,
};

/** The views that only some holdings have. */
const offered: Partial<Record<string, (lab: Lab) => boolean>> = { valuation: holdsMaturing, curve: movedBy("yield") };

const view = (lab: Lab, id: string, editor?: unknown) =>
  html`<varlab-view view=${id} .lab=${lab}>${editor}</varlab-view>`;

/** Of a section's several views, only the one on show is computed. */
export function sectionBody(lab: Lab, section: SectionName) {
  const titles = viewTitles[section];
  if (!titles) return panels[section]?.(lab) ?? view(lab, section);
  const ids = Object.keys(titles).filter((id) => offered[id]?.(lab) ?? true);
  const current = ids.find((id) => id === lab.view.pages[section]) ?? section;
  const tabs = ids.map((id) => ({ id, title: inPeriod(lab, titles[id]) }));
  const open = (id: string) => lab.view.apply({ pages: { ...lab.view.pages, [section]: id } });
  const editor = editors[current]?.(lab);
  // An owner's question is answered first: its editor stands under the answer's first sentence and chart.
  const body = section === "portfolio" ? view(lab, current, editor) : html`${editor}${view(lab, current)}`;
  return html`<div class="stack wide">
    ${tabList({ label: "Views", look: "pills", prefix: "view-", tabs, current }, open)}
    <div id="view-tabpanel" role="tabpanel" aria-labelledby="view-tab-${current}" class="stack wide">
      ${keyed(current, body)}
    </div>
  </div>`;
}
