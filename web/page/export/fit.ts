/** Splits a table that is wider than a page into parts that are not. */
import type { Cell, Column, Table } from "../../engine/types.ts";

/** Digits across 170 mm in 8 pt DejaVu Sans, the widest font that is likely to stand in for the report's Arial. */
const lineLength = 94;
const padding = 1.6;
/** A longer word is broken anywhere. */
const longestWord = 16;
/** A sentence squeezed narrower than this is hard to read. */
const narrowestProse = 18;
/** The sign of a verdict, or the colour of a model. */
const ornament = 2.2;

/** A name or a date up to this long stays on one line. */
const longestName = 22;

/** What some characters take beyond the width of a digit. */
const extraWidths: [RegExp, number][] = [
  [/[ .,:;()!ijlftr-]/g, -0.45],
  [/[A-Z<−]/g, 0.15],
  [/[%@MWmw]/g, 0.5],
  [/[\u2e80-\uffff]/g, 0.6],
];

function lengthOf(text: string): number {
  return extraWidths.reduce((sum, [signs, extra]) => sum + extra * (text.match(signs)?.length ?? 0), text.length);
}

/** A figure, a name or a date. A verdict or a sentence wraps. */
const staysWhole = ({ text, value, tone }: Cell) => text.length <= longestName && (value !== undefined || !tone);

/** The words that no line may break within, unless they are too long for one. */
const wordsOf = (text: string) => text.split(/ |(?<=\p{L}-)/u);

/** Unlike a table on the page, which scrolls, one on paper wraps wherever the widths below count on it. */
export function wrapOnPaper(cell: Cell, column?: Column): string {
  if (column && staysWhole(cell)) return "whole";
  return wordsOf(cell.text).some((word) => word.length > longestWord) ? "broken" : "";
}

function leastWidth({ text, tone, model }: Cell, whole: boolean): number {
  const word = Math.max(...wordsOf(text).map((word) => Math.min(lengthOf(word), longestWord)));
  const width = whole ? lengthOf(text) : Math.max(word, Math.min(text.length / 4, narrowestProse));
  return width + (tone || model !== undefined ? ornament : 0) + padding;
}

/** Each part repeats the columns that head the rows. */
export function fitted(table: Table): Table[] {
  const { columns, rows } = table;
  const widths = columns.map(({ title }, i) =>
    rows.reduce(
      (widest, row) => (row[i] ? Math.max(widest, leastWidth(row[i], staysWhole(row[i]))) : widest),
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
