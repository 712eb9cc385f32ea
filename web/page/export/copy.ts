import type { Cell, Table } from "../../engine/types.ts";
import { escaped } from "../state/values.ts";

/** Copying a selection needs no permission, so unlike the clipboard API it works in a sandboxed frame. */
export function copyFrom(box: HTMLTextAreaElement): string {
  box.select();
  return document.execCommand("copy") ? "Copied." : "The text is selected: press Ctrl+C or ⌘C.";
}

/** Puts a table on the clipboard as HTML, which Word and Excel paste as a table, and as text between tabs. */
export async function copyTable({ columns, rows }: Table): Promise<string> {
  const lines = [columns.map(({ title }): Cell => ({ text: title })), ...rows].map((cells) => cells.map(pasted));
  const forms = { "text/html": asHtml(lines), "text/plain": asText(lines) };
  if (copyByEvent(forms)) return "Copied";
  try {
    const blobs = Object.entries(forms).map(([type, text]) => [type, new Blob([text], { type })]);
    await navigator.clipboard.write([new ClipboardItem(Object.fromEntries(blobs))]);
    return "Copied";
  } catch {
    throw new Error("The browser does not let this page use the clipboard. Save the table as CSV instead.");
  }
}

/** Like copying a selection, this needs no permission. Safari refuses it where nothing is selected. */
function copyByEvent(forms: Record<string, string>): boolean {
  let copied = false;
  const fill = (event: ClipboardEvent) => {
    for (const [type, text] of Object.entries(forms)) event.clipboardData?.setData(type, text);
    event.preventDefault();
    event.stopImmediatePropagation();
    copied = event.clipboardData !== null;
  };
  window.addEventListener("copy", fill, true);
  const allowed = document.execCommand("copy");
  window.removeEventListener("copy", fill, true);
  return allowed && copied;
}

interface Pasted {
  text: string;
  isNumber: boolean;
}

/** A spreadsheet reads a number only with a hyphen for its minus sign. */
function pasted({ text, value }: Cell): Pasted {
  const isNumber = typeof value === "number" && /^[−+-]?[\d,.]+(e[−+-]?\d+)?%?$/.test(text);
  return { text: isNumber ? text.replaceAll("−", "-") : text.replace(/[\s\p{Cc}]+/gu, " ").trim(), isNumber };
}

/** Text that a spreadsheet would take for a formula, or for the start of a quoted field, gets a mark in front. */
const inert = ({ text, isNumber }: Pasted, mark: string) => (!isNumber && /^[=+@"-]/.test(text) ? mark + text : text);

const asText = (lines: Pasted[][]) => lines.map((cells) => `${cells.map((c) => inert(c, "'")).join("\t")}\n`).join("");

function asHtml(lines: Pasted[][]): string {
  const box = (tag: string) => (cell: Pasted) => {
    // "\@" is Excel's format for text. The mark is a space here, so that Word does not show it.
    const style = `padding:2px 6px;${cell.isNumber ? "text-align:right" : "mso-number-format:'\\@'"}`;
    return `<${tag} style="${style}">${escaped(inert(cell, "\u00a0"))}</${tag}>`;
  };
  const rows = lines.map((cells, i) => `<tr>${cells.map(box(i === 0 ? "th" : "td")).join("")}</tr>`);
  return `<meta charset="utf-8"><table border="1" style="border-collapse:collapse">${rows.join("")}</table>`;
}
