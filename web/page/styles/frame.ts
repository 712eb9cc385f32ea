import { css } from "lit";

/** The layout of <varlab-app>. It follows the width of its container, not of the window. */
export const frame = css`
  :host { all: initial; display: block; }
  :host([hidden]) { display: none; }
  .frame {
    position: relative;
    min-height: inherit;
    container-type: inline-size;
    background: var(--ground);
    direction: ltr;
  }
  .frame.bare { background: none; }
  .page {
    --inset: 24px;
    display: grid;
    grid-template-columns: minmax(0, 1fr);
    gap: 12px 24px;
    max-width: 1560px;
    margin: 0 auto;
    padding: 14px 24px 24px;
  }
  .page.sided { grid-template-columns: 256px minmax(0, 1fr); }
  header { display: flex; flex-wrap: wrap; grid-column: 1 / -1; gap: 4px 14px; align-items: center; }
  h1 { display: flex; gap: 8px; align-items: center; font-size: 1.4em; font-weight: 700; letter-spacing: -0.025em; }
  h1 svg { width: 28px; height: 28px; }
  .mark rect { fill: var(--accent); }
  .mark path { fill: none; stroke: var(--surface); stroke-width: 1.8; stroke-linecap: round; stroke-linejoin: round; }
  header p { flex: 1; max-width: none; padding-top: 3px; color: var(--muted); font-size: 0.93em; }
  header .row { flex-wrap: nowrap; margin-left: auto; font-size: 0.93em; }
  slot[name="header"]::slotted(*) { max-width: min(200px, 30cqi) !important; }
  .page.guided { grid-template-columns: clamp(280px, 27cqi, 400px) minmax(0, 1fr); }
  .page:not(.guided) > .side { display: contents; }
  .guided varlab-sidebar { margin-top: 14px; }
  .guided > .side, .page:not(.guided) varlab-sidebar {
    position: sticky;
    top: 0;
    align-self: start;
    max-height: 100vh;
    margin: 0 -8px;
    padding: 6px 8px;
    overflow-y: auto;
    scrollbar-width: thin;
  }
  .sheet {
    align-self: start;
    min-width: 0;
    border: 1px solid var(--line);
    border-radius: 10px;
    background: var(--surface);
  }
  varlab-status { position: sticky; top: 0; z-index: 3; }
  #tabpanel { gap: 24px; padding: 16px var(--inset) 24px; }
  slot[name="lesson"]::slotted(*) { display: block; margin-bottom: 12px; }
  .dropping::after {
    content: "Drop to analyse. The file stays on this computer.";
    position: absolute;
    inset: 8px;
    z-index: 4;
    padding-top: min(30vh, 240px);
    border: 2px dashed var(--accent);
    border-radius: 12px;
    background: color-mix(in srgb, var(--surface) 90%, transparent);
    font-size: 1.4em;
    text-align: center;
    pointer-events: none;
  }
  @container (max-width: 820px) {
    .page, .page.sided { --inset: 14px; grid-template-columns: minmax(0, 1fr); gap: 10px; padding: 10px 8px; }
    header { padding: 0 4px; }
    header p { display: none; }
    .frame .page .side varlab-sidebar { position: static; max-height: none; margin: 0; padding: 0; overflow: visible; }
    .page.guided { display: flex; flex-direction: column; }
    .guided > .side { display: contents; }
    slot[name="steps"]::slotted(varlab-steps) { position: sticky; top: 0; z-index: 4; }
    .tabs { padding: 0 6px; }
    .tabs button { min-height: 38px; padding: 4px 5px; font-size: 0.93em; }
    #tabpanel { padding-top: 14px; }
  }
`;
