import { html, nothing } from "lit";
import type { InputFile } from "../engine/types.ts";
import { escaped } from "../page/state/values.ts";
import { type Config, formatConfig } from "./config.ts";
import { copyBox } from "./copy-box.ts";
import { formatLink } from "./link.ts";
import { hostedUrl } from "./site.ts";

/** A file that is to travel inside a snippet. */
export type TextFile = InputFile & { data: string };

/** Data is written only if it is passed: the addresses of files in `src`, or their text in `inline`. */
type Data = { src?: string; inline?: TextFile[] };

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
