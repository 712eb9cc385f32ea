import { css, html, nothing } from "lit";
import type { InputFile } from "../../engine/scheduler/engine.ts";
import { samples } from "../../samples/index.ts";
import { customElement, Panel } from "../panel.ts";
import { openData, openFiles, openSample, openText } from "../state/opening/intake.ts";
import { count } from "../state/values.ts";
import { closeDialog, fileButton, selectField, singleClick } from "./fields.ts";

const listedFiles = 6;

/** Where the data comes from: a sample, the user's files or pasted cells. */
@customElement("varlab-source")
export class Source extends Panel {
  static override styles = css`
    .stack { gap: 8px; }
    .ways button { flex: 1; }
    ul { font-size: 0.93em; }
    li { display: flex; gap: 4px; align-items: center; justify-content: space-between; }
    li button { flex: none; }
  `;

  /** The dialog holds no form, since a sandboxed frame would not submit one. */
  private usePasted(event: Event): void {
    const box = this.find<HTMLTextAreaElement>("textarea");
    if (!box?.reportValidity()) return;
    closeDialog(event);
    void openText(this.lab, box.value);
  }

  override render() {
    const { lab } = this;
    const locked = lab.isLocked("data");
    const options = samples.map(({ id, title }): [string, string] => [id, title]);
    const source = { label: "Data", value: lab.inputs.sample ?? "", disabled: locked };
    const own = !lab.inputs.sample;
    if (own) options.unshift(["", lab.inputs.files.length > 1 ? "Your files" : "Your file"]);
    return html`<div class="stack">
      ${selectField(source, options, (id) => openSample(lab, id))}
      ${own ? this.fileList(locked) : nothing}
      ${this.extent()}
      ${locked ? nothing : this.waysIn(own)}
    </div>`;
  }

  private extent() {
    const { resolved } = this.lab;
    if (!resolved) return nothing;
    const series = resolved.assets.length > 1 ? ` of ${count(resolved.assets.length)} series` : "";
    const { first, last } = resolved;
    const span = first ? html`<span class="brief">${first} to ${last}</span>` : "without dates";
    return html`<p class="hint">${count(resolved.observations)} ${resolved.period}s${series}, ${span}</p>`;
  }

  private fileList(locked: boolean) {
    const { files } = this.lab.inputs;
    const fixed = locked || files.length === 1;
    const without = (file: InputFile) => files.filter((other) => other !== file);
    const remove = (file: InputFile) => html`<button class="quiet" aria-label="Remove ${file.name}"
      @click=${singleClick(() => openData(this.lab, without(file)))}>✕</button>`;
    return html`<ul class="plain">
      ${files.slice(0, listedFiles).map((file) => html`<li>${file.name}${fixed ? nothing : remove(file)}</li>`)}
      ${files.length > listedFiles ? html`<li class="hint">and ${files.length - listedFiles} more</li>` : nothing}
    </ul>`;
  }

  private waysIn(own: boolean) {
    const { lab } = this;
    const add = (files: File[]) => openFiles(lab, files, { add: true });
    return html`<div class="row ways">
        ${fileButton({ label: "Open files", look: "primary" }, (files) => openFiles(lab, files))}
        <button @click=${() => this.find<HTMLDialogElement>("dialog")?.showModal()}>Paste cells</button>
      </div>
      <p class="hint">
        Or drop CSV, Excel or ODS files here: prices, returns or P&L, and a list of your holdings.
        ${own ? fileButton({ label: "Add another file", look: "quiet" }, add) : nothing}
      </p>
      <dialog aria-labelledby="paste-title">
        <div class="stack">
          <h2 id="paste-title">Paste cells</h2>
          <label class="field">
            <span>Cells copied from a spreadsheet, with their headings if they have any</span>
            <textarea rows="10" wrap="off" required autocomplete="off" spellcheck="false"></textarea>
          </label>
          <div class="row">
            <button class="primary" @click=${this.usePasted}>Use these cells</button>
            <button @click=${closeDialog}>Cancel</button>
          </div>
        </div>
      </dialog>`;
  }
}
