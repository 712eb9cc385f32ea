import { css, html, nothing } from "lit";
import { state } from "lit/decorators.js";
import { messageOf } from "../../engine/errors.ts";
import type { Question } from "../../engine/protocol.ts";
import type { Section } from "../../engine/section.ts";
import { checkField, fileButton, textField } from "../controls/fields.ts";
import { define } from "../define.ts";
import { type Offer, offerFile } from "../export/offer.ts";
import { reportHtml } from "../export/report.ts";
import { loadSettings, settingsFile } from "../export/settings-file.ts";
import { Panel } from "../panel.ts";
import type { Resolved } from "../state/answers.ts";
import { Query } from "../state/query.ts";
import { base } from "../styles/base.ts";
import { backtest, forecast, portfolio } from "./pages.ts";

type Ask = <T>(question: Question) => Promise<T>;

/** The views that a report may hold besides the overview. */
const chapters = [...forecast, ...backtest, { id: "diagnostics", title: "Diagnostics" }, ...portfolio];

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

  @state() private heading?: string;
  @state() private picked: Record<string, boolean> = {};
  @state() private making?: AbortController;

  /** Brings the forecasts up to date first, with their progress bar and any warning of a slow job. */
  private readonly forecasts = new Query<Section>(this, () => ({ view: "overview" }));

  private wants(view: string): boolean {
    const several = (this.lab.resolved?.assets.length ?? 0) > 1;
    return (
      this.picked[view] ?? (["forecast", "backtest", "compare"].includes(view) || (view === "portfolio" && several))
    );
  }

  private async save(make: (ask: Ask) => Promise<Offer>): Promise<void> {
    const { lab } = this;
    const { inputs } = lab;
    this.making?.abort();
    const making = new AbortController();
    this.making = making;
    try {
      const offer = await make((question) => lab.ask(question, inputs, { signal: making.signal }));
      if (!making.signal.aborted) offerFile(this, offer);
    } catch (error) {
      if (!making.signal.aborted) lab.tell(`The file was not made. ${messageOf(error)}`, "bad");
    }
    if (this.making === making) this.making = undefined;
  }

  private async report(ask: Ask): Promise<Offer> {
    const { inputs, choices } = this.lab;
    const views = ["overview", ...chapters.map(({ id }) => id).filter((view) => this.wants(view))];
    const resolved = await ask<Resolved>({ view: "resolved" });
    const sections = await Promise.all(views.map((view) => ask<Section>({ view, ...choices })));
    const data = await reportHtml({ title: this.heading ?? usualTitle, inputs, resolved, sections });
    return { name: "varlab-report.html", type: "text/html", data };
  }

  private async csv(ask: Ask): Promise<Offer> {
    const { text } = await ask<{ text: string }>({ view: "csv" });
    return { name: "varlab-forecasts.csv", type: "text/csv", data: text };
  }

  override render() {
    const { lab, forecasts } = this;
    const unready = forecasts.outdated || forecasts.partial || forecasts.problem !== undefined;
    const cancel = html`Making the file… <button class="quiet" @click=${() => this.making?.abort()}>Cancel</button>`;
    return html`<div class="stack wide">
      <div class="card stack">
        <h2>Report</h2>
        <p>One HTML file to read, print or save as PDF, with the overview, the notes on the data and the settings.</p>
        ${this.reportOptions()}
        <div class="row">
          <button class="primary" ?disabled=${unready} @click=${() => this.save((ask) => this.report(ask))}>Save the report</button>
          <span role="status" class="hint">${this.making ? cancel : nothing}</span>
        </div>
      </div>
      <div class="pair">
        <div class="card stack">
          <h2>Forecasts</h2>
          <p>Each day's loss, VaR and ES for every model and level. Each table and chart has its own downloads, beside its title.</p>
          <div><button ?disabled=${unready} @click=${() => this.save(this.csv)}>Save the forecasts as CSV</button></div>
        </div>
        <div class="card stack">
          <h2>Settings</h2>
          <p>A small file that brings these choices back. It holds your holdings and column names, but none of the data.</p>
          <div class="row">
            <button @click=${() => offerFile(this, settingsFile(lab.settings))}>Save settings</button>
            ${fileButton({ label: "Load settings", accept: ".json,application/json" }, ([file]) => file && loadSettings(lab, file))}
          </div>
        </div>
      </div>
      <slot></slot>
    </div>`;
  }

  private reportOptions() {
    const setHeading = (heading?: string) => {
      this.heading = heading;
    };
    const pick = (view: string) => (wanted: boolean) => {
      this.picked = { ...this.picked, [view]: wanted };
    };
    return html`${textField({ label: "Title", value: this.heading, placeholder: usualTitle }, setHeading)}
      <fieldset>
        <legend class="label">Also include</legend>
        <div class="fields">
          ${chapters.map(({ id, title }) => checkField({ label: title, value: this.wants(id) }, pick(id)))}
        </div>
      </fieldset>`;
  }
}

define("varlab-hand-in", HandIn);
