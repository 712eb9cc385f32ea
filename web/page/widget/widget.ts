import { css, html, nothing } from "lit";
import { property, state } from "lit/decorators.js";
import { guard } from "lit/directives/guard.js";
import type { Chart, Section } from "../../engine/types.ts";
import { flattened, warningsIn } from "../blocks/blocks.ts";
import { type ExhibitBlock, isExhibit, shownIn } from "../blocks/tool.ts";
import "../blocks/figure.ts";
import { StagedQuery } from "../blocks/staged.ts";
import "../blocks/table.ts";
import { Plot } from "../chart/plot.ts";
import { alertNote, customElement, Panel } from "../panel.ts";
import "../panels/status.ts";
import { titleOf } from "../state/opening/sample.ts";
import { calculation } from "../state/settings/stated.ts";
import { controlsOf } from "./controls.ts";
import { allows, isCalculator, type Widget } from "./spec.ts";

/** In pixels. It fits a slide, and a frame of 520. */
const tallest = 512;

/** Below this many pixels a chart cannot be read, and scrolls instead. */
const lowestChart = 150;

/** A chart that is small among others is drawn this tall when it stands alone. */
const usualChart = 280;

/** The views whose headline reads out their first chart. */
const headlined = ["distribution", "explain", calculation];

const figuresIn = ({ blocks }: Section) => flattened(blocks).filter(isExhibit);

const refuse = (key: string, value: string, allowed: string[]) =>
  `“${key}” cannot be “${value}” here. ${allowed.length > 0 ? `Choose from: ${allowed.slice(0, 30).join(", ")}.` : "There is nothing to choose."}`;

/** One chart or table of a view, with its warnings and a few controls, in a box of limited height. */
@customElement("varlab-widget")
export class WidgetBox extends Panel {
  static override styles = css`
    .box {
      --inset: 0px;
      display: flex;
      flex-direction: column;
      gap: 6px;
      max-height: ${tallest}px;
      padding: 4px 14px 8px;
      overflow-y: auto;
      border: 1px solid var(--line);
      border-radius: 10px;
      background: var(--surface);
    }
    .box > * { flex: none; }
    .box > .shown { flex: 0 1 auto; min-height: 120px; margin: 0 -8px; padding: 0 8px; overflow-y: auto; }
    .shown[aria-busy="true"] { opacity: 0.45; }
    .shown.outdated { opacity: 0.45; filter: grayscale(1); }
    .warnings { max-height: 124px; gap: 4px; overflow-y: auto; }
    @container (max-width: 520px) { .warnings { max-height: 84px; } }
    .warnings .note { padding: 4px 10px; font-size: 0.87em; line-height: 1.35; }
    .controls { display: grid; grid-template-columns: repeat(auto-fit, minmax(min(240px, 100%), 1fr)); gap: 4px 24px; }
    .controls > :only-child { max-width: 420px; }
    .days input[type="range"] { flex: 1 1 80px; width: auto; }
    .pair { display: grid; grid-template-columns: minmax(0, 1fr) 92px; gap: 8px; }
    p { max-width: none; }
    .reading { font-size: 0.93em; line-height: 1.35; }
    .waiting { display: grid; min-height: 320px; place-content: center; color: var(--muted); }
  `;

  /** It never changes: another widget gets another element. */
  @property({ attribute: false }) widget!: Widget;
  /** The pixels that are left for a chart. */
  @state() private room = tallest;

  private readonly query = new StagedQuery(this, () => this.lab.view.question(this.widget.view));
  private readonly resizes = new ResizeObserver(() => requestAnimationFrame(() => this.fit()));
  /** The attributes are checked once, against the first full answer. Later the reader's own choices may hide a figure. */
  private judged?: { mistake?: string };
  private chartHeight?: number;

  protected override readonly followsRuns = true;

  override disconnectedCallback(): void {
    super.disconnectedCallback();
    this.resizes.disconnect();
  }

  protected override willUpdate(): void {
    const { lab, widget, query } = this;
    const opening = this.hasUpdated ? [] : Object.entries(widget.choices);
    for (const [key, value] of opening) lab.view.choose(widget.view, key, value);
    if (query.value && !query.partial && !query.value.fuller) this.judged ??= { mistake: this.mistakeIn(query.value) };
  }

  private mistakeIn(section: Section): string | undefined {
    const { lab, widget } = this;
    const ids = figuresIn(section).map((block) => shownIn(block).id);
    if (widget.figure && ids.length > 0 && !ids.includes(widget.figure)) {
      return `This view has no chart or table “${widget.figure}”. After the slash in “widget”, choose from: ${ids.join(", ")}.`;
    }
    const names = controlsOf(lab, widget.view, section.choosers).map(({ name }) => name);
    const unknown = widget.controls.find((name) => !names.includes(name));
    if (unknown) return refuse("controls", unknown, names);
    const choosers = section.choosers ?? [];
    const keys = choosers.map(({ key }) => key);
    for (const [key, value] of Object.entries(widget.choices)) {
      const chooser = choosers.find((one) => one.key === key);
      if (!chooser) return refuse("choices", key, keys);
      const values = chooser.options.map((option) => option.value);
      if (!allows(chooser, value)) return refuse(key, value, values);
    }
    return undefined;
  }

  protected override updated(): void {
    for (const part of this.renderRoot.querySelectorAll(".box, .shown > *")) this.resizes.observe(part);
  }

  /** Gives the chart what the rest leaves of the height. */
  private fit(): void {
    const [box, shown] = [this.find(".box"), this.find(".shown")];
    if (!box || !shown || !this.chartHeight || box.offsetHeight === 0) return;
    const wanted = box.offsetHeight + shown.scrollHeight - shown.clientHeight;
    // The slack keeps rounding from starting a scroll bar, or another round.
    const room = this.chartHeight + tallest - wanted - 2;
    if (Math.abs(room - this.room) > 1) this.room = room;
  }

  override render() {
    const { lab, widget, query } = this;
    const mistake = this.judged?.mistake;
    if (mistake) return alertNote(`VaRlab could not be set up. ${mistake}`);
    const controls = controlsOf(lab, widget.view, query.value?.choosers);
    const chosen = widget.controls.map((wanted) => controls.find(({ name }) => name === wanted)?.draw());
    const waiting = html`<p class="waiting" ?hidden=${query.problem}>Calculating…</p>`;
    return html`<div class="box">
      <varlab-status .lab=${lab}></varlab-status>
      ${query.value ? this.answer(query.value) : waiting}
      ${alertNote(lab.runs.calculatorError?.message)}
      <fieldset class="controls" ?hidden=${chosen.length === 0}
        ?disabled=${isCalculator(widget) && lab.isLocked("problem")}>${chosen}</fieldset>
      <p class="hint">${this.source(query.value)}</p>
    </div>`;
  }

  private answer(section: Section) {
    const { lab, widget, query } = this;
    const figures = figuresIn(section);
    const first = figures.find(({ kind }) => kind === "chart") ?? figures[0];
    const figure = widget.figure ? figures.find((block) => shownIn(block).id === widget.figure) : first;
    const notes = isCalculator(widget) ? [] : (lab.resolved?.notes ?? []);
    const onData = notes.flatMap(({ severity, message }) => (severity === "warning" ? message : []));
    const warnings = [...new Set([...warningsIn(section), ...onData])];
    const said = flattened(section.blocks).flatMap((block) =>
      block.kind === "headline" || (!figure && (block.kind === "text" || block.kind === "note")) ? block.text : [],
    );
    const reads = !figure || (headlined.includes(widget.view) && figure === figures[0]);
    const reading = said.find((text) => !warnings.includes(text));
    return html`<div class="shown ${query.problem ? "outdated" : ""}" aria-busy=${query.stale} tabindex="0" role="group"
        aria-label=${section.title}>
        ${figure ? this.figure(figure) : html`<p>${query.partial ? "Calculating…" : "There is nothing to draw at these settings."}</p>`}
        ${reads && reading ? html`<p class="reading">${reading}</p>` : nothing}
      </div>
      <div class="warnings stack" tabindex="0" role="group" aria-label="Warnings" ?hidden=${warnings.length === 0}>
        <span class="label" ?hidden=${warnings.length < 2}>${warnings.length} warnings</span>
        ${warnings.map((text) => html`<p class="note" data-tone="warn">${text}</p>`)}
      </div>`;
  }

  private figure(block: ExhibitBlock) {
    if (block.kind === "table") return html`<varlab-table .lab=${this.lab} .table=${block.table}></varlab-table>`;
    const height = Math.min(Math.max(usualChart, new Plot(block.chart).height), Math.max(lowestChart, this.room));
    this.chartHeight = height;
    // There is no room here to explain a day.
    const fitted = (): Chart => ({ ...block.chart, days: false, height });
    return html`<varlab-figure .lab=${this.lab} .chart=${guard([block.chart, height], fitted)}></varlab-figure>`;
  }

  /** Names the data, and the choices that the reader has no control for. */
  private source(section?: Section): string {
    const { widget } = this;
    const fixed = (section?.choosers ?? []).filter(
      ({ key, options, several }) =>
        !widget.controls.includes(key) && !several && (options.length > 1 || key === "model" || key === "level"),
    );
    const labels = fixed.map(({ key, label, value, options }) => {
      const chosen = options.find((one) => one.value === value)?.label;
      return key === "model" ? chosen : `${label}: ${chosen}`;
    });
    return [...(isCalculator(widget) ? [] : [titleOf(this.lab.inputs)]), ...labels].join(" · ");
  }
}
