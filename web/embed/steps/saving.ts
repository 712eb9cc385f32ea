import { css, html, LitElement, nothing } from "lit";
import { property, state } from "lit/decorators.js";
import { messageOf } from "../../engine/errors.ts";
import { fileButton } from "../../page/controls/fields.ts";
import { define } from "../../page/define.ts";
import { type Offer, offerFile } from "../../page/export/offer.ts";
import { base } from "../../page/styles/base.ts";
import type { SteppedLesson } from "../lesson.ts";
import { formatLink } from "../link.ts";
import { isSingleFile, readSingleFile, scormPackage } from "../scorm/package.ts";
import { hostedUrl, linkTarget } from "../site.ts";
import { prepare } from "./scene.ts";

const fileName = (title: string) =>
  title
    .toLowerCase()
    .match(/[\p{L}\p{N}]+/gu)
    ?.join("-")
    .slice(0, 60) ?? "lesson";

/** Saves a lesson as a file, or as a package for a learning platform. Fires "saved" for the file. */
class Saving extends LitElement {
  static override styles = [base, css`.stack { gap: 8px; }`];

  @property({ attribute: false }) lesson!: SteppedLesson;
  @state() private mistake?: string;
  @state() private wantsCopy = false;

  /** A lesson with a mistake in it would not open again. */
  private async offer(make: () => Promise<Offer>): Promise<boolean> {
    try {
      await prepare(this.lesson, "");
      offerFile(this, await make());
      this.mistake = undefined;
    } catch (error) {
      this.mistake = `Nothing was saved. ${messageOf(error)}`;
    }
    return !this.mistake;
  }

  private async save(): Promise<void> {
    const { lesson } = this;
    const data = `${JSON.stringify(lesson, undefined, 2)}\n`;
    const file = { name: `${fileName(lesson.title)}.json`, type: "application/json", data };
    if (await this.offer(async () => file)) this.dispatchEvent(new Event("saved"));
  }

  private async pack(copy?: File): Promise<void> {
    if (!copy && !isSingleFile(document)) {
      this.wantsCopy = true;
      return;
    }
    const { lesson } = this;
    await this.offer(async () => ({
      name: `${fileName(lesson.title)}-scorm.zip`,
      type: "application/zip",
      data: scormPackage(copy ? await readSingleFile(copy) : document, lesson),
    }));
  }

  override render() {
    return html`<div class="stack">
      <div class="row">
        <slot></slot>
        <button @click=${this.save}>Save the lesson</button>
        <button @click=${() => this.pack()}>Export as SCORM</button>
        <a href=${linkTarget(true) + formatLink({ lesson: this.lesson })} target="_blank">Link to it</a>
      </div>
      ${this.lesson.sample ? nothing : html`<p class="hint">A lesson holds no data. Your students open the file themselves.</p>`}
      ${this.wantsCopy ? this.renderCopyRequest() : nothing}
      ${this.mistake ? html`<p class="note" data-tone="bad" role="alert">${this.mistake}</p>` : nothing}
    </div>`;
  }

  private renderCopyRequest() {
    return html`<p class="note" role="status">The package holds VaRlab as one file, which this page may not fetch, since it
        makes no connections. <a href=${hostedUrl("varlab.html")} download="varlab.html">Download varlab.html</a>, and choose it here.</p>
      <div>${fileButton({ label: "Choose varlab.html", accept: ".html" }, ([file]) => this.pack(file))}</div>`;
  }
}

define("varlab-lesson-saving", Saving);
