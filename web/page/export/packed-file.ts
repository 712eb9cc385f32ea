/** A data file inside the JSON of a workspace or a lesson. */
import { fromBase64 } from "../../engine/packing/payload.ts";
import type { InputFile } from "../../engine/types.ts";

export interface PackedFile {
  name: string;
  text?: string;
  base64?: string;
}

/** UTF-8 is saved as readable text, and anything else as base 64. */
export function packFile({ name, data }: InputFile): PackedFile {
  if (typeof data === "string") return { name, text: data };
  try {
    const text = new TextDecoder("utf-8", { fatal: true, ignoreBOM: true }).decode(data);
    // UTF-16 of plain letters is valid UTF-8 too, and JSON would take six characters for each of its zeros.
    if (!text.includes("\0")) return { name, text };
  } catch {
    // It is a workbook, or in another encoding.
  }
  return { name, base64: toBase64(data) };
}

export function unpackFile({ name, text, base64 }: PackedFile): InputFile {
  return { name, data: typeof base64 === "string" ? fromBase64(base64) : text } as InputFile;
}

function toBase64(bytes: Uint8Array): string {
  // A multiple of 3, so that the pieces join, and few enough for the arguments of one call.
  const piece = 30_000;
  let text = "";
  for (let at = 0; at < bytes.length; at += piece) text += btoa(String.fromCharCode(...bytes.subarray(at, at + piece)));
  return text;
}
