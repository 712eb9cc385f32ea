import { css } from "lit";

/** The card in which a lesson is followed or written. */
export const card = css`
  .card { gap: 10px; padding: 12px 14px; border-top: 3px solid var(--accent); background: var(--surface); }
  h2 { font-size: 1.05em; }
  p { white-space: pre-line; }
  textarea { font: inherit; }
  details > summary { font-size: 0.93em; }
  .row.top { flex-wrap: nowrap; }
`;
