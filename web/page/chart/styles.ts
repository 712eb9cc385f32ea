import { css } from "lit";

export const styles = css`
  :host { display: block; min-width: 0; font-size: 0.85em; }
  * { box-sizing: border-box; }
  :focus-visible { outline: 2px solid var(--accent); outline-offset: 2px; border-radius: 4px; }
  svg { flex: none; }

  .legend { display: flex; flex-wrap: wrap; column-gap: 14px; }
  button {
    display: flex;
    gap: 6px;
    align-items: center;
    max-width: 100%;
    min-height: 24px;
    padding: 0;
    border: 0;
    background: none;
    color: var(--ink);
    font: inherit;
    text-align: left;
    overflow-wrap: anywhere;
    cursor: pointer;
  }
  button[aria-pressed="false"] { color: var(--muted); }
  button[aria-pressed="false"] svg { opacity: 0.25; }
  .rivals { gap: 4px; color: var(--accent); }
  .rivals::before { content: "+" / ""; }
  .rivals[aria-expanded="true"]::before { content: "−" / ""; }

  .plot { position: relative; touch-action: pan-y; outline-offset: -2px; }
  .canvas { position: absolute; inset: 0; overflow: hidden; }
  .days canvas { cursor: pointer; }
  .picks canvas { cursor: crosshair; }
  .rule { position: absolute; top: 6px; bottom: 28px; width: 1px; background: var(--muted); pointer-events: none; }
  .zooms .rule { bottom: 50px; }
  .tip {
    position: absolute;
    z-index: 2;
    top: 6px;
    width: max-content;
    max-width: min(340px, 80%);
    padding: 6px 10px;
    border: 1px solid var(--line);
    border-radius: 6px;
    background: var(--surface);
    box-shadow: 0 2px 10px rgb(0 0 0 / 0.15);
    overflow-wrap: anywhere;
    pointer-events: none;
  }
  .tip div { display: flex; gap: 6px; align-items: center; }
  .tip b { font-weight: 620; }
  .value { margin-left: auto; padding-left: 10px; font-variant-numeric: tabular-nums; white-space: nowrap; }

  .foot { display: flex; gap: 12px; align-items: start; justify-content: space-between; min-height: 24px; color: var(--muted); }
  .foot button { flex: none; color: var(--accent); }
  .keys, .plot:focus-visible + .foot .pointer { display: none; }
  .plot:focus-visible + .foot .keys { display: inline; }
`;
