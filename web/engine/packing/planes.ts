/** An answer as JSON that packs well: each long list is its doubles' first bytes, then their second, and so on. */
import { eachMarked } from "../workers/answer.ts";

/** The bytes of a NaN depend on the processor, and a build must not. */
const usualNaN = [0, 0, 0, 0, 0, 0, 0xf8, 0x7f];

/** Writes an answer that was asked for with `doubles`. */
export function toPlanes(answer: unknown): string {
  return JSON.stringify(answer, (_, value) => {
    if (!(value instanceof Float64Array)) return value;
    const bytes = new Uint8Array(value.slice().buffer);
    for (const [i, x] of value.entries()) if (!Number.isFinite(x)) bytes.set(usualNaN, 8 * i);
    const planes = Array.from(bytes, (_, i) => bytes[8 * (i % value.length) + Math.floor(i / value.length)]);
    return { $planes: btoa(planes.map((byte) => String.fromCharCode(byte)).join("")) };
  });
}

function numbersOf(base64: string): Float64Array {
  const planes = atob(base64);
  const length = planes.length / 8;
  const bytes = new Uint8Array(planes.length);
  for (let i = 0; i < bytes.length; i++) bytes[i] = planes.charCodeAt((i & 7) * length + (i >> 3));
  return new Float64Array(bytes.buffer);
}

/** Reads it back, with NaN for whatever was not finite. */
export function fromPlanes<T>(json: string): T {
  const root = { value: JSON.parse(json) };
  eachMarked(root, "$planes", (holder, key, planes) => {
    holder[key] = numbersOf(planes);
  });
  return root.value;
}
