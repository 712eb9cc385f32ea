import type { InputFile } from "../engine/types.ts";
import { escaped } from "../page/state/values.ts";
import { type Config, formatConfig } from "./config.ts";
import { formatLink } from "./link.ts";

/** A file that is to travel inside a snippet. */
export type TextFile = InputFile & { data: string };

/** Data is written only if it is passed: the addresses of files in `src`, or their text in `inline`. */
export function elementSnippet(
  scriptUrl: string,
  config: Config,
  { src, inline = [] }: { src?: string; inline?: TextFile[] } = {},
): string {
  const text = { ...formatConfig(config), ...(src && { src }) };
  const attributes = Object.entries(text).map(([key, value]) => ` ${key}='${escaped(value)}'`);
  const children = inline.map(
    ({ name, data }) => `<script type='text/csv' data-name='${escaped(name)}'>\n${data}</script>`,
  );
  return `<script src='${escaped(scriptUrl)}'></script>\n<var-lab${attributes.join("")}>${children.join("")}</var-lab>`;
}

export function iframeSnippet(pageUrl: string, config: Config, inline: TextFile[] = []): string {
  const files = inline.map(({ name, data }) => `&${new URLSearchParams({ name, data })}`);
  const src = escaped(pageUrl) + (formatLink(config) + files.join("")).replaceAll("&", "&amp;");
  const height = config.widget ? 520 : 900;
  return `<iframe src='${src}' title='VaRlab' sandbox='allow-scripts allow-downloads allow-modals' width='100%' height='${height}' style='border:0'></iframe>`;
}
