import { css, html } from "lit";

interface Tabs<T> {
  label: string;
  /** "tabs" for the main sections, "pills" for the views within one. */
  look: "tabs" | "pills";
  /** It goes before the ids, to tell two lists in one element apart. */
  prefix?: string;
  tabs: { id: T; title: string }[];
  current: T;
}

/** A tab list for the element with id "tabpanel". The arrow keys move along it, and Enter opens a tab. */
export function tabList<T extends string>({ label, look, prefix = "", tabs, current }: Tabs<T>, open: (id: T) => void) {
  const tab = ({ id, title }: Tabs<T>["tabs"][number]) =>
    html`<button role="tab" id="${prefix}tab-${id}" aria-controls="${prefix}tabpanel" aria-selected=${id === current}
      tabindex=${id === current ? 0 : -1} @click=${() => open(id)}>${title}</button>`;
  return html`<div role="tablist" class=${look} aria-label=${label} @keydown=${moveFocus}>${tabs.map(tab)}</div>`;
}

function moveFocus(event: KeyboardEvent): void {
  const buttons = [...(event.currentTarget as HTMLElement).querySelectorAll("button")];
  const at = buttons.indexOf(event.target as HTMLButtonElement);
  const targets: Record<string, number> = { ArrowLeft: at - 1, ArrowRight: at + 1, Home: 0, End: -1 };
  if (!(event.key in targets)) return;
  event.preventDefault();
  buttons.at(targets[event.key] % buttons.length)?.focus();
}

export const tabStyles = css`
  [role="tablist"] { display: flex; flex-wrap: wrap; }
  .tabs { padding: 0 calc(var(--inset) - 12px); border-bottom: 1px solid var(--line); }
  .tabs button {
    min-height: 44px;
    border: 0;
    border-radius: 0;
    background: none;
    color: var(--muted);
    outline-offset: -4px;
  }
  .tabs button:hover:enabled { background: none; color: var(--ink); }
  .tabs button[aria-selected="true"]:enabled { box-shadow: inset 0 -2px var(--accent); color: var(--accent); }
  .pills { gap: 6px; }
  .pills button { border-color: var(--line); border-radius: 16px; font-size: 0.93em; }
  .pills button[aria-selected="true"]:enabled {
    border-color: var(--accent);
    background: var(--accent);
    color: var(--surface);
  }
  @media (forced-colors: active) {
    button[aria-selected="true"] { text-decoration: underline; }
  }
`;
