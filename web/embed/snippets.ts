import { css, html, nothing } from "lit";
import { keyed } from "lit/directives/keyed.js";
import { createRef, ref } from "lit/directives/ref.js";
import type { InputFile } from "../engine/types.ts";
import { copyFrom } from "../page/export/copy.ts";
import { escaped } from "../page/state/values.ts";
import { type Config, formatConfig } from "./config.ts";
import { formatLink } from "./link.ts";
import { hostedUrl } from "./site.ts";

/** A file that is to travel inside a snippet. */
export type TextFile = InputFile & { data: string };

/** Data is written only if it is passed: the addresses of files in `src`, or their text in `inline`. */
type Data = { src?: string; inline?: TextFile[] };

/** For a dialog that is open for as long as it is drawn. Lit makes it before putting it on the page, hence the wait. */
export const modal = (dialog?: Element) => queueMicrotask(() => (dialog as HTMLDialogElement)?.showModal());

export const copyStyles = css`.copy { gap: 8px; } .copy textarea { word-break: break-all; }`;

/** A link or a snippet, with the button that copies it. "Copied" goes when the text changes. */
export function copyBox(what: string, label: string, text: string) {
  const [box, outcome] = [createRef<HTMLTextAreaElement>(), createRef<HTMLElement>()];
  const copy = () => box.value && outcome.value?.replaceChildren(copyFrom(box.value));
  return html`<div class="stack copy">
    <label class="field">
      <span>${label}</span><textarea ${ref(box)} id=${what} readonly rows="4" .value=${text}></textarea>
    </label>
    <div class="row">
      <button class="primary" @click=${copy}>Copy the ${what}</button>
      ${keyed(text, html`<span ${ref(outcome)} role="status" class="hint"></span>`)}
    </div>
  </div>`;
}

/** The snippets that embed a calculator, each ready to copy. A frame cannot name an address, so `src` rules it out. */
export function snippetBoxes(config: Config, data: Data = {}) {
  const script = hostedUrl("varlab.js");
  const frame = () => iframeSnippet(hostedUrl("varlab.html"), config, data.inline);
  return html`${copyBox("element", "For a page that allows scripts", elementSnippet(script, config, data))}
    ${data.src ? nothing : copyBox("iframe", "For a course system that strips scripts", frame())}
    ${script.includes(":") ? nothing : html`<p class="hint">Put varlab.js, or varlab.html, beside your page.</p>`}`;
}

function elementSnippet(scriptUrl: string, config: Config, { src, inline = [] }: Data): string {
  const text = { ...formatConfig(config), ...(src && { src }) };
  const attributes = Object.entries(text).map(([key, value]) => ` ${key}='${escaped(value)}'`);
  const children = inline.map(
    ({ name, data }) => `<script type='text/csv' data-name='${escaped(name)}'>\n${data}</script>`,
  );
  return `<script src='${escaped(scriptUrl)}'></script>\n<var-lab${attributes.join("")}>${children.join("")}</var-lab>`;
}

function iframeSnippet(pageUrl: string, config: Config, inline: TextFile[] = []): string {
  const files = inline.map(({ name, data }) => `&${new URLSearchParams({ name, data })}`);
  const src = escaped(pageUrl) + (formatLink(config) + files.join("")).replaceAll("&", "&amp;");
  const height = config.widget ? 520 : 900;
  return `<iframe src='${src}' title='VaRlab' sandbox='allow-scripts allow-downloads allow-modals' width='100%' height='${height}' style='border:0'></iframe>`;
}
