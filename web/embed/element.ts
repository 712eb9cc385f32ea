import { css, html, LitElement, nothing } from "lit";
import { query, state } from "lit/decorators.js";
import { sharedEngine } from "../engine/analyze.ts";
import { isAbort, messageOf } from "../engine/errors.ts";
import type { Report, Settings } from "../engine/types.ts";
import { builtInLessons } from "../lessons/index.ts";
import type { VarlabApp } from "../page/app.ts";
import { optionList } from "../page/controls/fields.ts";
import { checksumOf } from "../page/export/workspace-file.ts";
import type { Inputs } from "../page/state/inputs.ts";
import type { Lab } from "../page/state/lab.ts";
import { seriesNamedIn } from "../page/state/opening/series-names.ts";
import { examples } from "../page/state/settings/stated.ts";
import { compact, listed, sameJson, unlessEmpty } from "../page/state/values.ts";
import { base } from "../page/styles/base.ts";
import type { Embedding } from "../page/widget/spec.ts";
import { attributeNames, readAttributes } from "./attributes.ts";
import type { Builder } from "./builder.ts";
import { builtInId, type Config, formatConfig, ownData, parseConfig } from "./config.ts";
import { askBeforeLeaving, keepKeys, listenForUndo } from "./guards.ts";
import { isLink, parseLink } from "./link.ts";
import { Memory } from "./memory.ts";
import { lessonOn, opening, settingsOf, withLessonDefaults } from "./opening.ts";
import { keepOffline, reportHeight, scrolledIntoView } from "./site.ts";
import { Teaching } from "./steps/teaching.ts";

/** The entry of the lesson menu that opens the editor. */
const writeLesson = "write";

const none: readonly string[] = [];
const displayKeys = ["panels", "locked", "theme"] as const;

/** The calculator as a host page sees it. docs/embedding.md describes its attributes and its event. */
export class VarLab extends LitElement {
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

  @state() private config!: Config;
  /** Unset until the element has started. */
  @state() private inputs?: Inputs;
  @state() private mistake?: string;

  @query("varlab-app") private app?: VarlabApp;
  @query("varlab-builder") private builder?: Builder;
  private connection?: AbortController;
  private loading?: AbortController;
  private reporting?: AbortController;
  private resultWanted = false;
  /** The name under which this calculator's work is remembered, if the reader asks for that. */
  private memorySlot = "page of a link that was refused";
  private memory?: Memory;
  private lockedAt?: Config;
  private guarding?: AbortController;
  private readonly teaching = new Teaching(this, () => this.chooseLesson());

  /** With the attribute `page` the element is the whole page: it reads the link, and offers the lessons. */
  private get wholePage(): boolean {
    return this.hasAttribute("page");
  }

  private get locked(): readonly string[] {
    return this.config.locked ?? this.config.lesson?.locked ?? none;
  }

  private get offersLessons(): boolean {
    const locks = this.config.locked?.length || this.config.lesson?.locked?.length;
    return this.wholePage && !locks && !this.teaching.packaged;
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
    } else {
      keepKeys(this, signal);
    }
    const due = () => (this.wholePage ? Promise.resolve() : scrolledIntoView(this, signal));
    if (this.inputs) this.requestUpdate();
    else void due().then(() => (signal.aborted ? undefined : this.load()));
  }

  override disconnectedCallback(): void {
    super.disconnectedCallback();
    this.connection?.abort();
    this.guarding?.abort();
    this.reporting?.abort();
  }

  override attributeChangedCallback(name: string, before: string | null, value: string | null): void {
    if (!this.loading || before === value) return;
    const key = displayKeys.find((key) => key === name);
    if (!key || !this.inputs || this.mistake) return void this.load();
    // A change of panels, locks or theme keeps the reader's data and settings.
    try {
      this.config = { ...this.config, [key]: parseConfig({ [key]: value ?? undefined })[key] };
    } catch (error) {
      this.mistake = messageOf(error);
    }
  }

  /** A Report is slow to make. So the whole page and a widget make one only if the element itself has a listener. */
  override addEventListener(...args: Parameters<HTMLElement["addEventListener"]>): void {
    this.resultWanted ||= args[0] === "result";
    super.addEventListener(...args);
  }

  private async load(): Promise<void> {
    this.loading?.abort();
    this.loading = new AbortController();
    const { signal } = this.loading;
    try {
      const attributes = await readAttributes(this, signal);
      const config = withLessonDefaults({ ...attributes, ...(this.wholePage && parseLink(location.hash)) });
      const chosen = this.wholePage && !this.inputs && this.teaching.inProgress;
      // The engine checks the settings first, because the controls assume that they are well formed.
      if (settingsOf(config)) await sharedEngine().ask([], settingsOf(config), { view: "check" }, { signal });
      if (signal.aborted) return;
      this.memorySlot = this.slotFor(config);
      // The files that the reader opened stay, as opposed to a sample or the host page's.
      const { sample, files } = this.inputs ?? {};
      this.open(config, !sample && files !== this.config?.files ? files : undefined);
      if (chosen && chosen !== builtInId(config.lesson) && this.offersLessons) this.chooseLesson(chosen);
    } catch (error) {
      if (signal.aborted) return;
      if (this.wholePage && !this.inputs) this.open({});
      this.mistake = `${this.wholePage ? "This link was not opened." : "VaRlab could not be set up."} ${messageOf(error)}`;
    }
  }

  /** Each link and each embedded element stores its work under its own name, so that it never opens another's work. */
  private slotFor(config: Config): string {
    const peers = [...(this.getRootNode() as ParentNode).querySelectorAll(this.localName)];
    const place = this.wholePage ? "page" : `${location.pathname} ${this.id || peers.indexOf(this)}`;
    const files = config.files?.map(({ name, data }) => [name, data.length]);
    const query = this.wholePage ? "" : location.search;
    return `${place} ${checksumOf([query, formatConfig({ ...config, theme: undefined }), files])}`;
  }

  override updated(): void {
    const { inputs } = this;
    const lab = this.app?.lab;
    if (!lab || !inputs) return;
    if (this.memory?.slot !== this.memorySlot) this.guarding?.abort();
    if (lab.inputs !== inputs) lab.load(inputs);
    // Undo must not bring back settings from before a control was locked.
    if (this.locked.length > 0 && this.lockedAt !== this.config) lab.history.clear();
    this.lockedAt = this.config;
    if (this.isConnected && (this.guarding?.signal.aborted ?? true)) this.guard(lab);
  }

  private guard(lab: Lab): void {
    this.guarding = new AbortController();
    const { signal } = this.guarding;
    listenForUndo(lab, this.wholePage ? window : this, signal);
    askBeforeLeaving(() => lab.unsaved.atRisk(lab.inputs), signal);
    const known = this.memory?.slot === this.memorySlot ? this.memory : undefined;
    this.memory = lab.unsaved.device = known ?? new Memory(lab, this.memorySlot);
    this.memory.watch(signal);
    if (!known) this.memory.recall();
  }

  private open(config: Config, own?: Inputs["files"]): void {
    const inputs = {
      ...opening(config, own),
      ...compact({ problem: config.problem }),
      lesson: builtInId(config.lesson),
    };
    this.reporting?.abort();
    this.config = config;
    this.inputs = inputs;
    const asWritten = !config.problem && sameJson(settingsOf(config), config.lesson?.settings);
    this.teaching.opening = asWritten ? inputs : undefined;
    this.teaching.writing = false;
    this.mistake = undefined;
  }

  private onChange(): void {
    this.reporting?.abort();
    this.inputs = this.app?.lab.inputs;
    this.mistake = undefined;
    // An undo, or an opened workspace, may have changed the lesson.
    const id = this.inputs?.lesson;
    if (this.offersLessons && id !== builtInId(this.config.lesson)) this.showLesson(id);
  }

  private showLesson(id = ""): void {
    const { theme, panels } = this.config;
    this.teaching.opening = undefined;
    this.teaching.leave();
    this.config = { theme, panels, ...(Object.hasOwn(builtInLessons, id) && parseConfig({ lesson: id })) };
  }

  private async onRun({ detail: { files, settings } }: CustomEvent<Inputs>): Promise<void> {
    if ((this.wholePage || this.config.widget) && !this.resultWanted) return;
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

  private onEmbed(event: CustomEvent<Embedding>): void {
    event.stopPropagation();
    if (this.app) void this.builder?.open(event.detail, this.app.lab.inputsToShare);
  }

  /** The reader's own file stays open. */
  private chooseLesson(id?: string): void {
    this.showLesson(id);
    this.teaching.writing = id === writeLesson;
    const { inputs, config } = this;
    if (!inputs) return;
    if (!config.lesson) this.inputs = { ...inputs, lesson: undefined };
    else if (inputs.sample) this.open(config);
    else this.inputs = this.teaching.opening = { ...lessonOn(inputs, config.lesson.settings), lesson: id };
  }

  override render() {
    // In a frame the height follows the content, so that it can be reported.
    const fill = this.wholePage && window.parent === window;
    return html`<div class="reset ${fill ? "fill" : ""}">${this.inputs ? this.renderCalculator(this.inputs) : this.renderStandby()}</div>`;
  }

  private renderStandby() {
    return this.mistake
      ? html`<div class="standby failed"><p role="alert">${this.mistake}</p></div>`
      : html`<div class="standby"><p>VaRlab is starting…</p></div>`;
  }

  private renderCalculator({ settings, sample, deferred, problem }: Inputs) {
    const { lesson, theme, panels, locked, widget } = this.config;
    const shared: Config = { sample: sample ?? ownData, lesson, settings, panels, locked, theme };
    return html`<varlab-app
      .engine=${sharedEngine()}
      .panels=${panels ?? lesson?.panels}
      .opensOn=${this.config.problem && !panels ? "calculator" : undefined}
      .widget=${widget}
      .locked=${this.locked}
      .guided=${this.teaching.writing || lesson !== undefined}
      .theme=${theme ?? "auto"}
      @varlab-change=${this.onChange}
      @varlab-run=${this.onRun}
      @varlab-embed=${this.onEmbed}
    >
      ${this.offersLessons ? this.renderLessonPicker() : nothing}
      ${this.mistake ? html`<p slot=${widget ? "mistake" : "lesson"} class="note" data-tone="bad" role="alert">${this.mistake}</p>` : nothing}
      ${sample && deferred ? this.renderDeferred(deferred) : nothing}
      ${this.teaching.render(this.config, this.offersLessons)}
      <varlab-share slot="share" .config=${shared} .settingsNow=${() => this.app?.lab.settings} .wholePage=${this.wholePage}></varlab-share>
      <varlab-share slot="share-problem" .config=${{ problem: problem ?? examples.volatilities, theme }} .wholePage=${this.wholePage}></varlab-share>
      <varlab-builder slot="dialog" .theme=${theme}></varlab-builder>
    </varlab-app>`;
  }

  private renderDeferred(deferred: Settings) {
    const { lesson, sample = lesson && (lesson.sample ?? ownData) } = this.config;
    if (sample !== ownData && !unlessEmpty(deferred)) return nothing;
    const series = seriesNamedIn(deferred);
    const named = lesson?.files ? listed(lesson.files.map(({ name }) => name)) : "a file of your own";
    return html`<p slot="lesson" class="note">These settings are for ${named}${series.length > 0 ? `, with ${listed(series)}` : ""}.
      Until you open that, they run on a sample.</p>`;
  }

  private renderLessonPicker() {
    const current = this.teaching.writing ? writeLesson : builtInId(this.config.lesson);
    const choose = (event: Event) => this.chooseLesson((event.target as HTMLSelectElement).value || undefined);
    const lessons = Object.entries(builtInLessons).map(([id, { title }], i) => [id, `${i + 1}. ${title}`] as const);
    return html`<select slot="header" aria-label="Lesson" @change=${choose}>
      ${optionList([["", current ? "No lesson" : "Lessons…"], ...lessons, [writeLesson, "Write a lesson…"]], current ?? "")}
    </select>`;
  }
}
