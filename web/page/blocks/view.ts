import { css, html, nothing, type TemplateResult } from "lit";
import { property, state } from "lit/decorators.js";
import type { Block, Chart, Section } from "../../engine/types.ts";
import { isAsked } from "../data/asked.ts";
import { customElement, Panel } from "../panel.ts";
import { periodOf } from "../state/settings/period.ts";
import { chosenOption, type Drawers, flattened, renderBlocks } from "./blocks.ts";
import { renderChoosers } from "./choosers.ts";
import { inModelColours } from "./colours.ts";
import "./figure.ts";
import type { Figure } from "./figure.ts";
import "./fold.ts";
import { noteMarkup } from "./note.ts";
import { StagedQuery } from "./staged.ts";
import "./table.ts";
import "./term.ts";
import { termMarker } from "./terms.ts";
import type { Origin } from "./tool.ts";

/** Says what the figures on show are, after a run has failed or was stopped. */
function caveat({ partial, outdated, value }: StagedQuery) {
  if (value && !partial && !outdated) return nothing;
  const note = (name: string, meaning: string) =>
    html`<p class="note" data-tone="warn"><strong>${name}</strong> ${meaning}</p>`;
  if (!value || !partial) return note("Last good result.", "It does not reflect your latest change.");
  if (outdated) return note("Incomplete result.", "It does not reflect your latest change either.");
  return note("Incomplete result.", "The run ended before the rest was ready.");
}

/** A section with more values in its charts is not remembered once the user has looked elsewhere. */
const mostRemembered = 1e6;

function valuesIn({ blocks }: Section): number {
  const columns = flattened(blocks).flatMap((block) => (block.kind === "chart" ? block.chart.data : []));
  return columns.reduce((sum, { values }) => sum + values.length, 0);
}

/** Asks the engine for one view, and draws the section it answers with. */
@customElement("varlab-view")
export class View extends Panel {
  static override styles = css`
    .waiting { display: grid; max-width: none; min-height: 320px; place-content: center; color: var(--muted); }
    .edited { gap: 20px; scroll-margin-top: 120px; }
    .edited > .waiting { min-height: 48px; }
    .blocks { gap: 14px; }
    .blocks > :is(varlab-table, varlab-figure, .heading) { margin-top: 6px; }
    .blocks > .note + .note { margin-top: -6px; }
    .choosers { gap: 8px 18px; }
    .choosers .field { display: flex; gap: 8px; align-items: center; max-width: 100%; }
    .choosers .field > span { flex: none; }
    .pane .choosers { gap: 4px 12px; margin: 2px 0; font-size: 0.93em; }
    .pane .choosers .field:first-child { flex: 1 1 240px; min-width: 0; max-width: fit-content; }
    .blocks > .beside + .pane { margin-top: -4px; }
    .ticks { flex: 1 1 100%; order: 1; }
    .ticks > div { display: grid; grid-template-columns: repeat(auto-fill, minmax(230px, 1fr)); gap: 0 12px; }
    .days { flex: 1 1 380px; }
    .days .row { flex: 1; }
    .days input[type="range"] { flex: 1 1 100px; width: auto; }
    [aria-busy="true"] > .blocks { opacity: 0.45; }
    .outdated > .blocks { padding: 12px; border: 2px dashed var(--edge); border-radius: 8px; filter: grayscale(1); }
    .explained { border-color: var(--accent); scroll-margin: 12px; }
  `;

  @property() view = "";

  /** The id of the chart under which a day is explained. */
  @state() private clicked?: string;

  private readonly query = new StagedQuery(this, () => this.lab.view.question(this.view));
  private announced?: Section;
  private coloured?: { answer: Section; section: Section };

  private readonly drawers: Drawers = {
    choosers: () => this.choosers(),
    note: (note) => noteMarkup(note, this.lab, this.view),
    table: (table) => html`<varlab-table .lab=${this.lab} .table=${table} .origin=${this.origin}
      @row-choose=${this.chooseRow}></varlab-table>`,
    chart: (chart) => this.figure(chart),
    details: (summary, blocks) =>
      html`<varlab-fold .summary=${summary} .body=${() => this.blocks(blocks)}></varlab-fold>`,
  };

  override render() {
    const { lab, query } = this;
    const failed = query.problem !== undefined;
    const remembered = lab.lastAnswers.get(this.view);
    const answer = query.value ?? (failed && remembered?.basis === lab.lastGood ? remembered?.section : undefined);
    if (answer && this.coloured?.answer !== answer) this.coloured = { answer, section: inModelColours(lab, answer) };
    const section = answer && this.coloured?.section;
    const note = failed && section ? caveat(query) : nothing;
    const waiting = html`<p class="waiting">${failed ? "There is no result to show." : "Calculating…"}</p>`;
    const [lead, rest] = section ? this.contents(section) : [];
    // The slot stays in place whatever the answer, so that an editor in it keeps the focus.
    return html`<section class="stack ${note === nothing ? "" : "outdated"} ${this.hasEditor ? "edited" : ""}"
      aria-label=${section?.title ?? nothing} aria-busy=${section !== undefined && query.stale}>
      ${section ? html`<h2 class="unseen">${section.title}</h2>${note}${lead}` : waiting}<slot></slot>${rest}
    </section>`;
  }

  private get hasEditor(): boolean {
    return this.childElementCount > 0;
  }

  private get origin(): Origin | undefined {
    const { view, query, coloured } = this;
    const final = !query.partial && !query.outdated && !query.problem;
    return coloured && { view, section: coloured.section, basis: final ? query.basis : undefined };
  }

  /**
   * The blocks above an editor, which end with the first chart, and those below it.
   * Unless the section places its choosers, they come first, or straight after a headline that does.
   */
  private contents({ blocks }: Section) {
    const placed = flattened(blocks).some(({ kind }) => kind === "choosers");
    const lead = blocks[0]?.kind === "headline" ? 1 : 0;
    const all: Block[] = placed ? blocks : [...blocks.slice(0, lead), { kind: "choosers" }, ...blocks.slice(lead)];
    const pictured = all.findIndex(({ kind }) => kind === "chart") + 1 || lead + 1;
    const parts = this.hasEditor ? [all.slice(0, pictured), all.slice(pictured)] : [all];
    return parts.map((part) =>
      part.length > 0 ? html`<div class="blocks stack">${this.blocks(part)}</div>` : nothing,
    );
  }

  private choosers() {
    const { choosers = [], pending = [] } = this.coloured?.section ?? {};
    const controls = renderChoosers(this.lab, this.view, choosers);
    const awaited = pending.length > 3 ? `${pending.length} more` : pending.join(", ");
    return html`<div class="choosers row" ?hidden=${controls.length + pending.length === 0}>
      ${controls} ${pending.length > 0 ? html`<p class="hint">${this.query.problem ? "Not run" : "Still to come"}: ${awaited}.</p>` : nothing}
    </div>`;
  }

  private blocks(blocks: Block[]): TemplateResult {
    const unasked = blocks.filter((block) => block.kind !== "note" || !isAsked(this.lab, block.text));
    return renderBlocks(unasked, this.drawers, termMarker());
  }

  /** What a row's button changes is at the top of the view. */
  private chooseRow({ detail: { key, value } }: CustomEvent<{ key: string; value: string }>): void {
    this.lab.view.choose(this.view, key, value);
    this.find("section")?.scrollIntoView({ block: "start" });
  }

  private figure(chart: Chart): TemplateResult {
    const explain = async (event: CustomEvent<{ day: string }>) => {
      event.stopPropagation();
      this.clicked = chart.id;
      this.lab.view.choose("explain", "day", event.detail.day);
      await this.updateComplete;
      this.find(".explained")?.scrollIntoView({ block: "nearest" });
    };
    return html`<varlab-figure .lab=${this.lab} .chart=${chart} .origin=${this.origin}
        @day-select=${explain}></varlab-figure>
      ${this.clicked === chart.id ? this.explanation() : nothing}`;
  }

  private explanation() {
    const close = () => {
      this.find(".explained")?.previousElementSibling?.shadowRoot?.querySelector("button")?.focus();
      this.clicked = undefined;
    };
    return html`<div class="explained card stack">
      <div class="row ends"><h3>Explain this ${periodOf(this.lab)}</h3><button @click=${close}>Close</button></div>
      <varlab-view view="explain" .lab=${this.lab}></varlab-view>
    </div>`;
  }

  override async updated(): Promise<void> {
    const { value: section, basis, partial, outdated } = this.query;
    const { lab, view } = this;
    if (!section || !basis || section === this.announced) return;
    this.announced = section;
    if (!partial) lab.lastAnswers.set(view, { section, basis });
    const models = section.choosers?.find(({ key }) => key === "model");
    const model = models && chosenOption(models)?.value;
    if (model && !partial) lab.shownModel = { files: basis.files, model };
    const figures = [...this.renderRoot.querySelectorAll<Figure>("varlab-figure")];
    await Promise.all(figures.map((figure) => figure.updateComplete));
    const detail = { view, partial };
    this.dispatchEvent(new CustomEvent("varlab-drawn", { detail, bubbles: true, composed: true }));
    if (this.isConnected) lab.lookahead.report(this, { view, drawn: !partial && !outdated && basis === lab.inputs });
  }

  override disconnectedCallback(): void {
    super.disconnectedCallback();
    this.lab.lookahead.report(this);
    if (this.announced && valuesIn(this.announced) > mostRemembered) this.lab.lastAnswers.delete(this.view);
  }
}
