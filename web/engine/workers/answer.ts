/** Answers are parsed in the worker, and only their long columns are finished on the main thread. */
import { free } from "./free.ts";
import { pause } from "./pause.ts";

/** A parsed answer, and the places in it that wait for a column. Structured cloning keeps `holder` shared. */
export interface PackedAnswer {
  root: { value: unknown };
  columns: { holder: Holder; key: string; values: Float64Array }[];
}

type Holder = Record<string, unknown>;

export function parseAnswer(json: string, columns: Uint8Array[] = []): PackedAnswer {
  const answer: PackedAnswer = { root: { value: JSON.parse(json) }, columns: [] };
  // A reviver would take several times as long.
  const findColumns = (holder: Holder) => {
    for (const key of Object.keys(holder)) {
      const value = holder[key] as Holder | null;
      if (typeof value !== "object" || value === null) continue;
      if (typeof value.$f64 !== "string") findColumns(value);
      else answer.columns.push({ holder, key, values: new Float64Array(columns[Number(value.$f64)].buffer) });
    }
  };
  findColumns(answer.root);
  return answer;
}

/** With null for whatever is not finite. */
function plainList(values: Float64Array): (number | null)[] {
  const plain = new Array<number | null>(values.length);
  for (let i = 0; i < values.length; i++) plain[i] = Number.isFinite(values[i]) ? values[i] : null;
  return plain;
}

const valuesPerTask = 500_000;

/** Fills in the columns as plain arrays, pausing to let the page paint. `doubles` leaves them in half the memory. */
export async function unpackAnswer({ root, columns }: PackedAnswer, doubles = false): Promise<unknown> {
  let sincePause = 0;
  for (const { holder, key, values } of columns) {
    holder[key] = doubles ? values : plainList(values);
    if (doubles) continue;
    sincePause += values.length;
    free(values.buffer);
    if (sincePause > valuesPerTask) {
      sincePause = 0;
      await pause();
    }
  }
  return root.value;
}
