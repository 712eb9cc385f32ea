import { html } from "lit";
import { singleClick } from "./fields.ts";

/**
 * The buttons that move one item of a list up and down. `move` gets the new list, the item's new place, and the
 * selector of the button that was pressed, which should keep the focus.
 */
export function moveButtons<T>(list: () => T[], from: number, move: (moved: T[], to: number, button: string) => void) {
  return Object.entries({ Up: from - 1, Down: from + 1 }).map(([label, to]) => {
    const stuck = to < 0 || to >= list().length;
    const go = () => stuck || move(list().toSpliced(from, 1).toSpliced(to, 0, list()[from]), to, `.${label}`);
    // It is never disabled, since that would take the focus away at either end.
    return html`<button class="quiet ${label}" aria-disabled=${stuck} @click=${singleClick(go)}>${label}</button>`;
  });
}
