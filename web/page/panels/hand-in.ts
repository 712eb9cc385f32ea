import { css, html, nothing } from "lit";
import { state } from "lit/decorators.js";
import { messageOf } from "../../engine/errors.ts";
import type { CostWarning } from "../../engine/protocol.ts";
import type { Section } from "../../engine/types.ts";
import { fileButton } from "../controls/fields.ts";
import { ConsentForm } from "../export/consent.ts";
import { type Offer, offerFile } from "../export/offer.ts";
import { type Ask, shortReport } from "../export/pick.ts";
import { secretsIn } from "../export/privacy.ts";
import { reportHtml } from "../export/report.ts";
import { attachmentOf, type Origin, originsOf } from "../export/report-file.ts";
import { settingsFile } from "../export/saved-file.ts";
import { customElement, Panel } from "../panel.ts";
import { Query } from "../state/asking/query.ts";
import { openSaved } from "../state/opening/intake.ts";
import { periodOf } from "../state/settings/period.ts";
import "./draft.ts";

/** The report, the forecasts and the settings as files. */
@customElement("varlab-hand-in")
export class HandIn extends Panel {
  static override styles = css`
    .pair { display: grid; grid-template-columns: repeat(auto-fit, minmax(min(280px, 100%), 1fr)); gap: 20px; }
  `;

  @state() private making?: AbortController;
  @state() private slow?: { message: string; go(): void };

  private readonly consent = new ConsentForm(this);

  /** Brings the forecasts up to date first, with their progress bar and any warning of a slow job. */
  private readonly forecasts = new Query<Section>(this, () => ({ view: "overview" }));

  override disconnectedCallback(): void {
    super.disconnectedCallback();
    this.making?.abort();
  }

  private async save(make: (ask: Ask) => Promise<Offer>): Promise<void> {
    const { lab } = this;
    const { inputs } = lab;
    this.making?.abort();
    this.making = new AbortController();
    const { signal } = this.making;
    const options = { signal, confirm: (job: CostWarning) => this.confirm(job) };
    try {
      const offer = await make((question) => lab.ask(question, inputs, options));
      if (!signal.aborted) offerFile(this, offer);
    } catch (error) {
      if (!signal.aborted) lab.tell(`The file was not made. ${messageOf(error)}`, "bad");
    }
    this.slow = undefined;
    if (this.making?.signal === signal) this.making = undefined;
  }

  private async confirm({ message }: CostWarning): Promise<boolean> {
    await new Promise<void>((go) => (this.slow = { message, go }));
    this.slow = undefined;
    return true;
  }

  private get present(): Origin {
    const { settings, sample } = this.lab.inputs;
    const { choices, ownChoices } = this.lab.view;
    return { settings, sample, view: { choices, ownChoices } };
  }

  private consentForm() {
    const origins = originsOf(this.lab.view.report, this.present);
    const secrets = origins.flatMap(({ settings, sample }) => secretsIn(settings, sample));
    const hidden = origins.length > 0 ? "A hidden part brings its settings back." : "";
    const holds = `The report's tables, charts and methods say what you hold. ${hidden}`;
    return this.consent.render({ holds, secrets, subject: "That part" });
  }

  private async report(ask: Ask): Promise<Offer> {
    const { lab } = this;
    const draft = lab.view.report;
    const attachment = attachmentOf(draft, this.present, this.consent.given);
    const { items, findings } = draft.items?.length
      ? { items: draft.items, findings: [] }
      : await shortReport(lab, ask);
    const data = reportHtml(attachment, items, findings);
    lab.unsaved.reportSaved(draft);
    return { name: "varlab-report.html", type: "text/html", data };
  }

  private async csv(ask: Ask): Promise<Offer> {
    const { text } = await ask<{ text: string }>({ view: "csv" });
    return { name: "varlab-forecasts.csv", type: "text/csv", data: text };
  }

  override render() {
    const { lab, forecasts } = this;
    const unready = forecasts.outdated || forecasts.partial || forecasts.problem !== undefined;
    const saveReport = () => this.save((ask) => this.report(ask));
    const saveSettings = () => offerFile(this, settingsFile({ ...lab.settings, ...lab.inputs.deferred }));
    const load = ([file]: File[]) => file && openSaved(lab, file);
    return html`<div class="stack wide">
      <div class="card stack">
        <h2>Report</h2>
        <p>One HTML file to print or save as PDF, with numbered tables and figures, the methods and their references.
          Drop it here later to go on with it.</p>
        <varlab-draft .lab=${lab}></varlab-draft>
        ${this.consentForm()}
        <div class="row">
          <button class="primary" ?disabled=${unready && !lab.view.report.items?.length}
            @click=${saveReport}>Save the report</button>
          <span role="status" class="hint">${this.making ? this.progress() : nothing}</span>
        </div>
      </div>
      <div class="pair">
        <div class="card stack">
          <h2>Forecasts</h2>
          <p>Each ${periodOf(lab)}'s loss, VaR and ES for every model and level. Tables and charts are saved from beside
            their titles.</p>
          <div><button ?disabled=${unready} @click=${() => this.save(this.csv)}>Save the forecasts as CSV</button></div>
        </div>
        <div class="card stack">
          <h2>Settings</h2>
          <p>A small file that brings these choices back. It names your holdings and columns, but holds no data.
            To keep the data with them, use “Save workspace”.</p>
          <div class="row">
            <button @click=${saveSettings}>Save settings</button>
            ${fileButton({ label: "Load settings", accept: ".json,.html" }, load)}
          </div>
        </div>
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
}
