import { html, LitElement, nothing } from "lit";
import { property, query, state } from "lit/decorators.js";
import { customElement } from "../panel.ts";
import { base } from "../styles/base.ts";
import { copyFrom } from "./copy.ts";

export interface Offer {
  name: string;
  type: string;
  /** Text, a picture or a zip file. */
  data: string | Blob;
}

/** Hands a file to the user: as a download, and in a frame, which may block downloads silently, also to copy. */
export function offerFile(near: Element, offer: Offer): void {
  download(offer);
  // A zip file cannot be copied.
  if (window.self === window.top || offer.type === "application/zip") return;
  const root = near.shadowRoot ?? near.parentNode;
  const styled = root?.querySelector(":scope > [data-scheme]") ?? root;
  styled?.append(Object.assign(new CopyDialog(), { offer }));
}

function download({ name, type, data }: Offer): void {
  const link = document.createElement("a");
  // Excel reads a CSV as UTF-8 only if it starts with a byte order mark.
  const mark = type === "text/csv" && typeof data === "string" && /[^\0-\x7f]/u.test(data) ? "\ufeff" : "";
  link.href = URL.createObjectURL(new Blob([mark, data], { type }));
  link.download = name;
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}

@customElement("varlab-copy")
export class CopyDialog extends LitElement {
  static override styles = base;

  @property({ attribute: false }) offer!: Offer;
  @state() private outcome?: string;
  @state() private picture?: string;
  @query("dialog") private dialog?: HTMLDialogElement;

  override firstUpdated(): void {
    this.dialog?.showModal();
    const { data } = this.offer;
    if (typeof data === "string") return;
    const reader = new FileReader();
    reader.onload = () => (this.picture = String(reader.result));
    reader.readAsDataURL(data);
  }

  private async copy(): Promise<void> {
    const { data, type } = this.offer;
    try {
      if (typeof data === "string") await navigator.clipboard.writeText(data);
      else await navigator.clipboard.write([new ClipboardItem({ [type]: data })]);
      this.outcome = "Copied.";
    } catch {
      // A frame without the clipboard permission may still copy what is selected.
      const box = this.renderRoot.querySelector("textarea");
      this.outcome = box ? copyFrom(box) : "Right-click or hold the picture to copy or save it.";
    }
  }

  override render() {
    const { name, data } = this.offer;
    const text = html`<textarea readonly rows="8" wrap="off" aria-label="Contents" .value=${data}></textarea>`;
    return html`<dialog aria-labelledby="title" @close=${() => this.remove()}>
      <div class="stack">
        <h2 id="title">${name}</h2>
        <p>The page around this calculator may block downloads. If nothing was saved, copy the file from here.</p>
        ${typeof data === "string" ? text : nothing}
        ${this.picture ? html`<img src=${this.picture} alt=${name} width="280" />` : nothing}
        <div class="row">
          <button class="primary" autofocus @click=${this.copy}>Copy</button>
          <button @click=${() => this.dialog?.close()}>Close</button>
          <span role="status" class="hint">${this.outcome}</span>
        </div>
      </div>
    </dialog>`;
  }
}
