import { css, html, nothing } from "lit";
import { property, state } from "lit/decorators.js";
import type { Chart, ChartColumn } from "../../engine/types.ts";
import { pause } from "../../engine/workers/pause.ts";
import "../chart/chart.ts";
import type { VarlabChart } from "../chart/chart.ts";
import { formatValue } from "../chart/format.ts";
import { memoryOf } from "../chart/memory.ts";
import { numberField } from "../controls/number.ts";
import { customElement } from "../panel.ts";
import { periodOf } from "../state/settings/period.ts";
import { tableMarkup } from "./cells.ts";
import { chartChoosers } from "./choosers.ts";
import { Exhibit } from "./exhibit.ts";
import { Pager } from "./pager.ts";

const chartsInTask = 2;
let drawnInTask = 0;

async function turnToDraw(): Promise<void> {
  while (drawnInTask >= chartsInTask) await pause();
  if (drawnInTask++ > 0) return;
  setTimeout(() => {
    drawnInTask = 0;
  });
}

/** A chart with its title, its downloads and the table behind it. */
@customElement("varlab-figure")
export class Figure extends Exhibit {
  static override styles = [
    ...Exhibit.styles,
    css`.line { grid-template-columns: auto minmax(0, 8.6em); justify-content: start; }`,
  ];

  @property({ attribute: false }) chart!: Chart;
  @state() private tabulated = false;

  private readonly pager = new Pager(this, 15);

  get block() {
    return { kind: "chart", chart: this.chart } as const;
  }

  get drawing() {
    return this.renderRoot.querySelector<VarlabChart>("varlab-chart") ?? undefined;
  }

  /** Only so many charts are drawn in one task, so that a view with many does not hold up the page. */
  protected override async scheduleUpdate(): Promise<void> {
    await turnToDraw();
    await super.scheduleUpdate();
  }

  /** Settles once the chart is drawn too. */
  protected override async getUpdateComplete(): Promise<boolean> {
    const settled = await super.getUpdateComplete();
    await this.drawing?.updateComplete;
    return settled;
  }

  override render() {
    const { chart, origin } = this;
    const { id, title } = chart;
    const toggle = () => {
      this.tabulated = !this.tabulated;
    };
    // A widget has no origin, and no room for the answer.
    const asks = origin && chart.asks;
    const pick = asks && !this.lab.locks("lossAbove") ? (loss: number) => this.ask(loss) : undefined;
    return html`<figure class="stack" aria-label=${title} data-id=${id}>
      ${this.caption(html`${origin && chartChoosers(this.lab, origin.view, origin.section.choosers ?? [], id)}
        <button class="quiet" aria-label="Table behind ${title}" aria-expanded=${this.tabulated}
        @click=${toggle}>Table</button>`)}
      <varlab-chart .chart=${chart} .scheme=${this.lab.scheme} .period=${periodOf(this.lab)} .pick=${pick}
        .memory=${memoryOf(this.lab, this.lab.inputs.files, id)}></varlab-chart>
      ${asks ? this.lossBox(asks) : nothing}
      ${this.tabulated ? this.tableBehind() : nothing}
    </figure>`;
  }

  private ask(loss?: number): void {
    this.lab.patch({ lossAbove: loss === undefined ? undefined : [loss] });
  }

  private lossBox(label: string) {
    const { lab, chart } = this;
    const unit = chart.data[0].format === "percent" ? { label: `${label}, in\u00a0%`, kind: "percent" as const } : {};
    const box = {
      value: lab.settings.lossAbove?.[0],
      disabled: lab.locks("lossAbove"),
      placeholder: "click the chart",
    };
    return numberField({ label, kind: "amount", labelled: "beside", ...box, ...unit }, (loss) => this.ask(loss));
  }

  private tableBehind() {
    const { id, title, description, data } = this.chart;
    const total = Math.max(0, ...data.map(({ values }) => values.length));
    const [start, end] = this.pager.range(total);
    const cell = ({ values, format }: ChartColumn, row: number) => ({ text: formatValue(values[row], format) });
    const rows = Array.from({ length: end - start }, (_, i) => data.map((column) => cell(column, start + i)));
    const columns = data.map(({ name, values }) => ({ title: name, numeric: typeof values[0] !== "string" }));
    return html`<p class="hint">${description}</p>
      <div class="scroll" tabindex="0" role="group"
        aria-label="Data of ${title}">${tableMarkup({ id, title, columns, rows })}</div>
      ${this.pager.controls(total)}`;
  }
}
