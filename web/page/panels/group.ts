import { html } from "lit";
import { property } from "lit/decorators.js";
import { keyed } from "lit/directives/keyed.js";
import { define } from "../define.ts";
import { Panel } from "../panel.ts";
import { inPeriod, periodOf } from "../state/settings/period.ts";
import { base } from "../styles/base.ts";
import { type Page, pageBody } from "./pages.ts";
import { tabList, tabStyles } from "./tabs.ts";

/** A section of several views, of which only the one on show is computed. */
class Group extends Panel {
  static override styles = [base, tabStyles];

  @property({ attribute: false }) pages: Page[] = [];

  override render() {
    const { lab, pages } = this;
    const section = pages[0].id;
    const page = pages.find(({ id }) => id === lab.view.pages[section]) ?? pages[0];
    const tabs = pages.map(({ id, title }) => ({ id, title: inPeriod(title, periodOf(lab)) }));
    const open = (id: string) => lab.view.apply({ pages: { ...lab.view.pages, [section]: id } });
    return html`<div class="stack wide">
      ${tabList({ label: "Views", look: "pills", tabs, current: page.id }, open)}
      <div id="tabpanel" role="tabpanel" aria-labelledby="tab-${page.id}" class="stack wide">
        ${keyed(page.id, pageBody(lab, page))}
      </div>
    </div>`;
  }
}

define("varlab-group", Group);
