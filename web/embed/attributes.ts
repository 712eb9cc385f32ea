/** What the host page says through an element's attributes and children. Only here can an address be named. */

import { checkFileSize } from "../engine/input.ts";
import { decodeText } from "../engine/text.ts";
import type { InputFile } from "../engine/types.ts";
import { type Config, type ConfigText, configKeys, parseConfig } from "./config.ts";
import { ConfigError } from "./values.ts";

export const attributeNames = [...configKeys, "src", "lesson-src"];

function nameIn(url: URL): string {
  const name = /^(https?|file):$/.test(url.protocol) ? url.pathname.split("/").pop() : "";
  try {
    return decodeURIComponent(name || "Data");
  } catch {
    return name || "Data";
  }
}

async function fetchFile(address: string, signal: AbortSignal): Promise<InputFile & { data: Uint8Array }> {
  const response = await fetch(address, { signal }).catch(() => {
    throw new ConfigError(
      `${address} could not be fetched. It must be on the web, and on this page's site or one that allows it (CORS).`,
    );
  });
  if (!response.ok) throw new ConfigError(`${address} could not be fetched: the server answered ${response.status}.`);
  const name = nameIn(new URL(address, document.baseURI));
  checkFileSize(name, Number(response.headers.get("Content-Length")));
  return { name, data: new Uint8Array(await response.arrayBuffer()) };
}

/** The text of a child script, without the indentation of the HTML around it. */
function inlineFile(script: HTMLScriptElement, index: number): InputFile {
  const text = script.text.replace(/^\s*\n/, "").replace(/\n\s*$/, "\n");
  const indent = /^[ \t]*/.exec(text)?.[0] ?? "";
  const lines = text.split("\n");
  const indented = lines.every((line) => line === "" || line.startsWith(indent));
  const data = indented ? lines.map((line) => line.slice(indent.length)).join("\n") : text;
  return { name: script.dataset.name ?? `Data ${index + 1}`, data };
}

export async function readAttributes(element: Element, signal: AbortSignal): Promise<Config> {
  const scripts = (type: string) => [...element.querySelectorAll<HTMLScriptElement>(`:scope > script[type="${type}"]`)];
  const text: ConfigText = Object.fromEntries(configKeys.map((key) => [key, element.getAttribute(key) ?? undefined]));
  const lessonAddress = element.getAttribute("lesson-src");
  if (lessonAddress) text.lesson = decodeText((await fetchFile(lessonAddress, signal)).data);
  text.lesson ??= scripts("application/json")[0]?.text;
  const config = parseConfig(text);

  const addresses = element.getAttribute("src")?.split(/\s+/).filter(Boolean) ?? [];
  const fetched = await Promise.all(addresses.map((address) => fetchFile(address, signal)));
  const files = [...fetched, ...scripts("text/csv").map(inlineFile)];
  return files.length > 0 ? { ...config, files } : config;
}
