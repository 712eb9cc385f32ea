import { html, nothing, type ReactiveControllerHost } from "lit";
import type { Inputs } from "../../page/state/inputs.ts";
import type { Config } from "../config.ts";
import { hasSteps, type Lesson, type SteppedLesson } from "../lesson.ts";
import { Platform, type Progress } from "../scorm/report.ts";
import "./editor.ts";
import "./player.ts";
import "./saving.ts";

interface Setting {
  config: Config;
  wholePage: boolean;
  /** The page offers the editor and the exports. */
  forLecturers: boolean;
  /** Closes the lesson, to make room for the editor. */
  close(): void;
}

/** What stands above an element's controls: a lesson in steps, or the editor of one. */
export class Teaching {
  /** The inputs that the lesson was opened with, unless it came along with other work. */
  opening?: Inputs;
  writing = false;

  private source?: Lesson;
  private platform?: Platform;
  private unreported = false;

  constructor(private readonly host: ReactiveControllerHost & Element) {}

  /** The page is a SCORM package. */
  get packaged(): boolean {
    return this.host.hasAttribute("scorm");
  }

  private report(progress: Progress): void {
    if (!this.packaged) return;
    this.platform ??= new Platform();
    this.unreported = !this.platform.report(progress);
    this.host.requestUpdate();
  }

  render(setting: Setting) {
    const { lesson, widget } = setting.config;
    const editor = html`<varlab-lesson-editor slot="steps" ?hidden=${!this.writing} .active=${this.writing}
      .source=${this.source}></varlab-lesson-editor>`;
    const unreported = html`<p slot="lesson" class="note" data-tone="warn" role="status">
      The learning platform cannot be reached, so your progress is not being recorded.</p>`;
    return html`${setting.wholePage && !this.packaged ? editor : nothing}
      ${hasSteps(lesson) && !this.writing && !widget ? this.renderPlayer(lesson, setting) : nothing}
      ${this.unreported ? unreported : nothing}`;
  }

  private renderPlayer(lesson: SteppedLesson, { config, wholePage, forLecturers, close }: Setting) {
    const editCopy = () => {
      close();
      this.source = { ...lesson };
      this.writing = true;
    };
    const tools = html`<details>
      <summary class="hint">For lecturers</summary>
      <varlab-lesson-saving .lesson=${lesson}><button @click=${editCopy}>Edit a copy</button></varlab-lesson-saving>
    </details>`;
    return html`<varlab-steps slot="steps" .lesson=${lesson} .hostFiles=${config.files} .opening=${this.opening}
      .keepLocked=${Boolean(config.settings && config.locked)} .ownPage=${wholePage && (this.packaged || window.parent === window)}
      @progress=${(event: CustomEvent<Progress>) => this.report(event.detail)}>${forLecturers ? tools : nothing}</varlab-steps>`;
  }
}
