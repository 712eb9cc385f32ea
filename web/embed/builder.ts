import { css, html, LitElement, nothing } from "lit";
import { property, query, state } from "lit/decorators.js";
import { keyed } from "lit/directives/keyed.js";
import { sharedEngine } from "../engine/analyze.ts";
import { decodeText } from "../engine/text.ts";
import type { InputFile } from "../engine/types.ts";
import type { VarlabApp } from "../page/app.ts";
import { checkField } from "../page/controls/fields.ts";
import { define } from "../page/define.ts";
import type { Theme } from "../page/names.ts";
import type { Inputs } from "../page/state/inputs.ts";
import { examples } from "../page/state/stated.ts";
import { listed } from "../page/state/values.ts";
import { base } from "../page/styles/base.ts";
import { type Embedding, isStated, mostControls, type Widget } from "../page/widget/spec.ts";
import type { Config } from "./config.ts";
import { copyBox } from "./copy-box.ts";
import { namesIn } from "./names.ts";
import { hostedUrl } from "./site.ts";
import { elementSnippet, iframeSnippet, type TextFile } from "./snippets.ts";

/** More characters than this make a page's source unworkable. */
const longestInline = 500_000;

/** The files as text that a script element can hold, if all of them are. */
function asText(files: InputFile[]): TextFile[] | undefined {
  if (files.reduce((sum, { data }) => sum + data.length, 0) > longestInline) return undefined;
  const texts = files.map(({ name, data }) => ({ name, data: typeof data === "string" ? data : decodeText(data) }));
  return texts.some(({ data }) => /[\0\ufffd]|<\/script|<!--/i.test(data)) ? undefined : texts;
}

/** "Embed this" for one chart or table: the controls are ticked, and the widget is shown as it will be. */
export class Builder extends LitElement {
  static override styles = [
    base,
    css`
      dialog { width: min(1120px, 100vw - 16px); max-width: none; padding: clamp(10px, 3vw, 20px); }
      .halves { display: flex; flex-wrap: wrap; gap: 14px 24px; }
      .halves > :first-child { flex: 3 1 440px; min-width: 0; }
      .halves > :last-child { flex: 2 1 300px; min-width: 0; }
      .fields { gap: 0 12px; }
      section.stack { gap: 4px; }
    `,
  ];

  @property({ attribute: false }) theme?: Theme;
  @state() private subject?: Embedding & { inputs: Inputs; inlinable?: TextFile[] };
  @state() private withData = false;
  @query("dialog") private dialog?: HTMLDialogElement;
  @query("varlab-app") private preview?: VarlabApp;

  async open(embedding: Embedding, inputs: Inputs): Promise<void> {
    this.subject = { ...embedding, inputs, inlinable: inputs.sample ? undefined : asText(inputs.files) };
    this.withData = false;
    await this.updateComplete;
    this.dialog?.showModal();
  }

  protected override updated(): void {
    const { preview, subject } = this;
    if (subject && preview?.files.length === 0) preview.lab.load(subject.inputs);
  }

  private tick(name: string, on: boolean): void {
    if (!this.subject) return;
    const { widget } = this.subject;
    const controls = on ? [...widget.controls, name] : widget.controls.filter((other) => other !== name);
    this.subject = { ...this.subject, widget: { ...widget, controls } };
  }

  private closed(): void {
    this.subject = undefined;
  }

  override render() {
    if (!this.subject) return nothing;
    const { widget, title, offered, inputs, inlinable } = this.subject;
    const box = ([name, label]: [string, string]) => {
      const value = widget.controls.includes(name);
      const disabled = !value && widget.controls.length >= mostControls;
      return checkField({ label, value, disabled }, (on) => this.tick(name, on));
    };
    const preview = html`<varlab-app .engine=${sharedEngine()} .widget=${widget} .theme=${this.theme ?? "auto"}></varlab-app>`;
    return html`<dialog aria-labelledby="title" @close=${this.closed}>
      <div class="stack">
        <div class="row ends">
          <h2 id="title">Embed “${title}”</h2><button @click=${() => this.dialog?.close()}>Close</button>
        </div>
        <fieldset>
          <legend class="label">Give the reader up to ${mostControls} controls</legend>
          <div class="fields">${offered.map(box)}</div>
        </fieldset>
        <div class="halves">
          <section class="stack" aria-label="Preview">
            <span class="label">Preview. What you move here is not kept.</span>${keyed(widget, preview)}
          </section>
          <div class="stack">${this.snippets(widget, inputs, inlinable)}</div>
        </div>
      </div>
    </dialog>`;
  }

  private snippets(widget: Widget, inputs: Inputs, inlinable?: TextFile[]) {
    const { sample, settings, files, problem = examples.volatilities } = inputs;
    const stated = isStated(widget);
    const config: Config = { widget, theme: this.theme, ...(stated ? { problem } : { sample, settings }) };
    const own = !stated && !sample;
    const inline = own && this.withData ? inlinable : undefined;
    const src = own && !inline ? files.map(({ name }) => encodeURIComponent(name)).join(" ") : undefined;
    const script = hostedUrl("varlab.js");
    const holds = stated
      ? "every name and figure in the form, and no file"
      : "these settings, and names a built-in sample";
    const frame = () => iframeSnippet(hostedUrl("varlab.html"), config, inline);
    return html`${own ? this.ownData(inputs, inlinable !== undefined) : html`<p>The tag holds ${holds}.</p>`}
      ${copyBox("element", "For a page that allows scripts", elementSnippet(script, config, { src, inline }))}
      ${src ? nothing : copyBox("iframe", "For a course system that strips scripts", frame())}
      ${script.includes(":") ? nothing : html`<p class="hint">Put varlab.js, or varlab.html, beside your page.</p>`}`;
  }

  private ownData({ files, settings }: Inputs, inlinable: boolean) {
    const named = listed(files.map(({ name }) => name));
    const names = namesIn(settings);
    const agree = (wanted: boolean) => {
      this.withData = wanted;
    };
    const fate = this.withData
      ? `Your data travels in this tag: all of ${named}. Whoever can open your page can read it.`
      : `The tag holds none of your data, and works once you put ${named} beside your page. Whoever can open the page can then download it.`;
    return html`<p class="note" data-tone="warn" role="status">
        ${fate} The tag also holds your settings${names.length > 0 ? `, which name ${listed(names)}` : ""}.
      </p>
      ${inlinable ? checkField({ label: "Put my data inside the tag", value: this.withData }, agree) : nothing}`;
  }
}

define("varlab-builder", Builder);

declare global {
  interface HTMLElementTagNameMap {
    "varlab-builder": Builder;
  }
}
