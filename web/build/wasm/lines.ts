/**
 * Erases the file and line of each instruction, which are 6% of the download. Go wants them only for a stack trace,
 * and a worker shows none. They lie among the tables by which Go walks its stacks, so no flag leaves them out.
 */
import { unfamiliar } from "./binary.ts";

/** How runtime.pcHeader starts. Words of 64 bits follow. */
const magic = Buffer.of(0xf1, 0xff, 0xff, 0xff, 0, 0, 1, 8);
/** The places of the fields of runtime.pcHeader, and of runtime._func, in bytes. */
const header = { nfunc: 8, cuOffset: 40, pctabOffset: 56, pclnOffset: 64 };
const func = { pcsp: 16, pcfile: 20, pcln: 24, npcdata: 28, cuOffset: 32, startLine: 36, pcdata: 44 };

/** Takes a module whose data is in one segment. Only zeros are written, so every address stays as it is. */
export function withoutLines(module: Uint8Array): Uint8Array {
  const bytes = Buffer.from(module);
  const start = bytes.indexOf(magic);
  if (start < 0 || start !== bytes.lastIndexOf(magic)) throw unfamiliar("a table of functions");
  const word = (at: number) => bytes.readUInt32LE(at);
  const [files, tables, funcs] = [header.cuOffset, header.pctabOffset, header.pclnOffset].map(
    (field) => start + word(start + field),
  );
  bytes.fill(0, files, tables);

  // Equal tables are stored once, so one of lines may also serve as another kind.
  const [needed, ofLines] = [new Set<number>(), new Set<number>()];
  for (let i = 0; i < word(start + header.nfunc); i++) {
    const at = funcs + word(funcs + 8 * i + 4);
    needed.add(word(at + func.pcsp));
    for (let k = 0; k < word(at + func.npcdata); k++) needed.add(word(at + func.pcdata + 4 * k));
    ofLines.add(word(at + func.pcfile)).add(word(at + func.pcln));
    for (const field of [func.pcfile, func.pcln, func.cuOffset, func.startLine]) bytes.writeUInt32LE(0, at + field);
  }
  const offsets = [...new Set([...needed, ...ofLines, funcs - tables])].sort((a, b) => a - b);
  for (const [i, offset] of offsets.slice(0, -1).entries()) {
    if (!needed.has(offset)) bytes.fill(0, tables + offset, tables + offsets[i + 1]);
  }
  return bytes;
}
