import { html } from "lit";
import { inputOf, optionList } from "../controls/fields.ts";
import type { Theme } from "../names.ts";

const themeLabels: Record<Theme, string> = { auto: "◐ Auto", light: "○ Light", dark: "● Dark" };

/** A density with its tail cut off. */
const mark = html`<svg class="mark" viewBox="0 0 28 28" aria-hidden="true">
  <rect width="28" height="28" rx="7" />
  <path d="M4 20c5 0 4.5-13 8.5-13s4 13 11.5 13M19.5 10v12" />
</svg>`;

export function header(theme: Theme, setTheme: (theme: Theme) => void) {
  return html`<header>
    <h1>${mark}VaRlab</h1>
    <p>Value at Risk and Expected Shortfall. Your data never leaves this computer.</p>
    <div class="row">
      <slot name="header"></slot>
      <select aria-label="Theme" @change=${(event: Event) => setTheme(inputOf(event).value as Theme)}>
        ${optionList(Object.entries(themeLabels), theme)}
      </select>
    </div>
  </header>`;
}
