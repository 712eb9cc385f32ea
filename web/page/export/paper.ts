import { css } from "lit";

/** The look of the report. It is as wide on a screen as on paper, where fit.ts counts on the tables' type. */
export const paper = css`
  @page {
    margin: 20mm;
    @bottom-center { content: counter(page) " / " counter(pages); font: 9pt Georgia, "Times New Roman", serif; }
  }
  body[data-scheme] {
    max-width: 170mm;
    margin: 0 auto;
    background: var(--surface);
    font: 10.5pt / 1.42 Georgia, "Times New Roman", serif;
    print-color-adjust: exact;
  }
  @media screen { body[data-scheme] { box-sizing: content-box; padding: 32px 16px; } }
  h1 { font-size: 2em; line-height: 1.2; }
  h2 { margin-top: 1.5em; font-size: 1.35em; }
  h3 { font-size: 1.08em; }
  h2, h3, figcaption, .leads { break-after: avoid; }
  p { max-width: none; orphans: 3; widows: 3; }
  :is(header, section, .pane) > * + * { margin-top: 0.55em; }
  section > h3, section > .pane { margin-top: 1.1em; }
  .author { font-size: 1.2em; }
  .comment { white-space: pre-line; }
  .stack.pane { display: block; break-inside: avoid; }
  .pane > :is(p, .headline) { font-size: 1em; }
  .pane > .title h3 { font-size: 1.08em; }
  .figures .amount { font-size: 1.5em; }

  section > figure { margin: 1.5em 0 1em; break-inside: avoid; }
  section > figure.long { break-inside: auto; }
  figure > * + * { margin-top: 5px; }
  figure :is(p, .note) { font-size: 0.85em; }
  figure .note { padding: 3px 8px; }
  figcaption { overflow-wrap: anywhere; }
  img { display: block; width: 100%; }
  tr, .formula, .note, .method, .references p { break-inside: avoid; }
  table, .figures { font-family: Arial, "Liberation Sans", Helvetica, sans-serif; }
  table { border-top: 1px solid var(--ink); border-bottom: 1px solid var(--ink); font-size: 8pt; line-height: 1.3; }
  table :is(th, td) { padding: 2.5pt 4pt; }
  table .numeric + :not(.numeric) { padding-left: 4pt; }
  thead th { color: var(--ink); font-size: 1em; font-weight: 400; }
  tbody th { font-weight: 400; }
  .whole { white-space: nowrap; }
  .broken { min-width: 10em; overflow-wrap: anywhere; }
  table .verdict { padding: 0; background: none; font-weight: 400; }
  .swatch { width: 8px; height: 8px; margin-right: 5px; }
  .formula { padding: 2px 0 4px; font-size: 0.95em; }
  math { margin: 0 auto; }
  .references p { padding-left: 2em; text-indent: -2em; }
  .small { font-size: 0.9em; }
  ul { margin-bottom: 0; padding-left: 1.4em; }
  .terms dt { float: left; margin-right: 0.4em; font-weight: 700; }
  .terms dd { margin: 0 0 0.3em; break-inside: avoid; }
  @media print { .scroll { overflow: visible; } }
`;
