import { css, html, nothing } from "lit";
import { state } from "lit/decorators.js";
import { messageOf } from "../../engine/errors.ts";
import type { CostWarning } from "../../engine/protocol.ts";
import type { Section, Term } from "../../engine/section.ts";
import { coloursOf, recoloured } from "../blocks/colours.ts";
import { checkField, fileButton, textField } from "../controls/fields.ts";
import { define } from "../define.ts";
import { type Ask, gatherSections, type ReportChoices } from "../export/chapters.ts";
import { type Offer, offerFile } from "../export/offer.ts";
import { reportHtml } from "../export/report.ts";
import { settingsFile } from "../export/settings-file.ts";
import { Panel } from "../panel.ts";
import type { Resolved } from "../state/answers.ts";
import { openSaved } from "../state/intake.ts";
import { periodOf } from "../state/period.ts";
import { Query } from "../state/query.ts";
import { base } from "../styles/base.ts";
import { backtest, forecast, type Page, portfolio } from "./pages.ts";

/** The views that a report may hold besides the overview. */
const chapters: Page[] = [...forecast, ...backtest, { id: "diagnostics", title: "Diagnostics" }, ...portfolio];

const usualChapters = ["forecast", "backtest", "compare"];
const usualTitle = "Value at Risk and Expected Shortfall";

/** The report, the forecasts and the settings as files. */
class HandIn extends Panel {
  static override styles = [
    base,
    css`
      .pair { display: grid; grid-template-columns: repeat(auto-fit, minmax(min(280px, 100%), 1fr)); gap: 20px; }
      .fields { gap: 0 12px; }
      input[type="text"] { max-width: 480px; }
    `,
  ];

  @state() private making?: AbortController;
  @state() private slow?: { message: string; go(): void };

  /** Brings the forecasts up to date first, with their progress bar and any warning of a slow job. */
  private readonly forecasts = new Query<Section>(this, () => ({ view: "overview" }));

  override disconnectedCallback(): void {
    super.disconnectedCallback();
    this.making?.abort();
  }

  private get offered(): Page[] {
    return chapters.filter(({ offered }) => offered?.(this.lab) ?? true);
  }

  private wants(view: string): boolean {
    const several = this.lab.holdsSeveral || this.lab.settings.portfolio?.positions !== undefined;
    return this.lab.view.report.chapters?.[view] ?? (usualChapters.includes(view) || (view === "portfolio" && several));
  }

  private async save(make: (ask: Ask) => Promise<Offer>): Promise<void> {
    const { lab } = this;
    const { inputs } = lab;
    this.making?.abort();
    this.making = new AbortController();
    const { signal } = this.making;
    try {
      const offer = await make((question) =>
        lab.ask(question, inputs, { signal, confirm: (job) => this.confirm(job) }),
      );
      if (!signal.aborted) offerFile(this, offer);
    } catch (error) {
      if (!signal.aborted) lab.tell(`The file was not made. ${messageOf(error)}`, "bad");
    }
    this.slow = undefined;
    if (this.making?.signal === signal) this.making = undefined;
  }

  private async confirm({ message }: CostWarning): Promise<boolean> {
    await new Promise<void>((go) => {
      this.slow = { message, go };
    });
    this.slow = undefined;
    return true;
  }

  private async report(ask: Ask): Promise<Offer> {
    const { lab } = this;
    const { inputs } = lab;
    const { report } = lab.view;
    const views = ["overview", ...this.offered.map(({ id }) => id).filter((view) => this.wants(view))];
    const questions = views.map((view) => lab.view.question(view));
    const resolved = await ask<Resolved>({ view: "resolved" });
    const colours = coloursOf(lab);
    const answers = await gatherSections(ask, questions, report);
    const sections = answers.map((section) => ({ ...section, blocks: recoloured(section.blocks, colours) }));
    const glossary = await ask<Term[]>({ view: "glossary" });
    const data = await reportHtml({
      title: report.title ?? usualTitle,
      inputs,
      resolved,
      sections,
      glossary,
      catalogue: lab.catalogue,
    });
    return { name: "varlab-report.html", type: "text/html", data };
  }

  private async csv(ask: Ask): Promise<Offer> {
    const { text } = await ask<{ text: string }>({ view: "csv" });
    return { name: "varlab-forecasts.csv", type: "text/csv", data: text };
  }

  override render() {
    const { forecasts } = this;
    const unready = forecasts.outdated || forecasts.partial || forecasts.problem !== undefined;
    const saveReport = () => this.save((ask) => this.report(ask));
    return html`<div class="stack wide">
      <div class="card stack">
        <h2>Report</h2>
        <p>One HTML file to read, print or save as PDF, with the overview, the notes on the data and the settings.</p>
        ${this.reportOptions()}
        <div class="row">
          <button class="primary" ?disabled=${unready} @click=${saveReport}>Save the report</button>
          <span role="status" class="hint">${this.making ? this.progress() : nothing}</span>
        </div>
      </div>
      <div class="pair">
        <div class="card stack">
          <h2>Forecasts</h2>
          <p>Each ${periodOf(this.lab)}'s loss, VaR and ES for every model and level. Tables and charts are saved from beside
            their titles.</p>
          <div><button ?disabled=${unready} @click=${() => this.save(this.csv)}>Save the forecasts as CSV</button></div>
        </div>
        ${this.settingsCard()}
      </div>
      <slot></slot>
    </div>`;
  }

  private progress() {
    const { slow } = this;
    return html`${slow?.message ?? "Making the file…"}
      ${slow ? html`<button class="quiet" @click=${() => slow.go()}>Run it anyway</button>` : nothing}
      <button class="quiet" @click=${() => this.making?.abort()}>Cancel</button>`;
  }

  private reportOptions() {
    const { lab } = this;
    const set = (change: ReportChoices) => {
      lab.view.apply({ report: { ...lab.view.report, ...change } });
    };
    const pick = (view: string) => (wanted: boolean) =>
      set({ chapters: { ...lab.view.report.chapters, [view]: wanted } });
    const extra = (key: "everyModel" | "explanations", label: string) =>
      checkField({ label, value: lab.view.report[key] }, (wanted) => set({ [key]: wanted }));
    const title = { label: "Title", value: lab.view.report.title, placeholder: usualTitle };
    return html`${textField(title, (title) => set({ title }))}
      <fieldset>
        <legend class="label">Also include</legend>
        <div class="fields">
          ${this.offered.map(({ id, title }) => checkField({ label: title, value: this.wants(id) }, pick(id)))}
        </div>
      </fieldset>
      <div>
        ${extra("everyModel", "Details of every model, not only of the one on show")}
        ${extra("explanations", "Explanations and formulas of the models and tests")}
      </div>`;
  }

  private settingsCard() {
    const { lab } = this;
    const load = ([file]: File[]) => file && openSaved(lab, file);
    return html`<div class="card stack">
      <h2>Settings</h2>
      <p>A small file that brings these choices back. It names your holdings and columns, but holds no data.
        To keep the data with them, use “Save workspace”.</p>
      <div class="row">
        <button @click=${() => offerFile(this, settingsFile({ ...lab.settings, ...lab.inputs.deferred }))}>Save settings</button>
        ${fileButton({ label: "Load settings", accept: ".json,application/json" }, load)}
      </div>
    </div>`;
  }
}

define("varlab-hand-in", HandIn);
