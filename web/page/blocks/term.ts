import { css, html, LitElement } from "lit";
import { property, query, state } from "lit/decorators.js";
import { customElement } from "../panel.ts";

/** The space, in pixels, that the explanation leaves to the edge of the window. */
const margin = 8;

/** A word that explains itself: while a mouse rests on it, or after a click, a tap, Enter or Space. */
@customElement("varlab-term")
export class TermElement extends LitElement {
  static override styles = css`
    .word {
      border-radius: 2px;
      text-decoration: underline dotted color-mix(in srgb, currentColor 55%, transparent) 1px;
      text-underline-offset: 0.22em;
      cursor: help;
    }
    .word:focus-visible { outline: 2px solid var(--accent); outline-offset: 1px; }
    [popover] {
      box-sizing: border-box;
      inset: auto;
      width: max-content;
      max-width: min(320px, 100vw - ${2 * margin}px);
      margin: 0;
      padding: 8px 12px;
      border: 1px solid var(--edge);
      border-radius: 6px;
      background: var(--surface);
      box-shadow: 0 2px 10px rgb(0 0 0 / 0.15);
      color: var(--ink);
      font-size: 14px;
      font-weight: 400;
      letter-spacing: 0;
      line-height: 1.45;
      text-align: left;
      white-space: normal;
    }
  `;

  @property({ attribute: false }) meaning = "";
  @state() private shown?: "hovered" | "pinned";
  @query(".word") private word!: HTMLElement;
  @query("[popover]") private tip!: HTMLElement;

  private watching?: AbortController;
  private resting?: ReturnType<typeof setTimeout>;

  private readonly close = () => {
    clearTimeout(this.resting);
    this.shown = undefined;
  };

  override disconnectedCallback(): void {
    super.disconnectedCallback();
    this.close();
  }

  /** A mouse that is only passing opens nothing. */
  private onEnter({ pointerType }: PointerEvent): void {
    if (pointerType !== "mouse") return;
    this.resting = setTimeout(() => {
      this.shown ??= "hovered";
    }, 250);
  }

  private onLeave(): void {
    if (this.shown !== "pinned") this.close();
  }

  private toggle(event: Event): void {
    event.preventDefault();
    if (this.shown === "pinned") this.close();
    else this.shown = "pinned";
  }

  private onKey(event: KeyboardEvent): void {
    if (event.key === "Enter" || event.key === " ") this.toggle(event);
  }

  override render() {
    // No white space, which would show in the middle of a sentence.
    return html`<span @pointerenter=${this.onEnter} @pointerleave=${this.onLeave}><span class="word" role="button"
      tabindex="0" aria-expanded=${this.shown !== undefined} @click=${this.toggle} @keydown=${this.onKey}
      @blur=${this.close}><slot></slot></span><span aria-live="polite"><span popover="manual"
      role="note">${this.shown && this.meaning}</span></span></span>`;
  }

  protected override updated(): void {
    this.watching?.abort();
    if (!this.isConnected || !(this.shown || this.watching)) return;
    // The oldest browsers that run the page may ignore the argument of togglePopover.
    if (this.tip.matches(":popover-open") !== (this.shown !== undefined)) this.tip.togglePopover();
    this.watching = this.shown && new AbortController();
    if (!this.watching) return;
    this.place();
    const options = { capture: true, signal: this.watching.signal };
    addEventListener("scroll", () => this.place(), options);
    addEventListener("keydown", ({ key }) => key === "Escape" && this.close(), options);
    addEventListener("pointerdown", (event) => event.composedPath().includes(this) || this.close(), options);
  }

  /** Under the word, or over it where there is no room. It touches the word, so that the mouse can move onto it. */
  private place(): void {
    const { left, top, bottom } = this.word.getBoundingClientRect();
    const { offsetWidth: width, offsetHeight: height, style } = this.tip;
    style.left = `${Math.max(margin, Math.min(left, document.documentElement.clientWidth - width - margin))}px`;
    style.top = `${bottom + height + margin > innerHeight ? top - height : bottom}px`;
  }
}
