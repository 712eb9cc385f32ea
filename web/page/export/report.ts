import { html, nothing, render } from "lit";
import type { Block, Table, Term } from "../../engine/types.ts";
import { version } from "../../engine/version.ts";
import { renderBlocks } from "../blocks/blocks.ts";
import { headAndBody } from "../blocks/cells.ts";
import { noteMarkup } from "../blocks/note.ts";
import { plainDrawers } from "../blocks/plain.ts";
import { termsIn } from "../blocks/terms.ts";
import { capitalised, escaped, listed } from "../state/values.ts";
import { content } from "../styles/content.ts";
import { tokens } from "../styles/tokens.ts";
import { type Item, numbersOf } from "./draft.ts";
import { fitted, wrapOnPaper } from "./fit.ts";
import { methodsSections } from "./methods.ts";
import { paper } from "./paper.ts";
import { type Attachment, attachmentTag, picturePrefix } from "./report-file.ts";

export const usualTitle = "Value at Risk and Expected Shortfall";

/** A page holds about 43 rows. A longer table than this starts where it stands, or it could leave much of a page blank. */
const mostRowsKeptWhole = 10;

/** Lit leaves comments around each value. Text cannot match, since its "<" is escaped. */
const litMarkers = /<!--[\w?$]*-->/g;

/**
 * One HTML file with no script and nothing remote. Lit writes every piece of text, so none can become markup.
 * `findings` are what the short report says in words.
 */
export function reportHtml(attachment: Attachment, items: Item[], findings: Block[] = []): string {
  const { title = usualTitle, author, introduction, explanations } = attachment.draft;
  const body = html`<header>
      <h1>${title}</h1>
      ${author ? html`<p class="author">${author}</p>` : nothing}
      <p class="hint">${provenance(items)}</p>
    </header>
    ${introduction ? html`<section><h2>Introduction</h2>${comment(introduction)}</section>` : nothing}
    ${findings.length > 0 ? html`<section><h2>Summary</h2>${renderBlocks(findings, plainDrawers)}</section>` : nothing}
    <section><h2>Results</h2>${items.map(exhibit)}</section>
    ${methodsSections(items, explanations)}
    ${termsSection(items)}`;
  const holder = document.createElement("div");
  render(body, holder);
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
${attachmentTag(attachment)}
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; img-src data:; style-src 'unsafe-inline'">
<title>${escaped(title)}</title>
<style>${tokens}${content}${paper}</style>
</head>
<body data-scheme="light"><main>
${holder.innerHTML.replace(litMarkers, "")}
</main></body>
</html>
`;
}

function provenance(items: Item[]): string {
  const files = [...new Set(items.flatMap(({ source }) => source?.files ?? []))];
  const credits = [...new Set(items.flatMap(({ source }) => source?.credit ?? []))];
  const made = `Made with VaRlab ${version}${files.length > 0 ? ` from ${listed(files)}` : ""}.`;
  return [made, ...credits.map((credit) => `Source: ${credit}`)].join(" ");
}

const comment = (text = "") =>
  text.split(/\n\s*\n/).map((part) => (part ? html`<p class="comment">${part}</p>` : nothing));

function exhibit(item: Item, index: number, items: Item[]) {
  const { caption, context, table, picture, remarks } = item;
  const number = numbersOf(items)[index];
  const title = (more = "") => html`<figcaption><strong>${number}${more}.</strong> ${caption}</figcaption>`;
  const foot = html`${context ? html`<p class="hint">${context}</p>` : nothing}
    ${warnings(index, items)}${remarks.map((text) => html`<p class="hint">${text}</p>`)}`;
  const parts = table ? fitted(table) : [];
  const figure = (part: Table, i: number) =>
    html`<figure class=${part.rows.length > mostRowsKeptWhole ? "long" : nothing}>
      ${title(i > 0 ? ", continued" : "")}
      <div class="scroll" tabindex="0" role="group" aria-label="${number}, part ${i + 1}">
        <table data-id=${part.id}>${headAndBody(part, wrapOnPaper)}</table>
      </div>
      ${i === parts.length - 1 ? foot : nothing}
    </figure>`;
  const image =
    picture && html`<img src=${picturePrefix + encodeURIComponent(picture.svg)} alt=${picture.description} />`;
  return html`${parts.map(figure)}${image && html`<figure>${title()}${image}${foot}</figure>`}${comment(item.comment)}`;
}

/** A warning stands in full under the first item that it is about, and the later ones point to it. */
function warnings(index: number, items: Item[]) {
  const own = items[index].warnings;
  // An earlier item can be pointed to only if all of its warnings hold here too.
  const earlier = items.findIndex(
    ({ warnings }) => warnings.length > 0 && warnings.every((text) => own.includes(text)),
  );
  const told = earlier >= 0 && earlier < index ? items[earlier].warnings : [];
  const [noun, verb] = told.length > 1 ? ["warnings", "hold"] : ["warning", "holds"];
  const pointer = `The ${noun} under ${numbersOf(items)[earlier]} also ${verb} here.`;
  const texts = [...(told.length > 0 ? [pointer] : []), ...own.filter((text) => !told.includes(text))];
  return texts.map((text) => noteMarkup({ text, tone: "warn" }));
}

/** The terms in the captions and headings. */
function termsSection(items: Item[]) {
  const words = items.flatMap(({ caption, table }) => [caption, ...(table?.columns.map(({ title }) => title) ?? [])]);
  const terms = termsIn(words.join("\n"));
  const entry = ({ names: [name], text }: Term) => html`<dt>${capitalised(name)}</dt><dd>${text}</dd>`;
  if (terms.length === 0) return nothing;
  return html`<section class="small"><h2>Terms used</h2><dl class="terms">${terms.map(entry)}</dl></section>`;
}
