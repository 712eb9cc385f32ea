import { css, html, LitElement, nothing } from "lit";
import { live } from "lit/directives/live.js";
import { sharedEngine } from "../engine/analyze.ts";
import { isAbort, messageOf } from "../engine/errors.ts";
import type { Report, Settings } from "../engine/types.ts";
import { builtInLessons } from "../lessons/index.ts";
import type { Inputs } from "../page/state/inputs.ts";
import { base } from "../page/styles/base.ts";
import { attributeNames, readAttributes } from "./attributes.ts";
import { builtInId, type Config, ownData, parseConfig } from "./config.ts";
import { isLink, parseLink } from "./link.ts";
import { lessonOn, opening, settingsOf } from "./opening.ts";
import { documentParsed, keepOffline, reportHeight, scrolledIntoView } from "./site.ts";

const displayKeys = ["panels", "locked", "theme"] as const;

/** The calculator as a host page sees it. docs/embedding.md describes its attributes and its event. */
export class VarLab extends LitElement {
  static override properties = {
    config: { state: true },
    inputs: { state: true },
    deferred: { state: true },
    mistake: { state: true },
  };

  // A host page's rules beat those for :host, so the reset is on an element that they cannot reach.
  static override styles = [
    base,
    css`
      :host([hidden]) { display: none; }
      .reset { all: initial; display: block; direction: ltr; }
      .fill, .fill > * { min-height: 100vh; }
      select { width: 11em; }
      .standby { min-height: 480px; }
      .standby.failed { min-height: 0; }
      .standby p { max-width: none; padding: 16px; background: #f5f6f8; color: #1b2430; font: 15px / 1.5 system-ui, sans-serif; }
    `,
  ];

  static override get observedAttributes(): string[] {
    // biome-ignore lint/complexity/noThisInStatic: Lit prepares the class that this getter is called on
    return [...super.observedAttributes, ...attributeNames];
  }

  declare private config: Config;
  /** Unset until the element has started. */
  declare private inputs?: Inputs;
  declare private deferred?: Settings;
  declare private mistake?: string;

  private connection?: AbortController;
  private loading?: AbortController;
  private reporting?: AbortController;
  private resultWanted = false;

  /** With the attribute `page` the element is the whole page: it reads the link, and offers the lessons. */
  private get wholePage(): boolean {
    return this.hasAttribute("page");
  }

  /** The files that the reader opened, as opposed to a sample or the host page's. */
  private get ownFiles() {
    const { inputs } = this;
    return inputs && !inputs.sample && inputs.files !== this.config.files ? inputs.files : undefined;
  }

  override connectedCallback(): void {
    super.connectedCallback();
    this.connection = new AbortController();
    const { signal } = this.connection;
    if (this.wholePage) {
      sharedEngine().warmUp(2);
      window.addEventListener("hashchange", () => isLink(location.hash) && this.load(), { signal });
      reportHeight(this, signal);
      keepOffline();
    }
    if (this.inputs) return;
    const due = this.wholePage ? Promise.resolve() : documentParsed().then(() => scrolledIntoView(this, signal));
    void due.then(() => (signal.aborted ? undefined : this.load()));
  }

  override disconnectedCallback(): void {
    super.disconnectedCallback();
    this.connection?.abort();
    this.reporting?.abort();
  }

  override attributeChangedCallback(name: string, before: string | null, value: string | null): void {
    if (!this.loading || before === value) return;
    const key = displayKeys.find((key) => key === name);
    if (!key || !this.inputs || this.mistake) return void this.load();
    // A change of looks keeps the reader's data and settings.
    try {
      this.config = { ...this.config, [key]: parseConfig({ [key]: value ?? undefined })[key] };
    } catch (error) {
      this.mistake = messageOf(error);
    }
  }

  /** A Report has every backtest in it, so the whole page makes one only for a listener on the element itself. */
  override addEventListener(...args: Parameters<HTMLElement["addEventListener"]>): void {
    this.resultWanted ||= args[0] === "result";
    super.addEventListener(...args);
  }

  private async load(): Promise<void> {
    this.loading?.abort();
    this.loading = new AbortController();
    const { signal } = this.loading;
    try {
      const config = { ...(await readAttributes(this, signal)), ...(this.wholePage && parseLink(location.hash)) };
      // The controls may assume that settings are well formed.
      if (settingsOf(config)) await sharedEngine().ask([], settingsOf(config), { view: "check" }, { signal });
      if (!signal.aborted) this.open(config, this.ownFiles);
    } catch (error) {
      if (signal.aborted) return;
      if (this.wholePage && !this.inputs) this.open({});
      this.mistake = `${this.wholePage ? "This link was not opened." : "VaRlab could not be set up."} ${messageOf(error)}`;
    }
  }

  private open(config: Config, own?: Inputs["files"]): void {
    const { deferred, ...inputs } = opening(config, own);
    this.reporting?.abort();
    this.config = config;
    this.inputs = inputs;
    this.deferred = deferred;
    this.mistake = undefined;
  }

  private onChange(event: Event): void {
    const { files, settings, sample } = event.target as unknown as Inputs;
    const opened = files !== this.inputs?.files;
    const deferred = opened && !sample ? this.deferred : undefined;
    this.reporting?.abort();
    this.inputs = { files, sample, settings: deferred ? { ...settings, ...deferred } : settings };
    if (opened) this.deferred = undefined;
    this.mistake = undefined;
  }

  private async onRun({ detail: { files, settings } }: CustomEvent<Inputs>): Promise<void> {
    if (this.wholePage && !this.resultWanted) return;
    this.reporting?.abort();
    this.reporting = new AbortController();
    const { signal } = this.reporting;
    try {
      const detail = await sharedEngine().ask<Report>(files, settings, { view: "report" }, { signal });
      this.dispatchEvent(new CustomEvent("result", { detail, bubbles: true, composed: true }));
    } catch (error) {
      if (!isAbort(error)) this.mistake = `No report was sent to the page around this calculator. ${messageOf(error)}`;
    }
  }

  /** The reader's own file stays open. */
  private chooseLesson(event: Event): void {
    const { lesson } = parseConfig({ lesson: (event.target as HTMLSelectElement).value });
    const { theme, panels } = this.config;
    this.config = { theme, panels, lesson };
    if (!lesson || !this.inputs) return;
    if (this.inputs.sample) this.open(this.config);
    else this.inputs = lessonOn(this.inputs, lesson.settings);
  }

  private restartLesson(): void {
    this.open({ ...this.config, sample: undefined, settings: undefined });
  }

  override render() {
    // In a frame the height follows the content, so that it can be reported.
    const fill = this.wholePage && window.parent === window;
    return html`<div class="reset ${fill ? "fill" : ""}">${this.inputs ? this.renderCalculator(this.inputs) : this.renderStandby()}</div>`;
  }

  private renderStandby() {
    return this.mistake
      ? html`<div class="standby failed"><p role="alert">${this.mistake}</p></div>`
      : html`<div class="standby">${this.wholePage ? nothing : html`<p>VaRlab is starting…</p>`}</div>`;
  }

  private renderCalculator({ files, settings, sample }: Inputs) {
    const { lesson, theme, panels, locked } = this.config;
    const shared: Config = { sample: sample ?? ownData, lesson, settings, panels, locked, theme };
    return html`<varlab-app
      .engine=${sharedEngine()}
      .files=${live(files)}
      .settings=${live(settings)}
      .sample=${live(sample)}
      .panels=${panels ?? lesson?.panels}
      .locked=${locked ?? lesson?.locked ?? none}
      .theme=${theme ?? "auto"}
      @varlab-change=${this.onChange}
      @varlab-run=${this.onRun}
    >
      ${this.wholePage && !locked?.length && !lesson?.locked?.length ? this.renderLessonPicker() : nothing}
      ${this.mistake ? html`<p slot="lesson" class="note" data-tone="bad" role="alert">${this.mistake}</p>` : nothing}
      ${this.deferred ? html`<p slot="lesson" class="note">These settings are for a file of your own. Until you open one, they run on a sample.</p>` : nothing}
      ${lesson ? html`<varlab-lesson slot="lesson" .lesson=${lesson} .departure=${this.departure()} @restart=${this.restartLesson}></varlab-lesson>` : nothing}
      <varlab-share slot="share" .config=${shared} .wholePage=${this.wholePage}></varlab-share>
    </varlab-app>`;
  }

  private renderLessonPicker() {
    const current = builtInId(this.config.lesson);
    return html`<select slot="header" aria-label="Lesson" @change=${this.chooseLesson}>
      <option value="" .selected=${live(!current)}>${current ? "No lesson" : "Lessons…"}</option>
      ${Object.entries(builtInLessons).map(
        ([id, { title }], i) => html`<option value=${id} .selected=${live(id === current)}>${i + 1}. ${title}</option>`,
      )}
    </select>`;
  }

  private departure(): "data" | "settings" | undefined {
    const { lesson, files } = this.config;
    if (!lesson?.sample || files) return undefined;
    if (this.inputs?.sample !== lesson.sample) return "data";
    return lesson.settings && JSON.stringify(this.inputs.settings) !== JSON.stringify(lesson.settings)
      ? "settings"
      : undefined;
  }
}

const none: readonly string[] = [];
