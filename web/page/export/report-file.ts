import { compact, escaped, isObject } from "../state/values.ts";
import { parseView } from "../state/viewpoint.ts";
import { type Draft, type Item, parseDraft, type Source } from "./draft.ts";
import { type Consent, disclosed, disclosedChoices, secretsIn } from "./privacy.ts";
import { checkVersion, damaged, objectIn, textOf } from "./saved-file.ts";

/** What a report's settings come from. */
export type Origin = Pick<Source, "settings" | "sample" | "view" | "withheld">;

/** The origin is that of the first table or chart. A report of the calculator's answers alone has none. */
export type Attachment = Partial<Origin> & { draft: Draft };

const name = "varlab-report";

/** A later release raises it, and goes on reading this one. */
const version = 1;

export const picturePrefix = "data:image/svg+xml,";

/** The origins of the picked tables and charts. If none is picked, the origin of the short report. */
export const originsOf = ({ items = [] }: Draft, present: Origin): Origin[] =>
  items.length > 0 ? items.flatMap(({ source }) => source ?? []) : [present];

function disclosedOrigin({ settings, sample, view, withheld }: Origin, consent: Consent): Origin {
  const { tab, pages, choices, ownChoices } = parseView({ ...view });
  const own = Object.entries(ownChoices).map(([name, chosen]) => [name, disclosedChoices(chosen, consent)]);
  return compact({
    settings: disclosed(settings, sample, consent),
    view: { tab, pages, choices, ownChoices: Object.fromEntries(own) },
    withheld: withheld || (!consent.holdings && secretsIn(settings, sample).length > 0) || undefined,
  });
}

/**
 * A table keeps the text of its figures, and not the unrounded ones behind it. The pictures are in the report
 * already, in the same order, and are not carried twice.
 */
function disclosedItem({ table, picture, source, ...item }: Item, consent: Consent): Item {
  return {
    ...item,
    table: table && { ...table, rows: table.rows.map((row) => row.map(({ value: _value, ...cell }) => cell)) },
    picture: picture && { ...picture, svg: "" },
    source: source && { ...source, ...disclosedOrigin(source, consent) },
  };
}

export function attachmentOf(draft: Draft, present: Origin, consent: Consent): Attachment {
  const [first] = originsOf(draft, present);
  const items = draft.items?.map((item) => disclosedItem(item, consent));
  return { ...(first && disclosedOrigin(first, consent)), draft: { ...draft, items } };
}

export function attachmentTag(attachment: Attachment): string {
  return `<meta name="${name}" content='${escaped(JSON.stringify({ version, ...attachment }))}'>`;
}

/** A web page without the tag is not a report, and is opened as data. */
export async function isReport(file: File): Promise<boolean> {
  const start = await file.slice(0, 2000).text().catch(String);
  return start.includes(`<meta name="${name}"`);
}

export async function readReport(file: File): Promise<Attachment> {
  const text = await textOf(file);
  // What a template holds is inert: it loads nothing and runs nothing.
  const holder = document.createElement("template");
  holder.innerHTML = text.replace(/<style>.*?<\/style>/s, "");
  const saved = objectIn(holder.content.querySelector(`meta[name="${name}"]`)?.getAttribute("content") ?? "");
  if (!saved) throw damaged();
  checkVersion(saved.version, version);
  const { settings, view = {}, withheld } = saved;
  if (!(settings === undefined || isObject(settings)) || !isObject(view)) throw damaged();
  const draft = parseDraft(saved.draft);
  const images = [...holder.content.querySelectorAll("figure > img")];
  for (const picture of draft.items?.flatMap(({ picture }) => picture ?? []) ?? []) {
    const source = images.shift()?.getAttribute("src");
    if (!source?.startsWith(picturePrefix)) throw damaged();
    picture.svg = decodeURIComponent(source.slice(picturePrefix.length));
  }
  return { settings, view, withheld: withheld === true, draft };
}
