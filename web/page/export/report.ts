import { css, html, render, type TemplateResult } from "lit";
import { pause } from "../../engine/pause.ts";
import type { Section, Table, Term } from "../../engine/section.ts";
import { version } from "../../engine/version.ts";
import { flattened, renderBlocks } from "../blocks/blocks.ts";
import { plainDrawers } from "../blocks/plain.ts";
import { termsIn } from "../blocks/terms.ts";
import type { Catalogue, Resolved } from "../state/answers.ts";
import type { Inputs } from "../state/inputs.ts";
import { inPeriod } from "../state/period.ts";
import { sampleById } from "../state/sample.ts";
import { count } from "../state/values.ts";
import { content } from "../styles/content.ts";
import { tokens } from "../styles/tokens.ts";
import { settingsInWords } from "./settings-words.ts";

interface ReportParts {
  title: string;
  inputs: Inputs;
  resolved: Resolved;
  sections: Section[];
  glossary: Term[];
  catalogue?: Catalogue;
}

const paper = css`
  body { max-width: 960px; margin: 0 auto; padding: 32px 24px; background: var(--surface); }
  h1 { font-size: 1.9em; letter-spacing: -0.02em; }
  h2 { margin-top: 36px; padding-bottom: 4px; border-bottom: 2px solid var(--ink); font-size: 1.35em; }
  h2, h3, h4 { break-after: avoid; }
  section > * { margin-top: 14px; }
  .aside > * + * { margin-top: 6px; }
  p { max-width: none; }
  .aside { display: block; padding-left: 14px; border-left: 2px solid var(--line); font-size: 0.93em; }
  .headline { font-size: 1.2em; }
  .beside { display: block; }
  .beside > * + * { margin-top: 14px; }
  .terms dt { font-weight: 620; }
  .terms dd { margin: 0 0 6px; }
  img { display: block; width: 100%; }
  pre { white-space: pre-wrap; overflow-wrap: anywhere; font-size: 0.85em; }
  td { overflow-wrap: break-word; }
  img, tr, .formula, .note { break-inside: avoid; }
  @page { margin: 16mm; }
  @media print {
    body[data-scheme] { max-width: none; padding: 0; font-size: 9pt; print-color-adjust: exact; }
    .scroll { overflow: visible; }
    th, td { padding: 3px 5px; }
    th.brief { white-space: normal; }
    .prose { min-width: 10em; }
  }
`;

/** One HTML file with no script and nothing remote. Lit writes every piece of text, so none can become markup. */
export async function reportHtml({
  title,
  inputs,
  resolved,
  sections,
  glossary,
  catalogue,
}: ReportParts): Promise<string> {
  const parts = [markup(heading(title, inputs, resolved))];
  for (const section of sections) {
    parts.push("<section>", markup(sectionHeading(section)));
    for (const block of section.blocks) {
      // Drawing a chart takes a while, so the page gets a turn before each.
      if (flattened([block]).some(({ kind }) => kind === "chart")) await pause();
      parts.push(markup(renderBlocks([block], plainDrawers)));
    }
    parts.push("</section>");
  }
  parts.push(markup(termsSection(sections, glossary)), markup(settingsSection(resolved, catalogue)));
  const name = Object.assign(document.createElement("title"), { textContent: title });
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; img-src data:; style-src 'unsafe-inline'">
${name.outerHTML}
<style>${tokens}${content}${paper}</style>
</head>
<body data-scheme="light"><main>
${parts.join("\n")}
</main></body>
</html>
`;
}

function markup(template: TemplateResult | TemplateResult[]): string {
  const holder = document.createElement("div");
  render(template, holder);
  // Lit leaves comments as markers.
  const walker = document.createTreeWalker(holder, NodeFilter.SHOW_COMMENT);
  const markers: Comment[] = [];
  while (walker.nextNode()) markers.push(walker.currentNode as Comment);
  for (const marker of markers) marker.remove();
  return holder.innerHTML;
}

function heading(title: string, { files, sample }: Inputs, { assets, observations, period, first, last }: Resolved) {
  const credit = sampleById(sample)?.credit;
  return html`<header>
    <h1>${title}</h1>
    <p>${assets.join(", ")}: ${count(observations)} ${period}s${first && ` from ${first} to ${last}`}.</p>
    <p class="hint">Made with VaRlab ${version} from ${files.map(({ name }) => name).join(", ")}.
      ${credit && `Source: ${credit}`}</p>
  </header>`;
}

function sectionHeading({ title, choosers = [] }: Section) {
  const chosen = choosers
    .filter(({ several }) => !several)
    .map(({ label, value, options }) => `${label}: ${options.find((option) => option.value === value)?.label}`);
  return html`<h2>${title}</h2><p class="hint" ?hidden=${chosen.length === 0}>${chosen.join(" · ")}</p>`;
}

function termsSection(sections: Section[], glossary: Term[]) {
  const words = flattened(sections.flatMap(({ blocks }) => blocks)).flatMap((block) => {
    if (block.kind === "figures") return block.figures.flatMap(({ label, details = [] }) => [label, ...details]);
    if (block.kind !== "table") return "text" in block ? block.text : [];
    return [...block.table.columns.map(({ title }) => title), ...block.table.rows.map(([first]) => first.text)];
  });
  const entry = ({ names: [name], text }: Term) =>
    html`<dt>${name[0].toUpperCase() + name.slice(1)}</dt><dd>${text}</dd>`;
  return html`<section><h2>Terms used</h2><dl class="terms">${termsIn(words.join("\n"), glossary).map(entry)}</dl></section>`;
}

function settingsSection({ settings, period }: Resolved, catalogue?: Catalogue) {
  const rows = settingsInWords(settings, catalogue).map(([label, text]) => [
    { text: inPeriod(label, period) },
    { text },
  ]);
  const table: Table = { id: "settings", title: "As run", columns: [{ title: "Setting" }, { title: "Value" }], rows };
  return html`<section>
    <h2>Settings</h2>
    ${plainDrawers.table(table)}
    <p>To repeat this run, save the text below as a .json file and load it into VaRlab with the same data.</p>
    <pre>${JSON.stringify(settings)}</pre>
  </section>`;
}
