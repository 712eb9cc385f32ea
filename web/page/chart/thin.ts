/** Choosing the rows to draw when a series has more of them than the chart has pixels. */

export type Values = Float64Array;

export const isGap = (value: number) => !Number.isFinite(value);

/** Rows from `first` up to, but not including, `end`. */
export interface Span {
  first: number;
  end: number;
}

/** The first row whose value is at least `x`. The values ascend. */
export function search(xs: Values, x: number): number {
  let [low, high] = [0, xs.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (xs[middle] < x) low = middle + 1;
    else high = middle;
  }
  return low;
}

/**
 * Cuts the span into `buckets` and keeps, of each, the lowest and the highest value and a gap if it has one.
 * The span's ends and the rows marked in `kept` always stay.
 */
export function thin(values: Values, { first, end }: Span, buckets: number, kept: Uint8Array): number[] {
  const size = Math.ceil((end - first) / buckets);
  const rows: number[] = [];
  for (let start = first; start < end; start += size) {
    const stop = Math.min(start + size, end);
    let [lowest, highest, gap] = [-1, -1, -1];
    for (let row = start; row < stop; row++) {
      const value = values[row];
      if (isGap(value)) gap = row;
      else if (lowest < 0) lowest = highest = row;
      else if (value < values[lowest]) lowest = row;
      else if (value > values[highest]) highest = row;
    }
    for (let row = start; row < stop; row++) {
      if (row === lowest || row === highest || row === gap || kept[row] || row === first || row === end - 1) {
        rows.push(row);
      }
    }
  }
  return rows;
}

/** The ends of the span and the rows on both sides of each change, which is all that a line of steps needs. */
export function corners(values: Values, { first, end }: Span): number[] {
  const staysAfter = (row: number) => Object.is(values[row], values[row + 1]);
  const rows: number[] = [];
  for (let row = first; row < end; row++) {
    const level = row > first && row < end - 1 && staysAfter(row - 1) && staysAfter(row);
    if (!level) rows.push(row);
  }
  return rows;
}

/** Evenly spaced rows and the last, for areas whose edges must meet. */
export function stride({ first, end }: Span, count: number): number[] {
  const step = Math.ceil((end - first) / count);
  const rows: number[] = [];
  for (let row = first; row + step <= end - 1; row += step) rows.push(row);
  return end > first ? [...rows, end - 1] : rows;
}
