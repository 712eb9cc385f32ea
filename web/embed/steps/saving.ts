import { css, html, LitElement, nothing } from "lit";
import { property, state } from "lit/decorators.js";
import { messageOf } from "../../engine/errors.ts";
import type { InputFile } from "../../engine/types.ts";
import { fileButton } from "../../page/controls/fields.ts";
import { ConsentForm } from "../../page/export/consent.ts";
import { type Offer, offerFile } from "../../page/export/offer.ts";
import { alertNote, customElement } from "../../page/panel.ts";
import { listed } from "../../page/state/values.ts";
import { base } from "../../page/styles/base.ts";
import { filesIn, type Lesson } from "../lesson.ts";
import { formatLink } from "../link.ts";
import { isSingleFile, readSingleFile, scormPackage } from "../scorm/package.ts";
import { hostedUrl, linkTarget } from "../site.ts";
import { longestLesson } from "../values.ts";
import { disclosedLesson, secretsOf } from "./disclosure.ts";
import { prepare } from "./scene.ts";

/** In characters. Firefox does not open a longer link. */
const longestLink = 1_000_000;

const asJson = (lesson: Lesson) => JSON.stringify(lesson, undefined, 2);

function fileName(title: string): string {
  const words = title.toLowerCase().match(/[\p{L}\p{N}]+/gu) ?? ["lesson"];
  return words.join("-").slice(0, 60);
}

/** Saves a lesson as a file, or as a package for a learning platform. Fires "saved" for a file that has all of it. */
@customElement("varlab-lesson-saving")
export class Saving extends LitElement {
  static override styles = [base, css`.stack { gap: 8px; }`];

  @property({ attribute: false }) lesson!: Lesson;
  /** The open files, if they are the ones that the lesson names. */
  @property({ attribute: false }) files?: InputFile[];
  @state() private mistake?: string;
  @state() private wantsCopy = false;

  private readonly consent = new ConsentForm(this);

  private get data(): InputFile[] | undefined {
    return this.files ?? filesIn(this.lesson);
  }

  private get disclosed(): Lesson {
    return disclosedLesson(this.lesson, this.data, this.consent.given);
  }

  /** The lesson is checked first, because one with a mistake could not be opened again. */
  private async offer(
    ending: string,
    type: string,
    make: (lesson: Lesson) => Promise<Offer["data"]>,
  ): Promise<boolean> {
    try {
      const lesson = this.disclosed;
      await prepare(lesson, "");
      if (asJson(lesson).length > longestLesson) {
        throw new Error(`A lesson holds at most ${longestLesson / 1e6} MB. Hand the data out beside it.`);
      }
      offerFile(this, { name: fileName(lesson.title) + ending, type, data: await make(lesson) });
      this.mistake = undefined;
    } catch (error) {
      this.mistake = `Nothing was saved. ${messageOf(error)}`;
    }
    return !this.mistake;
  }

  private async save(): Promise<void> {
    const { holdings, data } = this.consent.given;
    const whole = (holdings || secretsOf(this.lesson).length === 0) && (data || !filesIn(this.lesson));
    const offered = await this.offer(".json", "application/json", async (lesson) => `${asJson(lesson)}\n`);
    if (offered && whole) this.dispatchEvent(new Event("saved"));
  }

  private async pack(copy?: File): Promise<void> {
    const zip = async (lesson: Lesson) => scormPackage(copy ? await readSingleFile(copy) : document, lesson);
    if (copy || isSingleFile(document)) await this.offer("-scorm.zip", "application/zip", zip);
    else this.wantsCopy = true;
  }

  /** Where there can be no link, a button says why. */
  private link() {
    try {
      const href = linkTarget(true) + formatLink({ lesson: this.disclosed });
      if (href.length > longestLink)
        throw new Error("The data is too large for a link. Save the lesson, or export it.");
      return html`<a href=${href} target="_blank">Link to it</a>`;
    } catch (error) {
      const explain = () => (this.mistake = `There is no link yet. ${messageOf(error)}`);
      return html`<button class="quiet" @click=${explain}>Link to it</button>`;
    }
  }

  private contents() {
    const { lesson } = this;
    const secrets = secretsOf(lesson);
    const names = lesson.files?.map(({ name }) => name) ?? [];
    const named = names.length > 0 && !this.consent.given.data && (secrets.length === 0 || this.consent.given.holdings);
    const holds = [
      "A lesson that you save, export or link to holds its steps, with their settings and the calculator's figures.",
      named ? `It names ${listed(names)}, which your students must open.` : "",
    ];
    return this.consent.render({ holds: holds.join(" "), secrets, files: this.data ? names : [] });
  }

  override render() {
    return html`<div class="stack">
      ${this.contents()}
      <div class="row">
        <slot></slot>
        <button @click=${this.save}>Save the lesson</button>
        <button @click=${() => this.pack()}>Export as SCORM</button>
        ${this.link()}
      </div>
      ${this.wantsCopy ? this.renderCopyRequest() : nothing}
      ${alertNote(this.mistake)}
    </div>`;
  }

  private renderCopyRequest() {
    return html`<p class="note" role="status">The package holds VaRlab as one file, which this page may not fetch, since it
        makes no connections. <a href=${hostedUrl("varlab.html")} download="varlab.html">Download varlab.html</a>, and choose it here.</p>
      <div>${fileButton({ label: "Choose varlab.html", accept: ".html" }, ([file]) => this.pack(file))}</div>`;
  }
}
