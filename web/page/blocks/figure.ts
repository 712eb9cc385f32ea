import { html, nothing } from "lit";
import { property, state } from "lit/decorators.js";
import { pause } from "../../engine/pause.ts";
import type { Chart, ChartColumn } from "../../engine/section.ts";
import "../chart/chart.ts";
import type { VarlabChart } from "../chart/chart.ts";
import { formatValue } from "../chart/format.ts";
import { chartPng, chartSvg } from "../chart/image.ts";
import { memoryOf } from "../chart/memory.ts";
import { define } from "../define.ts";
import { Panel } from "../panel.ts";
import { periodOf } from "../state/period.ts";
import { base } from "../styles/base.ts";
import { tableMarkup } from "./cells.ts";
import { captionStyles, type Download, downloadButtons, textDownloads } from "./downloads.ts";
import { Pager } from "./pager.ts";

/** A chart with its title, its downloads and the table behind it. */
export class Figure extends Panel {
  static override styles = [base, captionStyles];

  @property({ attribute: false }) chart!: Chart;
  @state() private tabulated = false;

  private readonly pager = new Pager(this, 15);

  private get drawing() {
    return this.renderRoot.querySelector<VarlabChart>("varlab-chart") ?? undefined;
  }

  /** Each chart is drawn in a task of its own, so that a view with many does not hold up the page. */
  protected override async scheduleUpdate(): Promise<void> {
    await pause();
    await super.scheduleUpdate();
  }

  /** Settles once the chart is drawn too. */
  protected override async getUpdateComplete(): Promise<boolean> {
    const settled = await super.getUpdateComplete();
    await this.drawing?.updateComplete;
    return settled;
  }

  override render() {
    const { chart } = this;
    const { id, title, data } = chart;
    const pictures: Download[] = [
      ["PNG", async () => ({ name: `${id}.png`, type: "image/png", data: await chartPng(chart, this.drawing) })],
      ["SVG", async () => ({ name: `${id}.svg`, type: "image/svg+xml", data: chartSvg(chart, this.drawing) })],
    ];
    const texts = textDownloads(this.lab, id, { chart: { title, data } });
    const toggle = () => {
      this.tabulated = !this.tabulated;
    };
    return html`<figure class="stack" aria-label=${title} data-id=${id}>
      <div class="row ends">
        <h3>${title}</h3>
        <div class="tools">
          <button class="quiet" aria-label="Table behind ${title}" aria-expanded=${this.tabulated}
            @click=${toggle}>Table</button>
          ${downloadButtons(this, title, [...pictures, ...(this.tabulated ? texts : texts.slice(0, 1))])}
        </div>
      </div>
      <varlab-chart .chart=${chart} .scheme=${this.lab.scheme} .period=${periodOf(this.lab)}
        .memory=${memoryOf(this.lab, this.lab.inputs.files, id)}></varlab-chart>
      ${this.tabulated ? this.tableBehind() : nothing}
    </figure>`;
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

define("varlab-figure", Figure);
