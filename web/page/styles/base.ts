import { css } from "lit";
import { content } from "./content.ts";

/** The look of every element's text, tables and controls. */
export const base = css`
  ${content}
  :host { display: block; min-width: 0; }
  :focus-visible { outline: 2px solid var(--accent); outline-offset: 2px; }
  [tabindex="-1"]:not(button):focus { outline: none; }

  button, input, select, textarea { max-width: 100%; margin: 0; color: inherit; font: inherit; }
  button, select, textarea, input:not([type="checkbox"], [type="range"]) {
    min-width: 0;
    min-height: 32px;
    padding: 4px 8px;
    border: 1px solid var(--edge);
    border-radius: 6px;
    background: var(--surface);
    color: var(--ink);
    font-weight: 400;
  }
  select { text-overflow: ellipsis; }
  button { padding: 4px 12px; font-weight: 520; cursor: pointer; }
  button:hover:enabled { background: var(--shade); }
  button.primary { border-color: var(--accent); background: var(--accent); color: var(--surface); }
  button.primary:hover:enabled { background: color-mix(in srgb, var(--accent) 85%, var(--ink)); }
  button.quiet {
    min-height: 26px;
    padding: 2px 6px;
    border: 0;
    background: none;
    color: var(--accent);
    font-size: 0.9em;
  }
  button.quiet[aria-disabled="true"] { color: var(--muted); cursor: not-allowed; }
  :is(button, input, select):disabled { opacity: 0.6; cursor: not-allowed; }
  ::placeholder { color: var(--muted); opacity: 1; }
  input { accent-color: var(--accent); }
  input[type="checkbox"] { flex: none; width: 16px; height: 16px; }
  input[type="range"] { width: 100%; height: 24px; cursor: pointer; }
  input:is([aria-invalid="true"], :user-invalid) { outline: 2px solid var(--bad); outline-offset: -1px; }
  textarea { width: 100%; font: 0.9em / 1.4 ui-monospace, Menlo, Consolas, monospace; resize: vertical; }
  fieldset { min-width: 0; margin: 0; padding: 0; border: 0; }
  legend { padding: 0; font-weight: 620; }

  .field { display: grid; grid-template-columns: minmax(0, 1fr); gap: 3px; align-content: start; }
  .field > span:first-child, .label { color: var(--muted); font-size: 0.87em; font-weight: 560; }
  .plain { margin: 0; padding: 0; list-style: none; }
  .remark:empty { margin-top: -3px; }
  .line { display: grid; grid-template-columns: 1fr 92px; gap: 8px; align-items: center; }
  .line input { text-align: right; }
  .check { display: flex; gap: 8px; align-items: center; min-height: 26px; font-size: 0.93em; }
  .fields { display: grid; grid-template-columns: repeat(auto-fill, minmax(150px, 1fr)); gap: 12px; }
  .row { display: flex; flex-wrap: wrap; gap: 8px; align-items: center; }
  .row.ends { justify-content: space-between; }
  .row.foot { align-items: end; gap: 8px 12px; }
  .error { color: var(--bad); font-size: 0.87em; }
  .answerable { display: flex; flex-wrap: wrap; gap: 4px 8px; align-items: center; }
  .answerable p { max-width: none; margin-right: 4px; }
  .answerable button { min-height: 26px; padding: 1px 10px; }
  .card { padding: 14px 16px; border: 1px solid var(--line); border-radius: 8px; }

  summary { width: fit-content; min-height: 26px; color: var(--accent); font-weight: 520; cursor: pointer; }
  details[open] > summary { margin-bottom: 8px; }

  dialog {
    width: min(620px, 100vw - 24px);
    padding: 20px;
    border: 1px solid var(--edge);
    border-radius: 10px;
    background: var(--surface);
    color: var(--ink);
  }
  dialog::backdrop { background: rgb(10 14 20 / 0.5); }

  .unseen { position: absolute; width: 1px; height: 1px; overflow: hidden; clip-path: inset(50%); white-space: nowrap; }
`;
