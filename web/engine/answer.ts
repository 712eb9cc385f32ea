/** Answers are parsed in the worker, and only their long columns are finished on the main thread. */
import { free } from "./free.ts";
import { pause } from "./pause.ts";

/** A parsed answer, and the places in it that wait for a column. Structured cloning keeps `holder` shared. */
export interface PackedAnswer {
  root: { value: unknown };
  columns: { holder: Record<string, unknown>; key: string; values: Float64Array }[];
}

export function parseAnswer(json: string, columns: Uint8Array[] = []): PackedAnswer {
  const answer: PackedAnswer = { root: { value: JSON.parse(json) }, columns: [] };
  const visit = (holder: Record<string, unknown>) => {
    for (const key of Object.keys(holder)) {
      const value = holder[key] as Record<string, unknown> | null;
      if (typeof value !== "object" || value === null) continue;
      if (typeof value.$f64 === "string") {
        answer.columns.push({ holder, key, values: new Float64Array(columns[Number(value.$f64)].buffer) });
        holder[key] = null;
      } else {
        visit(value);
      }
    }
  };
  visit(answer.root);
  return answer;
}

const valuesPerTask = 500_000;

/** Fills in the columns as they came, which takes half the memory. */
export function withDoubles({ root, columns }: PackedAnswer): unknown {
  for (const { holder, key, values } of columns) holder[key] = values;
  return root.value;
}

/** Fills in the columns as plain arrays, with null for whatever is not finite, pausing to let the page paint. */
export async function unpackAnswer({ root, columns }: PackedAnswer): Promise<unknown> {
  let sincePause = 0;
  for (let column = columns.pop(); column; column = columns.pop()) {
    const { holder, key, values } = column;
    const plain = new Array<number | null>(values.length);
    for (let i = 0; i < values.length; i++) plain[i] = Number.isFinite(values[i]) ? values[i] : null;
    holder[key] = plain;
    sincePause += values.length;
    free(values.buffer);
    if (sincePause > valuesPerTask) {
      sincePause = 0;
      await pause();
    }
  }
  return root.value;
}
