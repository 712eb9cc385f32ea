import { html, nothing, type PropertyValues } from "lit";
import { property, state } from "lit/decorators.js";
import { keyed } from "lit/directives/keyed.js";
import { inputOf, optionList } from "./controls/fields.ts";
import "./controls/sidebar.ts";
import "./data/questions.ts";
import { isSection, type PanelName, panelNames, sectionTitles, type Theme } from "./names.ts";
import { customElement, Panel } from "./panel.ts";
import { sectionBody } from "./panels/pages.ts";
import "./panels/status.ts";
import type { Listing, Resolved } from "../engine/types.ts";
import { tabList, tabStyles } from "./panels/tabs.ts";
import { Query } from "./state/asking/query.ts";
import { takeDrops } from "./state/opening/drop.ts";
import { frame } from "./styles/frame.ts";
import { isCalculator, type Widget } from "./widget/spec.ts";
import "./widget/widget.ts";
import { tokens } from "./styles/tokens.ts";

/** A widget has no panels. These tell the lab whether it needs the data or the calculator. */
const widgetPanels = { data: ["overview"], problem: ["calculator"] } as const;

const themeLabels: Record<Theme, string> = { auto: "◐ Auto", light: "○ Light", dark: "● Dark" };

/** A density with its tail cut off. */
const mark = html`<svg class="mark" viewBox="0 0 28 28" aria-hidden="true">
  <rect width="28" height="28" rx="7" />
  <path d="M4 20c5 0 4.5-13 8.5-13s4 13 11.5 13M19.5 10v12" />
</svg>`;

/**
 * The page: it draws a lab, and tells the lab what is on show and what the engine made of the files.
 *
 * @fires varlab-run - after each finished run
 * @fires varlab-drawn - once a view's charts are drawn, with `view` and `partial`
 * @fires varlab-embed - when the user asks to embed a chart or table, with an Embedding
 * @slot dialog - anywhere, for what opens over the page
 * @slot mistake - above a widget
 * @slot lesson - above the results
 * @slot steps - above the controls, when `guided`
 * @slot header - in the top bar
 * @slot share - in the section "Report"
 * @slot share-problem - in the section "Calculator"
 * @attr data-state - "busy", "ready" or "problem"
 */
@customElement("varlab-app")
export class VarlabApp extends Panel {
  static override styles = [tokens, tabStyles, frame];

  /** What to show; everything if undefined. The first section listed opens first. */
  @property({ attribute: false }) panels?: readonly PanelName[];
  /** A section to open on, in place of the first. */
  @property({ attribute: false }) opensOn?: PanelName;
  /** One figure to show, in place of the panels. */
  @property({ attribute: false }) widget?: Widget;
  @property({ attribute: false }) locked?: readonly string[];
  @property({ attribute: false }) theme: Theme = "auto";
  /** A lesson in steps stands beside the results. */
  @property({ attribute: false }) guided = false;

  /** Files are being dragged over it. */
  @state() private dropping = false;

  private readonly resolved = new Query<Resolved>(this, () => (this.lab.showsData ? { view: "resolved" } : undefined));
  private readonly listing = new Query<Listing>(this, () => {
    const { showsData, inputs } = this.lab;
    return showsData && inputs.files.length > 1 && !inputs.sample ? { view: "listing" } : undefined;
  });
  private readonly prefersDark = matchMedia("(prefers-color-scheme: dark)");
  private settling?: ReturnType<typeof setTimeout>;

  constructor() {
    super();
    takeDrops(this, (hovering) => (this.dropping = hovering));
  }

  override connectedCallback(): void {
    super.connectedCallback();
    const { signal } = this.connection;
    this.prefersDark.addEventListener("change", () => this.requestUpdate(), { signal });
    this.lab.runs.activity.listen(() => this.watchRuns(), signal);
  }

  override disconnectedCallback(): void {
    super.disconnectedCallback();
    this.dropping = false;
  }

  override willUpdate(changed: PropertyValues): void {
    const { lab, widget } = this;
    const dark = this.theme === "auto" ? this.prefersDark.matches : this.theme === "dark";
    const panels: readonly PanelName[] = widget
      ? widgetPanels[isCalculator(widget) ? "problem" : "data"]
      : (this.panels ?? panelNames);
    const opening = panels.find((name) => name === this.opensOn) ?? panels.find(isSection);
    const moved = String(panels) !== String(lab.panels) || (changed.has("opensOn") && this.opensOn);
    if (moved && opening) lab.view.show(opening);
    lab.runs.question = this.resolved.basis === lab.inputs ? this.resolved.value?.question : undefined;
    lab.provide({
      locked: this.locked,
      panels,
      scheme: dark ? "dark" : "light",
      defaults: this.resolved.value?.settings,
      listing: this.listing.basis?.files === lab.inputs.files ? this.listing.value : undefined,
      resolved: this.resolved.basis?.files === lab.inputs.files ? this.resolved.value : undefined,
    });
  }

  /** The page is not marked as ready at once, because the end of one run may start another. */
  private watchRuns(): void {
    if (this.dataset.state !== "busy" && this.lab.runs.busy) this.dataset.state = "busy";
    clearTimeout(this.settling);
    this.settling = setTimeout(() => this.settle());
  }

  private settle(): void {
    const { lab } = this;
    if (lab.runs.busy || !this.isConnected) return;
    this.dataset.state = (lab.runs.problem ?? lab.runs.calculatorError) ? "problem" : "ready";
    if (lab.runs.problem || lab.lastGood === lab.inputs) return;
    lab.markGood();
    if (lab.showsData) this.dispatchEvent(new Event("varlab-run", { bubbles: true }));
  }

  override render() {
    const { lab, widget } = this;
    if (widget) {
      return html`<div class="frame bare" data-scheme=${lab.scheme} lang="en">
        <slot name="mistake"></slot>${keyed(widget, html`<varlab-widget .lab=${lab} .widget=${widget}></varlab-widget>`)}
      </div>`;
    }
    const sidebar = html`<varlab-sidebar role="group" aria-label="Data and settings" .lab=${lab}></varlab-sidebar>`;
    const sided = lab.panels.includes("controls");
    return html`<div class="frame ${this.dropping ? "dropping" : ""}" data-scheme=${lab.scheme} lang="en"
      tabindex="-1">
      <div class="page ${sided ? "sided" : ""} ${this.guided ? "guided" : ""}">
        ${lab.panels.includes("header") ? this.header() : nothing}
        <div class="side"><slot name="steps"></slot>${sided ? sidebar : nothing}</div>
        <div><slot name="lesson"></slot>${this.sheet()}</div>
      </div>
      <slot name="dialog"></slot>
    </div>`;
  }

  private header() {
    return html`<header>
      <h1>${mark}VaRlab</h1>
      <p>Value at Risk and Expected Shortfall. Your data never leaves this computer.</p>
      <div class="row">
        <slot name="header"></slot>
        <select aria-label="Theme" @change=${(event: Event) => (this.theme = inputOf(event).value as Theme)}>
          ${optionList(Object.entries(themeLabels), this.theme)}
        </select>
      </div>
    </header>`;
  }

  private sheet() {
    const { lab } = this;
    const tabs = lab.panels.filter(isSection).map((id) => ({ id, title: sectionTitles[id] }));
    const section = tabs.find(({ id }) => id === lab.view.tab)?.id;
    const tabbed = section !== undefined && tabs.length > 1;
    const open = (id: PanelName) => lab.view.show(id);
    return html`<div class="sheet">
      ${tabbed ? tabList({ label: "Sections", look: "tabs", tabs, current: section }, open) : nothing}
      <varlab-status .lab=${lab}></varlab-status>
      <varlab-questions .lab=${lab}></varlab-questions>
      <div id="tabpanel" class="stack" role=${tabbed ? "tabpanel" : nothing}
        aria-labelledby=${tabbed ? `tab-${section}` : nothing}>
        ${section && keyed(section, sectionBody(lab, section))}
      </div>
    </div>`;
  }
}

declare global {
  interface HTMLElementTagNameMap {
    "varlab-app": VarlabApp;
  }
}
