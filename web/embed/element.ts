import { css, html, nothing, type PropertyValues } from "lit";
import { state } from "lit/decorators.js";
import { messageOf } from "../engine/errors.ts";
import type { Report } from "../engine/types.ts";
import { builtInLessons } from "../lessons/index.ts";
import { inputOf, optionList } from "../page/controls/fields.ts";
import { checksumOf } from "../page/export/workspace-file.ts";
import { customElement, Panel } from "../page/panel.ts";
import type { Inputs } from "../page/state/inputs.ts";
import { Lab } from "../page/state/lab.ts";
import { Latest } from "../page/state/latest.ts";
import { seriesNamedIn } from "../page/state/opening/series-names.ts";
import { compact, listed, sameJson, unlessEmpty } from "../page/state/values.ts";
import type { Embedding } from "../page/widget/spec.ts";
import { attributeNames, readAttributes } from "./attributes.ts";
import { builtInId, type Config, displayKeys, formatConfig, ownData, parseConfig } from "./config.ts";
import { askBeforeLeaving, keepKeys, listenForUndo } from "./guards.ts";
import { isLink, parseLink } from "./link.ts";
import { Memory } from "./memory.ts";
import { lessonOn, opening, settingsOf, withLessonDefaults } from "./opening.ts";
import { keepOffline, reportHeight, scrolledIntoView } from "./site.ts";
import { Teaching } from "./steps/teaching.ts";

/** The entry of the lesson menu that opens the editor. */
const writeLesson = "write";

const none: readonly string[] = [];

/** The calculator as a host page sees it. docs/embedding.md describes its attributes and its event. */
@customElement("var-lab")
export class VarLab extends Panel {
  // A host page's rules beat those for :host, so the reset is on an element that they cannot reach.
  static override styles = css`
    :host([hidden]) { display: none; }
    .reset { all: initial; display: block; direction: ltr; }
    .fill, .fill > * { min-height: 100vh; }
    select { width: 11em; }
    .standby { min-height: 480px; color: #1b2430; font: 15px / 1.5 system-ui, sans-serif; }
    .standby.failed { min-height: 0; }
    .standby p { max-width: none; padding: 16px; background: #f5f6f8; }
  `;

  static override get observedAttributes(): string[] {
    // biome-ignore lint/complexity/noThisInStatic: Lit prepares the class that this getter is called on
    return [...super.observedAttributes, ...attributeNames];
  }

  @state() private config: Config = {};
  @state() private mistake?: string;
  /** The chart or table that the user has asked to embed. */
  @state() private embedding?: Embedding;

  override lab = new Lab();
  private readonly loading = new Latest();
  private readonly reporting = new Latest();
  private readonly watching = new Latest();
  private started = false;
  private resultWanted = false;
  private memory?: Memory;
  private readonly teaching = new Teaching(this, this.lab, () => this.chooseLesson());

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
    const { lab } = this;
    const { signal } = this.connection;
    lab.edited.listen(() => this.onEdit(), signal);
    listenForUndo(lab, this.wholePage ? window : this, signal);
    askBeforeLeaving(() => lab.unsaved.atRisk(lab.inputs), signal);
    this.memory?.watch(this.watching.start());
    if (this.wholePage) {
      lab.engine.warmUp(2);
      window.addEventListener("hashchange", () => isLink(location.hash) && this.load(), { signal });
      reportHeight(this, signal);
      keepOffline();
    } else {
      keepKeys(this, signal);
    }
    const due = () => (this.wholePage ? Promise.resolve() : scrolledIntoView(this, signal));
    if (!lab.ready) void due().then(() => (signal.aborted ? undefined : this.load()));
  }

  override disconnectedCallback(): void {
    super.disconnectedCallback();
    this.watching.abort();
    this.reporting.abort();
  }

  override attributeChangedCallback(name: string, before: string | null, value: string | null): void {
    if (!this.started || before === value) return;
    const key = displayKeys.find((key) => key === name);
    if (!key || !this.lab.ready || this.mistake) return void this.load();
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

  private load(): void {
    const { lab, wholePage } = this;
    const refuse = (cause: string) => {
      if (wholePage && !this.memory) this.rememberAs("page of a link that was refused");
      if (wholePage && !lab.ready) this.open({});
      this.mistake = `${wholePage ? "This link was not opened." : "VaRlab could not be set up."} ${cause}`;
    };
    this.started = true;
    this.loading.run((signal) => this.read(signal), refuse);
  }

  private async read(signal: AbortSignal): Promise<void> {
    const { lab, wholePage } = this;
    const attributes = await readAttributes(this, signal);
    const config = withLessonDefaults({ ...attributes, ...(wholePage && parseLink(location.hash)) });
    const chosen = wholePage && !lab.ready && this.teaching.inProgress;
    // The engine checks the settings first, because the controls assume that they are well formed.
    if (settingsOf(config)) await lab.engine.ask([], settingsOf(config), { view: "check" }, { signal });
    if (signal.aborted) return;
    this.rememberAs(this.slotFor(config));
    // The files that the reader opened stay, as opposed to a sample or the host page's.
    const { sample, files } = lab.inputs;
    this.open(config, lab.ready && !sample && files !== this.config.files ? files : undefined);
    if (chosen && chosen !== builtInId(config.lesson) && this.offersLessons) this.chooseLesson(chosen);
  }

  /** Each link and each embedded element stores its work under its own name, so that it never opens another's work. */
  private slotFor(config: Config): string {
    const peers = [...(this.getRootNode() as ParentNode).querySelectorAll(this.localName)];
    const place = this.wholePage ? "page" : `${location.pathname} ${this.id || peers.indexOf(this)}`;
    const files = config.files?.map(({ name, data }) => [name, data.length]);
    const query = this.wholePage ? "" : location.search;
    return `${place} ${checksumOf([query, formatConfig({ ...config, theme: undefined }), files])}`;
  }

  /** Call it before the lab takes other inputs, which must not be stored under the old name. */
  private rememberAs(slot: string): void {
    if (slot === this.memory?.slot) return;
    this.memory = this.lab.unsaved.device = new Memory(this.lab, slot);
    if (this.isConnected) this.memory.watch(this.watching.start());
  }

  override updated(changed: PropertyValues): void {
    // Undo must not bring back settings from before a control was locked.
    if (changed.has("config") && this.locked.length > 0) this.lab.history.clear();
  }

  private open(config: Config, own?: Inputs["files"]): void {
    const { problem, lesson } = config;
    const inputs = { ...opening(config, own), ...compact({ problem }), lesson: builtInId(lesson) };
    this.config = config;
    this.teaching.opening = !problem && sameJson(settingsOf(config), lesson?.settings) ? inputs : undefined;
    this.teaching.writing = false;
    this.lab.load(inputs);
  }

  private onEdit(): void {
    this.reporting.abort();
    this.mistake = undefined;
    // An undo, or an opened workspace, may have changed the lesson.
    const id = this.lab.inputs.lesson;
    if (this.offersLessons && id !== builtInId(this.config.lesson)) this.showLesson(id);
  }

  private showLesson(id = ""): void {
    const { theme, panels } = this.config;
    this.teaching.opening = undefined;
    this.teaching.leave();
    this.config = { theme, panels, ...(Object.hasOwn(builtInLessons, id) && parseConfig({ lesson: id })) };
  }

  private onRun(): void {
    if ((this.wholePage || this.config.widget) && !this.resultWanted) return;
    const { inputs, settings } = this.lab;
    const report = async (signal: AbortSignal) => {
      const detail = await this.lab.engine.ask<Report>(inputs.files, settings, { view: "report" }, { signal });
      this.dispatchEvent(new CustomEvent("result", { detail, bubbles: true, composed: true }));
    };
    this.reporting.run(report, (cause) => {
      this.mistake = `No report was sent to the page around this calculator. ${cause}`;
    });
  }

  private onEmbed(event: CustomEvent<Embedding>): void {
    event.stopPropagation();
    this.embedding = event.detail;
  }

  /** The reader's own file stays open. */
  private chooseLesson(id?: string): void {
    this.showLesson(id);
    this.teaching.writing = id === writeLesson;
    const { lab, config } = this;
    if (config.lesson && !lab.inputs.sample) {
      this.teaching.opening = { ...lessonOn(lab.inputs, config.lesson.settings), lesson: id };
      lab.load(this.teaching.opening);
    } else if (config.lesson) this.open(config);
    else lab.load({ ...lab.inputs, lesson: undefined });
  }

  override render() {
    // In a frame the height follows the content, so that it can be reported.
    const fill = this.wholePage && window.parent === window;
    return html`<div class="reset ${fill ? "fill" : ""}">${this.lab.ready ? this.calculator() : this.standby()}</div>`;
  }

  private standby() {
    return this.mistake
      ? html`<div class="standby failed"><p role="alert">${this.mistake}</p></div>`
      : html`<div class="standby"><p>VaRlab is starting…</p></div>`;
  }

  private calculator() {
    const { lab, config, embedding, wholePage } = this;
    const { lesson, theme, panels, widget } = config;
    const builder = html`<varlab-builder slot="dialog" .lab=${lab} .theme=${theme} .embedding=${embedding}
      @closed=${() => (this.embedding = undefined)}></varlab-builder>`;
    return html`<varlab-app
      .lab=${lab}
      .panels=${panels ?? lesson?.panels}
      .opensOn=${config.problem && !panels ? "calculator" : undefined}
      .widget=${widget}
      .locked=${this.locked}
      .guided=${this.teaching.writing || lesson !== undefined}
      .theme=${theme ?? "auto"}
      @varlab-run=${this.onRun}
      @varlab-embed=${this.onEmbed}
    >
      ${this.offersLessons ? this.lessonPicker() : nothing}
      ${this.mistake ? html`<p slot=${widget ? "mistake" : "lesson"} class="note" data-tone="bad" role="alert">${this.mistake}</p>` : nothing}
      ${this.deferredNote()}
      ${this.teaching.render(config, this.offersLessons)}
      <varlab-share slot="share" .lab=${lab} .config=${config} .wholePage=${wholePage}></varlab-share>
      <varlab-share slot="share-problem" stated .lab=${lab} .config=${config} .wholePage=${wholePage}></varlab-share>
      ${embedding ? builder : nothing}
    </varlab-app>`;
  }

  private deferredNote() {
    const { deferred, sample: onShow } = this.lab.inputs;
    const { lesson, sample = lesson && (lesson.sample ?? ownData) } = this.config;
    if (!onShow || !deferred || (sample !== ownData && !unlessEmpty(deferred))) return nothing;
    const series = seriesNamedIn(deferred);
    const named = lesson?.files ? listed(lesson.files.map(({ name }) => name)) : "a file of your own";
    return html`<p slot="lesson" class="note">These settings are for ${named}${series.length > 0 ? `, with ${listed(series)}` : ""}.
      Until you open that, they run on a sample.</p>`;
  }

  private lessonPicker() {
    const current = this.teaching.writing ? writeLesson : builtInId(this.config.lesson);
    const choose = (event: Event) => this.chooseLesson(inputOf(event).value || undefined);
    const lessons = Object.entries(builtInLessons).map(([id, { title }], i) => [id, `${i + 1}. ${title}`] as const);
    return html`<select slot="header" aria-label="Lesson" @change=${choose}>
      ${optionList([["", current ? "No lesson" : "Lessons…"], ...lessons, [writeLesson, "Write a lesson…"]], current ?? "")}
    </select>`;
  }
}
