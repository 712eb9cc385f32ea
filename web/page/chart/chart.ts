import { html, LitElement, nothing, type PropertyValues } from "lit";
import { property, query, state } from "lit/decorators.js";
import type { Chart } from "../../engine/types.ts";
import { customElement } from "../panel.ts";
import type { Scheme } from "../styles/tokens.ts";
import { type Cursor, cursorAt, cursorLeft, type Readout, readout, rowAfterKey, samePlace } from "./cursor.ts";
import { glyph, glyphSize } from "./glyph.ts";
import { type ECharts, init } from "./library.ts";
import { ChartMemory } from "./memory.ts";
import { optionFor, refillFor } from "./option.ts";
import { isRival, Plot, rivalsName, type Trace, type Viewpoint, wholeZoom, type Zoom } from "./plot.ts";
import { styles } from "./styles.ts";

/** Draws a chart with its legend, tooltip and zoom. Fires "day-select" with `{day}` when a forecast day is chosen. */
@customElement("varlab-chart")
export class VarlabChart extends LitElement {
  static override styles = styles;

  @property({ attribute: false }) chart!: Chart;
  @property({ attribute: false }) memory = new ChartMemory();
  /** What a row of a time line is. */
  @property() period = "day";
  @property() scheme: Scheme = "light";
  /** If set, it is told the value of x under a click. */
  @property({ attribute: false }) pick?: (x: number) => void;

  @state() private zoom = wholeZoom;
  /** The reader's choices in the legend, by name. */
  @state() private chosen = new Map<string, boolean>();
  @state() private cursor?: Cursor;
  @query(".plot") private frame!: HTMLElement;
  @query(".canvas") private canvas!: HTMLElement;

  private plot!: Plot;
  private echart?: ECharts;
  /** The zoom that ECharts' own slider has reached. A full redraw would end the drag. */
  private dragged?: Zoom;
  private readonly resizes = new ResizeObserver(() => {
    if (this.hasUpdated && this.clientWidth !== this.echart?.getWidth()) this.draw();
  });

  get viewpoint(): Viewpoint {
    return this.plot.viewpoint(this.zoom, this.chosen);
  }

  override connectedCallback(): void {
    super.connectedCallback();
    this.resizes.observe(this);
  }

  override disconnectedCallback(): void {
    super.disconnectedCallback();
    this.resizes.disconnect();
    this.echart?.dispose();
    this.echart = undefined;
  }

  protected override willUpdate(changed: PropertyValues): void {
    if (!changed.has("chart") && !changed.has("memory")) return;
    const plot = new Plot(this.chart);
    if (this.cursor && !samePlace(this.cursor, this.plot, plot)) this.cursor = undefined;
    [this.plot, this.zoom, this.chosen] = [plot, this.memory.zoomOf(plot), this.memory.chosen];
  }

  protected override updated(changed: PropertyValues): void {
    if (["chart", "scheme", "chosen"].some((name) => changed.has(name))) this.draw();
    else if (changed.has("zoom") && this.zoom !== this.dragged) this.draw();
    else if (changed.has("zoom")) this.echart?.setOption(refillFor(this.plot, this.viewpoint, this.surface));
    this.placeTip();
  }

  private get surface() {
    return { scheme: this.scheme, width: this.clientWidth };
  }

  private draw(): void {
    const size = { width: this.clientWidth, height: this.plot.height };
    // Styles are set through the CSSOM, which a strict Content-Security-Policy allows.
    this.frame.style.height = `${size.height}px`;
    if (size.width === 0) return;
    this.echart ??= this.start(size);
    if (size.width !== this.echart.getWidth() || size.height !== this.echart.getHeight()) this.echart.resize(size);
    this.echart.setOption(optionFor(this.plot, this.viewpoint, this.surface), true);
  }

  private start(size: { width: number; height: number }): ECharts {
    const echart = init(this.canvas, null, { ...size, locale: "EN" });
    echart.on("datazoom", (event) => {
      const { start, end } = event as { start: number; end: number };
      this.zoom = this.dragged = [start, end];
      this.memory.keep(this.plot, this.zoom);
    });
    return echart;
  }

  /** Puts the tooltip beside the cursor, on the side with more room. */
  private placeTip(): void {
    const [rule, tip] = [".rule", ".tip"].map((part) => this.frame.querySelector<HTMLElement>(part));
    if (!this.cursor || !this.echart || !rule || !tip) return;
    const [left, width] = [cursorLeft(this.plot, this.echart, this.cursor), this.clientWidth];
    const beside = left > width / 2 ? left - 14 - tip.offsetWidth : left + 14;
    rule.style.left = `${left}px`;
    tip.style.left = `${Math.max(0, Math.min(beside, width - tip.offsetWidth))}px`;
  }

  private pixelOf({ clientX, clientY }: MouseEvent): number[] {
    const { left, top, width } = this.frame.getBoundingClientRect();
    // Slides are scaled to fit the screen.
    const scale = width / this.frame.offsetWidth;
    return [(clientX - left) / scale, (clientY - top) / scale];
  }

  private point(event: MouseEvent): void {
    if (this.plot.isSketch) return;
    this.cursor = this.echart && cursorAt(this.plot, this.echart, this.viewpoint, this.pixelOf(event));
  }

  private onClick(event: MouseEvent): void {
    this.point(event);
    this.selectDay();
    if (!this.pick || !this.echart) return;
    // The value is rounded to about what a finger can tell apart.
    const step = 10 ** Math.floor(Math.log10((this.plot.at(100) - this.plot.at(0)) / 50));
    const [x] = this.echart.convertFromPixel("grid", this.pixelOf(event));
    this.pick(Number((Math.round(x / step) * step).toPrecision(12)));
  }

  private selectDay(): void {
    if (!this.chart.days || !this.cursor) return;
    // The engine names a day by its date, or by its number after a #, since its place changes with the window.
    const label = this.chart.data[0].values[this.cursor.row];
    const detail = { day: typeof label === "number" ? `#${label}` : label };
    this.dispatchEvent(new CustomEvent("day-select", { bubbles: true, composed: true, detail }));
  }

  private onKey(event: KeyboardEvent): void {
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    const row = rowAfterKey(this.plot, this.row, event);
    if (row !== undefined) this.moveTo(row);
    else if (event.key === "Enter" || event.key === " ") this.selectDay();
    else if (event.key === "+" || event.key === "=") this.magnify(0.5);
    else if (event.key === "-") this.magnify(2);
    else if (event.key === "Escape" && this.cursor) this.cursor = undefined;
    else return;
    event.preventDefault();
  }

  /** A pinch on a trackpad arrives as a wheel with Ctrl; the plain wheel is left to scroll the page. */
  private onWheel(event: WheelEvent): void {
    if (!this.plot.zooms || !(event.ctrlKey || event.metaKey)) return;
    event.preventDefault();
    this.magnify(event.deltaY > 0 ? 1.25 : 0.8);
  }

  /** The cursor's row, or the last one in view. */
  private get row(): number {
    return this.cursor?.row ?? this.plot.span(0, this.zoom).end - 1;
  }

  private get rowPercent(): number {
    return (100 * ((this.plot.xs[this.row] as number) - this.plot.at(0))) / (this.plot.at(100) - this.plot.at(0));
  }

  private moveTo(row: number): void {
    this.cursor = { x: 0, row };
    const [[start, end], at] = [this.zoom, this.rowPercent];
    if (this.plot.zooms && (at < start || at > end)) this.show(at - (end - start) / 2, end - start);
  }

  /** Scales the part in view about the cursor. */
  private magnify(factor: number): void {
    if (!this.plot.zooms) return;
    const [[start, end], at] = [this.zoom, this.rowPercent];
    const length = Math.min(100, Math.max(factor * (end - start), this.plot.leastZoom));
    this.show(at - ((at - start) * length) / (end - start), length);
  }

  private show(from: number, length: number): void {
    const start = Math.max(0, Math.min(from, 100 - length));
    this.zoom = [start, start + length];
    this.memory.keep(this.plot, this.zoom);
  }

  private clearCursor(): void {
    this.cursor = undefined;
  }

  private onFocus(): void {
    if (!this.plot.isHeatMap && this.frame.matches(":focus-visible")) this.moveTo(this.row);
  }

  protected override render() {
    const { plot, chart, viewpoint } = this;
    const tip = this.cursor && readout(plot, viewpoint, this.cursor);
    const spoken = tip && [tip.title, ...tip.lines.map(({ name, text }) => `${name} ${text}`)].join(", ");
    const steps = !plot.isHeatMap && !plot.isSketch && plot.xs.length > 0;
    return html`
      <div class="legend">${this.legend(viewpoint)}</div>
      <div
        class="plot ${plot.zooms ? "zooms" : ""} ${chart.days ? "days" : ""} ${this.pick ? "picks" : ""}"
        role=${steps ? "slider" : "img"}
        tabindex=${steps ? 0 : nothing}
        aria-label="${chart.title}. ${chart.description}"
        aria-valuemin=${steps ? 0 : nothing}
        aria-valuemax=${steps ? plot.xs.length - 1 : nothing}
        aria-valuenow=${steps ? this.row : nothing}
        aria-valuetext=${(steps && spoken) || nothing}
        @pointermove=${this.point}
        @pointerleave=${this.clearCursor}
        @click=${this.onClick}
        @wheel=${this.onWheel}
        @keydown=${this.onKey}
        @focus=${this.onFocus}
        @blur=${this.clearCursor}
      >
        <div class="canvas"></div>
        ${tip ? this.tooltip(tip) : nothing}
      </div>
      ${chart.days || viewpoint.zoom[1] - viewpoint.zoom[0] < 100 ? this.foot() : nothing}
    `;
  }

  private legend({ hidden }: Viewpoint) {
    const { legend } = this.plot;
    const rivals = legend.filter(isRival);
    const compared = this.chosen.get(rivalsName) === true;
    const choose = (name: string, shown: boolean) => {
      this.chosen = this.memory.chosen = new Map(this.chosen).set(name, shown);
    };
    const entry = (trace: Trace) => html`<button type="button" aria-pressed=${!hidden.has(trace.name)}
      @click=${() => choose(trace.name, hidden.has(trace.name))}>${this.sample(trace)}${trace.name}</button>`;
    const compare = html`<button type="button" class="rivals" aria-expanded=${compared}
      @click=${() => choose(rivalsName, !compared)}>${rivalsName}</button>`;
    return html`${legend.filter((trace) => !isRival(trace)).map(entry)}
      ${rivals.length > 0 ? compare : nothing}${compared ? rivals.map(entry) : nothing}`;
  }

  private sample(trace: Trace | undefined) {
    const { path, fill, opacity } = trace ? glyph(trace, this.scheme) : { path: "", fill: "none", opacity: 0 };
    return html`<svg width=${glyphSize.width} height=${glyphSize.height} aria-hidden="true">
      <path d=${path} fill=${fill} opacity=${opacity}></path>
    </svg>`;
  }

  private tooltip({ title, lines }: Readout) {
    return html`<div class="rule" ?hidden=${this.plot.isHeatMap}></div>
      <div class="tip">
        <b>${title}</b>
        ${lines.map(({ name, text, trace }) => html`<div>${this.sample(trace)}${name} <span class="value">${text}</span></div>`)}
      </div>`;
  }

  private foot() {
    const hints = html`<span class="pointer">Click a ${this.period} to see how its forecast was made.</span>
      <span class="keys">← → move, with Shift between violations. Enter explains the ${this.period}. + and − zoom.</span>`;
    const reset = html`<button type="button" @click=${() => this.show(0, 100)}>Show all ${this.period}s</button>`;
    return html`<div class="foot">
      <span>${this.chart.days ? hints : nothing}</span>${this.zoom[1] - this.zoom[0] < 100 ? reset : nothing}
    </div>`;
  }
}
