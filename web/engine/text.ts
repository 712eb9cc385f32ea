/** Reads a file of JSON. Notepad and PowerShell may save it as UTF-16, and each program may add a byte-order mark. */
export function decodeText(bytes: Uint8Array): string {
  return new TextDecoder(encodingOf(bytes)).decode(bytes).replace(/^\ufeff+/, "");
}

/** JSON begins with an ASCII character, so without a mark the place of its zero tells UTF-16. */
function encodingOf([first, second]: Uint8Array): string {
  if ((first === 0xff && second === 0xfe) || second === 0) return "utf-16le";
  if ((first === 0xfe && second === 0xff) || first === 0) return "utf-16be";
  return "utf-8";
}

/** Turns into spaces what would steer a terminal, or has no place in XML. Line breaks stay. */
export const printable = (text: string): string => text.replace(/(?!\n)[\p{Cc}\p{Cs}\ufffe\uffff]/gu, " ");
