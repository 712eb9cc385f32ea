import { html, nothing } from "lit";
import { property, state } from "lit/decorators.js";
import { ref } from "lit/directives/ref.js";
import { closeDialog } from "../page/controls/fields.ts";
import { ConsentForm } from "../page/export/consent.ts";
import { disclosed, secretsIn } from "../page/export/privacy.ts";
import { customElement, Panel } from "../page/panel.ts";
import { type Config, ownData } from "./config.ts";
import { formatLink } from "./link.ts";
import { hostedUrl, linkTarget } from "./site.ts";
import { copyBox, copyStyles, modal, snippetBoxes } from "./snippets.ts";

/** "Share a link" and "Embed this", for the settings on the screen or for the calculator's problem. */
@customElement("varlab-share")
export class Share extends Panel {
  static override styles = copyStyles;

  /** What the element was opened with. Its lesson, panels, locks and theme are passed on. */
  @property({ attribute: false }) config!: Config;
  /** It shares the calculator's problem. */
  @property({ type: Boolean }) stated = false;
  @property({ attribute: false }) wholePage = false;
  @state() private showing?: "link" | "snippet";

  private readonly consent = new ConsentForm(this);

  private get shared(): Config {
    const { lesson, panels, locked, theme } = this.config;
    const { problem, settings, inputs } = this.lab;
    if (this.stated) return { problem, theme, panels: this.showing === "snippet" ? ["calculator"] : undefined };
    const told = disclosed(settings, inputs.sample, this.consent.given);
    return { sample: inputs.sample ?? ownData, lesson, settings: told, panels, locked, theme };
  }

  private open(showing: Share["showing"]): void {
    this.showing = showing;
    this.consent.given = {};
  }

  override render() {
    const singleFile = hostedUrl("varlab.html");
    const download = html`<a href=${singleFile} download="varlab.html">Download VaRlab as one file, to use offline</a>`;
    const look = this.stated ? "quiet" : "";
    return html`<div class="row">
        <button class=${look} @click=${() => this.open("link")}>Share a link</button>
        <button class=${look} @click=${() => this.open("snippet")}>Embed this</button>
        ${this.wholePage && !this.stated && singleFile.includes(":") ? download : nothing}
      </div>
      ${this.showing && this.dialog(this.showing)}`;
  }

  private dialog(what: string) {
    return html`<dialog ${ref(modal)} aria-labelledby="title" @close=${() => (this.showing = undefined)}>
      <div class="stack">
        <h2 id="title">${what === "link" ? "Share a link" : "Embed this"}</h2>
        ${this.contents(what)} ${what === "link" ? this.link() : snippetBoxes(this.shared)}
        <div class="row"><button @click=${closeDialog}>Close</button></div>
      </div>
    </dialog>`;
  }

  private link() {
    const target = linkTarget(this.wholePage);
    const advice =
      "This copy of VaRlab is not on the web. Others can add the part from # onwards to the address of theirs.";
    return html`${copyBox("link", "Link", target + formatLink(this.shared))}
      ${/^https?:/.test(target) ? nothing : html`<p class="hint">${advice}</p>`}`;
  }

  private contents(what: string) {
    const { settings, inputs } = this.lab;
    const form = `The ${what} holds every name and figure in the form, and no file.`;
    if (this.stated) return this.consent.render({ holds: form, secrets: [] });
    const data = inputs.sample
      ? "It opens this built-in sample."
      : "It holds none of your data: its reader opens a file of their own.";
    const lesson = this.config.lesson ? ", and the lesson as you got it" : "";
    const holds = `The ${what} holds the settings${lesson}. ${data}`;
    return this.consent.render({ holds, secrets: secretsIn(settings, inputs.sample) });
  }
}
