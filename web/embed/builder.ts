import { css, html, LitElement, nothing } from "lit";
import { property, query, state } from "lit/decorators.js";
import { keyed } from "lit/directives/keyed.js";
import { sharedEngine } from "../engine/analyze.ts";
import { decodeText } from "../engine/text.ts";
import type { InputFile, Settings } from "../engine/types.ts";
import type { VarlabApp } from "../page/app.ts";
import { checkField } from "../page/controls/fields.ts";
import { ConsentForm } from "../page/export/consent.ts";
import { disclosed, disclosedChoices, secretsIn } from "../page/export/privacy.ts";
import type { Theme } from "../page/names.ts";
import { customElement } from "../page/panel.ts";
import type { Inputs } from "../page/state/inputs.ts";
import { examples } from "../page/state/settings/stated.ts";
import { listed, sameJson } from "../page/state/values.ts";
import { base } from "../page/styles/base.ts";
import { type Embedding, isCalculator, mostControls, type Widget } from "../page/widget/spec.ts";
import type { Config } from "./config.ts";
import { copyStyles, snippetBoxes, type TextFile } from "./snippets.ts";

/** More characters than this make a page's source unworkable. */
const longestInline = 500_000;

/** The files as text that a script element can hold, if all of them are. */
function asText(files: InputFile[]): TextFile[] | undefined {
  if (files.reduce((sum, { data }) => sum + data.length, 0) > longestInline) return undefined;
  const texts = files.map(({ name, data }) => ({ name, data: typeof data === "string" ? data : decodeText(data) }));
  return texts.some(({ data }) => /[\0\ufffd]|<\/script|<!--/i.test(data)) ? undefined : texts;
}

/** "Embed this" for one chart or table: the controls are ticked, and the widget is shown as it will be. */
@customElement("varlab-builder")
export class Builder extends LitElement {
  static override styles = [
    base,
    copyStyles,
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
  @query("dialog") private dialog?: HTMLDialogElement;
  @query("varlab-app") private preview?: VarlabApp;

  private readonly consent = new ConsentForm(this);
  private shown?: { widget: Widget; settings: Settings };

  async open(embedding: Embedding, inputs: Inputs): Promise<void> {
    this.subject = { ...embedding, inputs, inlinable: inputs.sample ? undefined : asText(inputs.files) };
    this.consent.given = {};
    await this.updateComplete;
    this.dialog?.showModal();
  }

  protected override updated(): void {
    const { preview, subject } = this;
    if (subject && preview?.files.length === 0) preview.lab.load({ ...subject.inputs, settings: this.settings });
  }

  private get settings(): Settings {
    const { settings = {}, sample } = this.subject?.inputs ?? {};
    return disclosed(settings, sample, this.consent.given);
  }

  /** The same object for as long as nothing in it changes, since a new one starts the preview afresh. */
  private disclosedWidget(widget: Widget, { sample }: Inputs): Widget {
    const choices = sample ? widget.choices : (disclosedChoices(widget.choices, this.consent.given) ?? {});
    const fresh = { widget: { ...widget, choices }, settings: this.settings };
    if (!this.shown || !sameJson(fresh, this.shown)) this.shown = fresh;
    return this.shown.widget;
  }

  private closed(): void {
    this.subject = undefined;
  }

  override render() {
    const { subject } = this;
    if (!subject) return nothing;
    const { title, offered, inputs, inlinable } = subject;
    const widget = this.disclosedWidget(subject.widget, inputs);
    const box = ({ name, label }: (typeof offered)[number]) => {
      const value = widget.controls.includes(name);
      const disabled = !value && widget.controls.length >= mostControls;
      return checkField({ label, value, disabled }, (on) => {
        const controls = on ? [...widget.controls, name] : widget.controls.filter((other) => other !== name);
        this.subject = { ...subject, widget: { ...subject.widget, controls } };
      });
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
    const { sample, files, problem = examples.volatilities } = inputs;
    const stated = isCalculator(widget);
    const config: Config = {
      widget,
      theme: this.theme,
      ...(stated ? { problem } : { sample, settings: this.settings }),
    };
    const own = !stated && !sample;
    const inline = own && this.consent.given.data ? inlinable : undefined;
    const src = own && !inline ? files.map(({ name }) => encodeURIComponent(name)).join(" ") : undefined;
    return html`${this.contents(widget, inputs, inlinable !== undefined)} ${snippetBoxes(config, { src, inline })}`;
  }

  private contents(widget: Widget, { files, sample, settings }: Inputs, inlinable: boolean) {
    const form = "The tag holds every name and figure in the form, and no file.";
    if (isCalculator(widget)) return this.consent.render({ holds: form, secrets: [] });
    const secrets = secretsIn(settings, sample);
    if (sample)
      return this.consent.render({ holds: "The tag holds the settings, and names a built-in sample.", secrets });
    const names = files.map(({ name }) => name);
    // A choice may name a series that the settings do not.
    const { choices = {} } = this.subject?.widget ?? {};
    const chosen = Object.keys(choices).flatMap((key) => (disclosedChoices({ [key]: "" }, {}) ? [] : choices[key]));
    const beside = `It holds none of your data. It names ${listed(names)}, and works once you put that beside your page. Whoever can open the page can then download it.`;
    const holds = `The tag holds the settings. ${this.consent.given.data ? "" : beside}`;
    return this.consent.render({ holds, secrets: [...secrets, ...chosen], files: inlinable ? names : [] });
  }
}
