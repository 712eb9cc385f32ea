import { css, unsafeCSS } from "lit";
import { modelColours } from "./tokens.ts";

const swatches = Array.from(
  { length: modelColours },
  (_, i) => `.swatch[data-model="${i}"] { background: var(--model-${i}); }`,
);

/** Text, notes and tables: what the page and the printable report share. Sizes avoid rem, which a host page sets. */
export const content = css`
  *, *::before, *::after { box-sizing: border-box; }
  [hidden] { display: none !important; }
  h1, h2, h3, h4, p, figure { margin: 0; }
  h1, h2, h3, h4, p, li, summary, legend { overflow-wrap: anywhere; }
  h2 { font-size: 1.2em; font-weight: 620; letter-spacing: -0.01em; }
  h3, h4 { font-size: 1em; font-weight: 620; }
  p { max-width: 80ch; }
  a { color: var(--accent); }

  .stack { display: grid; grid-template-columns: minmax(0, 1fr); gap: 12px; align-content: start; }
  .stack.wide { gap: 20px; }
  .headline {
    max-width: 62ch;
    font-size: clamp(1.15em, 2.2cqi, 1.5em);
    font-weight: 560;
    line-height: 1.32;
    letter-spacing: -0.015em;
  }
  .heading { padding-top: 16px; border-top: 1px solid var(--line); font-size: 1.17em; letter-spacing: -0.01em; }
  .hint { color: var(--muted); font-size: 0.87em; font-weight: 400; }

  .beside { display: grid; grid-template-columns: repeat(auto-fit, minmax(min(360px, 100%), 1fr)); gap: 16px 32px; }
  @container (min-width: 1180px) { .beside:has(.figures) { grid-template-columns: minmax(0, 11fr) minmax(0, 9fr); } }
  .stack.pane { gap: 6px; }
  .beside + .pane { padding-top: 10px; border-top: 1px solid var(--line); }
  .pane > .title { display: flex; flex-wrap: wrap; gap: 2px 10px; align-items: baseline; }
  .pane > .title h3 { margin-right: 4px; font-size: 1.17em; letter-spacing: -0.01em; }
  .pane > .title span { font-size: 0.96em; }
  .pane > :is(p, .note) { max-width: none; font-size: 0.93em; line-height: 1.42; }
  .pane > .headline { font-size: 1em; font-weight: 500; letter-spacing: 0; }
  .figures { display: flex; flex-wrap: wrap; gap: 8px 16px; margin: 0; }
  .figures > div { flex: 1 1 0; }
  .figures dt { color: var(--muted); font-size: 0.87em; font-weight: 560; white-space: nowrap; }
  .figures dd { margin: 0; line-height: 1.35; }
  .figures .amount { font-size: 2em; font-weight: 650; line-height: 1.15; letter-spacing: -0.025em; }
  .figures [data-tone] .amount { color: var(--tone); }

  [data-tone] { --wash: color-mix(in srgb, var(--hue) 13%, var(--surface)); }
  [data-tone="good"] { --tone: var(--good); --hue: #1fae7a; --sign: "✓"; }
  [data-tone="warn"] { --tone: var(--warn); --hue: #f2b400; --sign: "!"; }
  [data-tone="bad"] { --tone: var(--bad); --hue: #f0533f; --sign: "✕"; }
  .note {
    max-width: none;
    padding: 8px 12px;
    border-left: 3px solid var(--edge);
    border-radius: 0 6px 6px 0;
    background: var(--ground);
    font-size: 0.93em;
    overflow-wrap: anywhere;
  }
  .note[data-tone] { border-color: var(--tone); background: var(--wash); }
  .verdict { padding: 1px 8px; border-radius: 10px; background: var(--wash); color: var(--tone); font-weight: 560; }
  .verdict { -webkit-box-decoration-break: clone; box-decoration-break: clone; }
  :is(.prose, .wrapped) .verdict { padding: 0; background: none; font-weight: 450; }
  .verdict::before { content: var(--sign) "\\a0"; font-weight: 700; }
  .swatch { display: inline-block; flex: none; width: 10px; height: 10px; margin-right: 8px; border-radius: 3px; }
  ${unsafeCSS(swatches.join("\n"))}

  .scroll { position: relative; overflow-x: auto; }
  table { width: 100%; border-collapse: collapse; font-size: 0.93em; }
  th, td { padding: 6px 10px; border-bottom: 1px solid var(--line); text-align: left; }
  th:first-child { padding-left: 0; }
  thead th {
    border-color: var(--edge);
    color: var(--muted);
    font-size: 0.93em;
    font-weight: 560;
    vertical-align: bottom;
  }
  tbody th { font-weight: 500; }
  .numeric { text-align: right; font-variant-numeric: tabular-nums; }
  .numeric + :not(.numeric) { padding-left: 22px; }
  .brief { white-space: nowrap; }
  .prose { min-width: 16em; }
  .dense { font-size: 0.87em; }
  .dense :is(th, td):not(:first-child) { padding-right: 4px; padding-left: 8px; }
  .dense .verdict { padding: 1px 5px; }
  @container (max-width: 560px) {
    th, td { padding: 6px 5px; }
    th + td:not(.numeric):has(.verdict) { min-width: 11em; white-space: normal; }
    tbody th.brief { white-space: normal; font-size: 0.93em; }
    tbody th:has(.swatch) { padding-left: 18px; }
    tbody th .swatch { margin-left: -18px; }
    /* A shadow at the right edge says that there is more, until the cover that scrolls with the table hides it. */
    .scroll {
      background:
        linear-gradient(to left, var(--surface) 50%, transparent) right / 40px 100% no-repeat local,
        linear-gradient(to left, var(--edge), transparent) right / 10px 100% no-repeat;
    }
  }
  .formula { padding: 4px 0; overflow-y: hidden; font-size: 1.12em; }
  /* The classes that start with tml- are Temml's. The others are in formulas that release 1 saved. */
  :is(.tml-jot, mtable.aligned) mtd { padding-block: 0.25em; }
  .tml-right, mtable.aligned mtd:first-child { text-align: right; text-align: -webkit-right; }
  .tml-left, mtable.aligned mtd + mtd, mtable.cases mtd { text-align: left; text-align: -webkit-left; }
  math {
    width: max-content;
    font-family: "Cambria Math", "STIX Two Math", "Latin Modern Math", "DejaVu Math TeX Gyre", math;
  }
`;
