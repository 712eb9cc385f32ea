import { type Config, formatConfig } from "./config.ts";
import { formatLink } from "./link.ts";

/** For an attribute in single quotes, which keep JSON legible. */
const escaped = (text: string) => text.replace(/[&'<>]/g, (character) => `&#${character.charCodeAt(0)};`);

export function elementSnippet(scriptUrl: string, config: Config): string {
  const attributes = Object.entries(formatConfig(config)).map(([key, value]) => ` ${key}='${escaped(value)}'`);
  return `<script src='${escaped(scriptUrl)}'></script>\n<var-lab${attributes.join("")}></var-lab>`;
}

export function iframeSnippet(pageUrl: string, config: Config): string {
  const src = escaped(pageUrl) + formatLink(config).replaceAll("&", "&amp;");
  return `<iframe src='${src}' title='VaRlab' sandbox='allow-scripts allow-downloads' width='100%' height='900' style='border:0'></iframe>`;
}
