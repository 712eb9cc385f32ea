/** What a report carries out of sight, so that it can be dropped on the page. docs/handing-in.md describes it. */
import { decodeText } from "../../engine/text.ts";
import type { Settings } from "../../engine/types.ts";
import { isObject } from "../state/values.ts";
import { type Draft, parseDraft } from "./draft.ts";

export interface Attachment {
  /** Those of the first table or chart. */
  settings: Settings;
  view: object;
  draft: Draft;
}

const name = "varlab-report";

/** A later release raises it, and goes on reading this one. */
const version = 1;

export const picturePrefix = "data:image/svg+xml,";

/** The pictures are in the report already, in the same order, and are not carried twice. */
export function attachmentTag({ draft, ...rest }: Attachment): string {
  const items = draft.items?.map((item) => ({ ...item, picture: item.picture && { ...item.picture, svg: "" } }));
  const json = JSON.stringify({ version, ...rest, draft: { ...draft, items } });
  return `<meta name="${name}" content='${json.replace(/[&'<>]/g, (sign) => `&#${sign.charCodeAt(0)};`)}'>`;
}

/** Any other web page is data. */
export async function isReport(file: File): Promise<boolean> {
  const start = await file.slice(0, 2000).text().catch(String);
  return start.includes(`<meta name="${name}"`);
}

export async function readReport(file: File): Promise<Attachment> {
  const text = decodeText(new Uint8Array(await file.arrayBuffer()));
  // What a template holds is inert: it loads nothing and runs nothing.
  const holder = document.createElement("template");
  holder.innerHTML = text.replace(/<style>.*?<\/style>/s, "");
  const damaged = new Error("It is damaged: it was cut short, or changed after it was saved.");
  const saved = parsed(holder.content.querySelector(`meta[name="${name}"]`)?.getAttribute("content"));
  if (!isObject(saved)) throw damaged;
  if (typeof saved.version === "number" && saved.version > version) {
    throw new Error(`It is of version ${saved.version}, and this VaRlab reads version ${version}. Get a newer one.`);
  }
  const { settings, view } = saved;
  if (saved.version !== version || !isObject(settings) || !isObject(view)) throw damaged;
  const draft = parseDraft(saved.draft);
  const images = [...holder.content.querySelectorAll("figure > img")];
  for (const picture of draft.items?.flatMap(({ picture }) => picture ?? []) ?? []) {
    const source = images.shift()?.getAttribute("src");
    if (!source?.startsWith(picturePrefix)) throw damaged;
    picture.svg = decodeURIComponent(source.slice(picturePrefix.length));
  }
  return { settings, view, draft };
}

function parsed(json?: string | null): unknown {
  try {
    return JSON.parse(json ?? "");
  } catch {
    return undefined;
  }
}
