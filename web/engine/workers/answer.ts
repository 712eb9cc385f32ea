/** Answers are parsed in the worker, and only their long columns are finished on the main thread. */
import { free } from "./free.ts";
import { pause } from "./pause.ts";

/** A parsed answer, and the places in it that wait for a column. Structured cloning keeps `holder` shared. */
export interface PackedAnswer {
  root: { value: unknown };
  columns: { holder: Holder; key: string; values: Float64Array }[];
}

type Holder = Record<string, unknown>;

/** Finds each `{[mark]: text}` in parsed JSON. A reviver would take several times as long. */
export function eachMarked(holder: Holder, mark: string, found: (holder: Holder, key: string, text: string) => void) {
  for (const key of Object.keys(holder)) {
    const value = holder[key] as Holder | null;
    if (typeof value !== "object" || value === null) continue;
    if (typeof value[mark] === "string") found(holder, key, value[mark]);
    else eachMarked(value, mark, found);
  }
}

export function parseAnswer(json: string, columns: Uint8Array[] = []): PackedAnswer {
  const answer: PackedAnswer = { root: { value: JSON.parse(json) }, columns: [] };
  eachMarked(answer.root, "$f64", (holder, key, index) => {
    answer.columns.push({ holder, key, values: new Float64Array(columns[Number(index)].buffer) });
    holder[key] = null;
  });
  return answer;
}

/** With null for whatever is not finite. */
function plainList(values: Float64Array): (number | null)[] {
  const plain = new Array<number | null>(values.length);
  for (let i = 0; i < values.length; i++) plain[i] = Number.isFinite(values[i]) ? values[i] : null;
  return plain;
}

const valuesPerTask = 500_000;

/** Fills in the columns as they came, which takes half the memory. */
export function withDoubles({ root, columns }: PackedAnswer): unknown {
  for (const { holder, key, values } of columns) holder[key] = values;
  return root.value;
}

/** Fills in the columns as plain arrays, pausing to let the page paint. */
export async function unpackAnswer({ root, columns }: PackedAnswer): Promise<unknown> {
  let sincePause = 0;
  for (let column = columns.pop(); column; column = columns.pop()) {
    const { holder, key, values } = column;
    holder[key] = plainList(values);
    sincePause += values.length;
    free(values.buffer);
    if (sincePause > valuesPerTask) {
      sincePause = 0;
      await pause();
    }
  }
  return root.value;
}
