import { analyse, detect } from "chardet";

/** Names the encoding of a data file, as TextDecoder spells it. */
export function encodingOf(sample: Uint8Array): string {
  const name = detect(sample) as string;
  // TextDecoder takes "ASCII" to mean Windows-1252, but ASCII is also UTF-8, which the rest of the file is more likely to be.
  return new TextDecoder(name === "ASCII" ? "utf-8" : name).encoding;
}

export function decodeAs(bytes: Uint8Array, encoding?: string): string {
  const decoder = new TextDecoder(encoding);
  // Unless it streams, Node 20 reads Windows-1252 as Latin-1, and so loses "€".
  return decoder.decode(bytes, { stream: true }) + decoder.decode();
}

/** Reads settings or a lesson. These are in UTF-8 or UTF-16, and each program that saves one may add a byte-order mark. */
export function decodeText(bytes: Uint8Array): string {
  const unicode = analyse(bytes.subarray(0, 1000)).find(({ name }) => /^UTF-(8|16)/.test(name));
  return decodeAs(bytes, unicode?.name).replace(/^\ufeff+/, "");
}

/** Turns into spaces what would steer a terminal, or has no place in XML. Line breaks stay. */
export const printable = (text: string): string => text.replace(/(?!\n)[\p{Cc}\p{Cs}\ufffe\uffff]/gu, " ");
