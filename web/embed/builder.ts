import { css, html } from "lit";
import { property, state } from "lit/decorators.js";
import { guard } from "lit/directives/guard.js";
import { ref } from "lit/directives/ref.js";
import { decodeText } from "../engine/text.ts";
import type { InputFile } from "../engine/types.ts";
import { checkField, closeDialog } from "../page/controls/fields.ts";
import { ConsentForm } from "../page/export/consent.ts";
import { disclosed, disclosedChoices, secretsIn } from "../page/export/privacy.ts";
import type { Theme } from "../page/names.ts";
import { customElement, Panel } from "../page/panel.ts";
import { Lab } from "../page/state/lab.ts";
import { listed } from "../page/state/values.ts";
import { type Embedding, isCalculator, mostControls } from "../page/widget/spec.ts";
import type { Config } from "./config.ts";
import { copyStyles, modal, snippetBoxes, type TextFile } from "./snippets.ts";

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
export class Builder extends Panel {
  static override styles = css`
    ${copyStyles}
    dialog { width: min(1120px, 100vw - 16px); max-width: none; padding: clamp(10px, 3vw, 20px); }
    .halves { display: flex; flex-wrap: wrap; gap: 14px 24px; }
    .halves > :first-child { flex: 3 1 440px; min-width: 0; }
    .halves > :last-child { flex: 2 1 300px; min-width: 0; }
    .fields { gap: 0 12px; }
    section.stack { gap: 4px; }
  `;

  @property({ attribute: false }) embedding!: Embedding;
  @property({ attribute: false }) theme?: Theme;
  @state() private controls: string[] = [];

  private readonly consent = new ConsentForm(this);

  /** The widget and what it runs on, without what the user has not agreed to share. */
  private get shared(): Config {
    const { lab, theme, controls, consent } = this;
    const { sample } = lab.inputs;
    const widget = { ...this.embedding.widget, controls };
    if (!sample) widget.choices = disclosedChoices(widget.choices, consent.given) ?? {};
    if (isCalculator(widget)) return { widget, theme, problem: lab.problem };
    return { widget, theme, sample, settings: disclosed(lab.settings, sample, consent.given) };
  }

  override render() {
    const { embedding, controls, shared } = this;
    const box = ({ name, label }: Embedding["offered"][number]) => {
      const value = controls.includes(name);
      return checkField({ label, value, disabled: !value && controls.length >= mostControls }, (on) => {
        this.controls = on ? [...controls, name] : controls.filter((other) => other !== name);
      });
    };
    return html`<dialog ${ref(modal)} aria-labelledby="title" @close=${() => this.dispatchEvent(new Event("closed"))}>
      <div class="stack">
        <div class="row ends">
          <h2 id="title">Embed “${embedding.title}”</h2><button @click=${closeDialog}>Close</button>
        </div>
        <fieldset>
          <legend class="label">Give the reader up to ${mostControls} controls</legend>
          <div class="fields">${embedding.offered.map(box)}</div>
        </fieldset>
        <div class="halves">
          <section class="stack" aria-label="Preview">
            <span class="label">Preview. What you move here is not kept.</span>
            ${guard([JSON.stringify(shared)], () => this.preview(shared))}
          </section>
          <div class="stack">${this.snippets()}</div>
        </div>
      </div>
    </dialog>`;
  }

  /** A new element with a lab of its own, so that it starts as the widget will. */
  private preview({ widget, theme = "auto", settings = {} }: Config) {
    const lab = new Lab();
    lab.load({ ...this.lab.inputsToShare, settings });
    return Object.assign(document.createElement("varlab-app"), { lab, widget, theme });
  }

  private snippets() {
    const { files, sample, settings } = this.lab.inputsToShare;
    const { widget } = this.embedding;
    if (sample || isCalculator(widget)) {
      const contents = isCalculator(widget)
        ? { holds: "The tag holds every name and figure in the form, and no file.", secrets: [] }
        : { holds: "The tag holds the settings, and names a built-in sample.", secrets: secretsIn(settings, sample) };
      return html`${this.consent.render(contents)} ${snippetBoxes(this.shared)}`;
    }
    const names = files.map(({ name }) => name);
    const inlinable = asText(files);
    // A choice may name a series that the settings do not.
    const chosen = Object.entries(widget.choices).filter(([key]) => !disclosedChoices({ [key]: "" }, {}));
    const secrets = [...secretsIn(settings, sample), ...chosen.map(([, value]) => value)];
    const beside = `It holds none of your data. It names ${listed(names)}, and works once you put that beside your page.
      Whoever can open the page can then download it.`;
    const holds = `The tag holds the settings. ${this.consent.given.data ? "" : beside}`;
    const form = this.consent.render({ holds, secrets, files: inlinable ? names : [] });
    const inline = this.consent.given.data ? inlinable : undefined;
    const src = inline ? undefined : names.map(encodeURIComponent).join(" ");
    return html`${form} ${snippetBoxes(this.shared, { src, inline })}`;
  }
}
