/** Writes a zip file without compression (PKWARE's APPNOTE, section 4.3). Its one large entry is packed already. */

function crc32(bytes: Uint8Array): number {
  const table = Uint32Array.from({ length: 256 }, (_, n) => {
    let crc = n;
    for (let bit = 0; bit < 8; bit++) crc = crc & 1 ? 0xedb88320 ^ (crc >>> 1) : crc >>> 1;
    return crc;
  });
  return ~bytes.reduce((crc, byte) => table[(crc ^ byte) & 255] ^ (crc >>> 8), ~0) >>> 0;
}

const short = (n: number) => [n & 255, (n >>> 8) & 255];
const long = (n: number) => [...short(n), ...short(n >>> 16)];
const zeros = (n: number) => new Array<number>(n).fill(0);

const version = short(20);
/** 1 January 1980, the format's first day, so that the same lesson gives the same bytes. */
const timeAndDate = [...short(0), ...short(33)];

/** `files` are texts by their names, which must be ASCII. */
export function zip(files: Record<string, string>): Blob {
  const encoder = new TextEncoder();
  const parts: Uint8Array<ArrayBuffer>[] = [];
  const directory: number[] = [];
  let offset = 0;
  for (const [path, text] of Object.entries(files)) {
    const [name, data] = [encoder.encode(path), encoder.encode(text)];
    const sizes = [...long(data.length), ...long(data.length), ...short(name.length), ...short(0)];
    // No flags, and the method "stored".
    const entry = [...version, ...zeros(4), ...timeAndDate, ...long(crc32(data)), ...sizes];
    const header = new Uint8Array([...long(0x04034b50), ...entry, ...name]);
    // No comment, the first disk, and no attributes.
    directory.push(...long(0x02014b50), ...version, ...entry, ...zeros(10), ...long(offset), ...name);
    parts.push(header, data);
    offset += header.length + data.length;
  }
  const count = short(Object.keys(files).length);
  const end = [...long(0x06054b50), ...zeros(4), ...count, ...count, ...long(directory.length), ...long(offset), 0, 0];
  return new Blob([...parts, new Uint8Array([...directory, ...end])]);
}
