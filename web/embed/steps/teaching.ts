import { html, nothing, type ReactiveControllerHost } from "lit";
import type { Inputs } from "../../page/state/inputs.ts";
import type { Lab } from "../../page/state/lab.ts";
import { isObject } from "../../page/state/values.ts";
import { builtInId, type Config } from "../config.ts";
import type { Lesson } from "../lesson.ts";
import { Platform, type Progress, type Standing } from "../scorm/report.ts";
import { keyOf } from "./bookmark.ts";
import "./editor.ts";
import "./player.ts";
import "./saving.ts";

const lessonNote = "lesson";

const warnings: Partial<Record<Standing, string>> = {
  lost: "The learning platform cannot be reached, so your progress is not being recorded. It is sent again while this page is open.",
  review: "The learning platform has opened this lesson for review, so nothing that you do now changes your grade.",
};

/** What stands above an element's controls: a lesson, or the editor of one. */
export class Teaching {
  /** The inputs that the lesson was opened with, unless a link or a workspace gave other settings. */
  opening?: Inputs;
  writing = false;

  private source?: Lesson;
  private platform?: Platform;

  /** `close` closes the lesson, to make room for the editor. */
  constructor(
    private readonly host: ReactiveControllerHost & Element,
    private readonly lab: Lab,
    private readonly close: () => void,
  ) {}

  /** The page is a SCORM package. */
  get packaged(): boolean {
    return this.host.hasAttribute("scorm");
  }

  /** The id of the built-in lesson that the student was in the middle of before a reload. */
  get inProgress(): string | undefined {
    return this.noted(lessonNote);
  }

  leave(): void {
    if (this.inProgress) this.note(lessonNote, "");
  }

  private get wholePage(): boolean {
    return this.host.hasAttribute("page");
  }

  /**
   * Notes survive a reload, until the tab is closed. VaRlab's own page keeps them in its entry of the tab's history,
   * which a sandboxed frame may use too. An embedded element must leave that entry to its host page.
   */
  private note(key: string, text: string): void {
    try {
      if (this.wholePage) history.replaceState({ ...(isObject(history.state) && history.state), [key]: text }, "");
      else sessionStorage.setItem(`varlab ${key}`, text);
    } catch {
      // Where the browser keeps nothing, the lesson still works, and starts afresh after a reload.
    }
  }

  private noted(key: string): string | undefined {
    try {
      return (this.wholePage ? history.state?.[key] : sessionStorage.getItem(`varlab ${key}`)) ?? undefined;
    } catch {
      return undefined;
    }
  }

  /** The tab's bookmark comes first, because the latest one may not have reached the learning platform. */
  private readonly recall = (lesson: Lesson): string | undefined => {
    if (this.packaged) this.platform ??= new Platform(() => this.host.requestUpdate());
    return this.noted(keyOf(lesson)) ?? this.platform?.bookmark;
  };

  private report(lesson: Lesson, progress: Progress): void {
    // Nothing is stored in the tab until the student has done something.
    if (progress.begun || this.noted(keyOf(lesson))) {
      this.note(keyOf(lesson), progress.bookmark);
      if (this.wholePage) this.note(lessonNote, builtInId(lesson) ?? "");
    }
    this.platform?.report(progress);
    this.host.requestUpdate();
  }

  /** `forLecturers` offers the editor and the exports. */
  render(config: Config, forLecturers: boolean) {
    const { lesson, widget } = config;
    const editor = html`<varlab-lesson-editor slot="steps" ?hidden=${!this.writing} .lab=${this.lab}
      .active=${this.writing} .source=${this.source}></varlab-lesson-editor>`;
    const warning = this.platform && warnings[this.platform.standing];
    return html`${this.wholePage && !this.packaged ? editor : nothing}
      ${lesson && !this.writing && !widget ? this.renderPlayer(lesson, config, forLecturers) : nothing}
      ${warning ? html`<p slot="lesson" class="note" data-tone="warn" role="status">${warning}</p>` : nothing}`;
  }

  private renderPlayer(lesson: Lesson, config: Config, forLecturers: boolean) {
    const editCopy = () => {
      this.close();
      this.source = { ...lesson };
      this.writing = true;
    };
    const tools = html`<details>
      <summary class="hint">For lecturers</summary>
      <varlab-lesson-saving .lesson=${lesson}><button @click=${editCopy}>Edit a copy</button></varlab-lesson-saving>
    </details>`;
    const progress = (event: CustomEvent<Progress>) => this.report(lesson, event.detail);
    return html`<varlab-steps slot="steps" .lab=${this.lab} .lesson=${lesson} .hostFiles=${config.files}
      .opening=${this.opening} .recall=${this.recall} .keepLocked=${Boolean(config.settings && config.locked)}
      .ownPage=${this.wholePage && (this.packaged || window.parent === window)}
      @progress=${progress}>${forLecturers ? tools : nothing}</varlab-steps>`;
  }
}
