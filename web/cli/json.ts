/** JSON.stringify in pieces, since the text of a long Report would take more memory than all that went before. */

const itemsInPiece = 10_000;

function* listPieces(list: unknown[] | Float64Array): Generator<string> {
  const plain = list instanceof Float64Array || list.every((item) => typeof item !== "object" || item === null);
  yield "[";
  for (let at = 0; at < list.length; at += plain ? itemsInPiece : 1) {
    if (at > 0) yield ",";
    if (plain) yield JSON.stringify(Array.from(list.slice(at, at + itemsInPiece))).slice(1, -1);
    else yield* pieces(list[at]);
  }
  yield "]";
}

function* pieces(value: unknown): Generator<string> {
  if (Array.isArray(value) || value instanceof Float64Array) return yield* listPieces(value);
  if (typeof value !== "object" || value === null) return yield JSON.stringify(value);
  yield "{";
  for (const [i, [key, item]] of Object.entries(value).entries()) {
    yield `${i > 0 ? "," : ""}${JSON.stringify(key)}:`;
    yield* pieces(item);
  }
  yield "}";
}

/** The JSON of an answer, and a line end, in chunks worth a write. */
export function* jsonChunks(value: unknown): Generator<string> {
  let chunk = "";
  for (const piece of pieces(value)) {
    chunk += piece;
    if (chunk.length < 65_536) continue;
    yield chunk;
    chunk = "";
  }
  yield `${chunk}\n`;
}
