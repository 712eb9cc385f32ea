/** The fragment of a link, as in `#v=1&sample=nyse&settings={…}`. Browsers never send a fragment to a server. */
import { type Config, configKeys, formatConfig, parseConfig } from "./config.ts";
import { oneOf, unknownVersion } from "./values.ts";

/** No key names an address, so a link cannot make the page fetch anything. `data` is the text of a file itself. */
const linkKeys = ["v", ...configKeys, "data", "name"] as const;

/** As opposed to an ordinary anchor. */
export const isLink = (fragment: string) => fragment.includes("=");

export function parseLink(fragment: string): Config {
  if (!isLink(fragment)) return {};
  const fields = new URLSearchParams(fragment.replace(/^#/, ""));
  // A later release adds its own version here, and goes on reading this one.
  const version = fields.get("v") ?? "1";
  if (version !== "1") throw unknownVersion("link", version, "version 1");
  for (const key of fields.keys()) oneOf("a link's key", key, linkKeys);
  const config = parseConfig(Object.fromEntries(fields));
  const names = fields.getAll("name");
  const files = fields.getAll("data").map((data, i) => ({ name: names[i] || `Data ${i + 1}`, data }));
  return files.length > 0 ? { ...config, files } : config;
}

export function formatLink(config: Config): string {
  return `#${new URLSearchParams({ v: "1", ...formatConfig(config) })}`;
}
