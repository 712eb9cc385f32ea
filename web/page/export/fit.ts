/** Splits a table that is wider than a page into parts that are not. */
import type { Cell, Table } from "../../engine/section.ts";

/** Digits across 170 mm in the report's 8.5 pt Arial, less a tenth for wider letters and other fonts. */
const lineLength = 92;
const padding = 2;
/** A longer word is broken anywhere. */
export const longestWord = 22;
/** A sentence squeezed narrower than this is hard to read. */
const narrowestProse = 18;
/** The sign of a verdict, or the colour of a model. */
const ornament = 3;

/** Capitals and "%" are half as wide again as a digit, and East Asian characters twice. */
function lengthOf(text: string): number {
  return text.length + (text.match(/[A-Z%@mw]/g)?.length ?? 0) / 2 + (text.match(/[\u2e80-\uffff]/g)?.length ?? 0);
}

/** How narrow a cell can be. A figure stays on one line, and text wraps between its words. */
function leastWidth({ text, tone, model }: Cell, isFigure: boolean): number {
  const word = Math.max(...text.split(" ").map((word) => Math.min(lengthOf(word), longestWord)));
  const width = isFigure ? lengthOf(text) : Math.max(word, Math.min(text.length / 3, narrowestProse));
  return width + (tone || model !== undefined ? ornament : 0) + padding;
}

export const staysWhole = ({ text }: Cell, numeric?: boolean) => numeric === true && text.length <= longestWord;

/** Each part repeats the columns that head the rows. */
export function fitted(table: Table): Table[] {
  const { columns, rows } = table;
  const widths = columns.map(({ title, numeric }, i) =>
    rows.reduce(
      (widest, row) => (row[i] ? Math.max(widest, leastWidth(row[i], staysWhole(row[i], numeric))) : widest),
      leastWidth({ text: title }, false),
    ),
  );
  const total = (indices: number[]) => indices.reduce((sum, i) => sum + widths[i], 0);
  const all = [...columns.keys()];
  if (total(all) <= lineLength) return [table];

  // As many columns head the rows as it takes to tell them apart, within two thirds of the line.
  const differ = (count: number) =>
    new Set(rows.map((row) => JSON.stringify(row.slice(0, count)))).size === rows.length;
  let count = 1;
  while (!differ(count) && !columns[count]?.numeric && total(all.slice(0, count + 1)) <= (2 * lineLength) / 3) count++;
  const [heads, rest] = [all.slice(0, count), all.slice(count)];

  const split = (room: number) =>
    rest.reduce<number[][]>((parts, i) => {
      const last = parts.at(-1);
      if (last && total([...last, i]) <= room) last.push(i);
      else parts.push([...heads, i]);
      return parts;
    }, []);
  // The narrowest split into no more parts is the most even one.
  let room = lineLength;
  while (room > 0 && split(room - 1).length === split(lineLength).length) room--;
  return split(room).map((part) => ({
    ...table,
    columns: part.map((i) => columns[i]),
    rows: rows.map((row) => part.map((i) => row[i] ?? { text: "" })),
  }));
}
