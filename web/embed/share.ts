import { html, LitElement, nothing } from "lit";
import { property, query, state } from "lit/decorators.js";
import type { Settings } from "../engine/types.ts";
import { ConsentForm } from "../page/export/consent.ts";
import { disclosed, secretsIn } from "../page/export/privacy.ts";
import { customElement } from "../page/panel.ts";
import { base } from "../page/styles/base.ts";
import { type Config, ownData } from "./config.ts";
import { formatLink } from "./link.ts";
import { hostedUrl, linkTarget } from "./site.ts";
import { copyBox, copyStyles, snippetBoxes } from "./snippets.ts";

/** "Share a link" and "Embed this", for the settings on the screen or for the calculator's problem. */
@customElement("varlab-share")
export class Share extends LitElement {
  static override styles = [base, copyStyles];

  @property({ attribute: false }) config!: Config;
  /** Gives the settings with the holdings that were read from a list. Those of `config` lack them. */
  @property({ attribute: false }) settingsNow?: () => Settings | undefined;
  @property({ attribute: false }) wholePage = false;
  @state() private showing?: "link" | "embed";
  @query("dialog") private dialog?: HTMLDialogElement;

  private readonly consent = new ConsentForm(this);

  private get sample(): string | undefined {
    return this.config.sample === ownData ? undefined : this.config.sample;
  }

  private get settings(): Settings {
    return this.settingsNow?.() ?? this.config.settings ?? {};
  }

  private get shared(): Config {
    const { config, sample } = this;
    if (config.problem) return this.showing === "embed" ? { ...config, panels: ["calculator"] } : config;
    return { ...config, settings: disclosed(this.settings, sample, this.consent.given) };
  }

  private async open(showing: "link" | "embed"): Promise<void> {
    this.showing = showing;
    this.consent.given = {};
    this.requestUpdate();
    await this.updateComplete;
    this.dialog?.showModal();
  }

  override render() {
    const singleFile = hostedUrl("varlab.html");
    const download = html`<a href=${singleFile} download="varlab.html">Download VaRlab as one file, to use offline</a>`;
    const look = this.config.problem ? "quiet" : "";
    return html`<div class="row">
        <button class=${look} @click=${() => this.open("link")}>Share a link</button>
        <button class=${look} @click=${() => this.open("embed")}>Embed this</button>
        ${this.wholePage && !this.config.problem && singleFile.includes(":") ? download : nothing}
      </div>
      <dialog aria-labelledby="title">
        <div class="stack">
          ${this.showing === "link" ? this.renderLink() : nothing}
          ${this.showing === "embed" ? this.renderEmbed() : nothing}
          <div class="row"><button @click=${() => this.dialog?.close()}>Close</button></div>
        </div>
      </dialog>`;
  }

  private renderLink() {
    const target = linkTarget(this.wholePage);
    const advice =
      "This copy of VaRlab is not on the web. Others can add the part from # onwards to the address of theirs.";
    return html`<h2 id="title">Share a link</h2>
      ${this.renderPrivacy("link")} ${copyBox("link", "Link", target + formatLink(this.shared))}
      ${/^https?:/.test(target) ? nothing : html`<p class="hint">${advice}</p>`}`;
  }

  private renderEmbed() {
    return html`<h2 id="title">Embed this</h2>${this.renderPrivacy("snippet")} ${snippetBoxes(this.shared)}`;
  }

  private renderPrivacy(what: string) {
    const { problem, lesson } = this.config;
    const form = `The ${what} holds every name and figure in the form, and no file.`;
    if (problem) return this.consent.render({ holds: form, secrets: [] });
    const data = this.sample
      ? "It opens this built-in sample."
      : "It holds none of your data: its reader opens a file of their own.";
    const holds = `The ${what} holds the settings${lesson ? ", and the lesson as you got it" : ""}. ${data}`;
    return this.consent.render({ holds, secrets: secretsIn(this.settings, this.sample) });
  }
}
