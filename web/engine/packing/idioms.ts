/**
 * Byte-pair encoding (Gage, 1994): each byte value that is not in use stands for a frequent pair, and so for a run.
 * A compiler's idioms then take one byte, and gzip's short window sees four times as far.
 * The shortened form is the number of pairs, each as three bytes (its value and its two), and the text.
 */

function commonestPair(bytes: Uint8Array): [number, number] {
  const counts = new Uint32Array(1 << 16);
  for (let i = 1; i < bytes.length; i++) counts[(bytes[i - 1] << 8) | bytes[i]]++;
  const pair = counts.reduce((best, count, i) => (count > counts[best] ? i : best), 0);
  return [pair >> 8, pair & 255];
}

export function shorten(original: Uint8Array): Uint8Array {
  const used = new Set(original);
  const free = Array.from({ length: 255 }, (_, value) => value).filter((value) => !used.has(value));
  let text = Uint8Array.from(original);
  const table = free.flatMap((value) => {
    const [first, second] = commonestPair(text);
    let length = 0;
    for (let i = 0; i < text.length; i++) {
      const paired = text[i] === first && text[i + 1] === second;
      text[length++] = paired ? value : text[i];
      if (paired) i++;
    }
    text = text.subarray(0, length);
    return [value, first, second];
  });
  const shortened = new Uint8Array(1 + table.length + text.length);
  shortened.set([free.length, ...table]);
  shortened.set(text, 1 + table.length);
  return shortened;
}

/** The inverse of shorten, given the original length. */
export function lengthen(shortened: Uint8Array, length: number): Uint8Array {
  const runs = Array.from({ length: 256 }, (_, value) => [value]);
  const start = 1 + 3 * shortened[0];
  for (let at = 1; at < start; at += 3) runs[shortened[at]] = runs[shortened[at + 1]].concat(runs[shortened[at + 2]]);
  const original = new Uint8Array(length);
  for (let from = start, to = 0; from < shortened.length; from++) {
    const run = runs[shortened[from]];
    for (let i = 0; i < run.length; i++) original[to++] = run[i];
  }
  return original;
}
