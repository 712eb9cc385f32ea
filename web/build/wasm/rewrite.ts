/** Makes Go's wasm smaller and faster. The arithmetic is untouched, so every result stays the same. */
import { listed, Reader, readSections, type Section, section, sized, unfamiliar, writeSections } from "./binary.ts";
import { neverReturns, shortenCalls, takeAddress } from "./calls.ts";
import { rewriteBody } from "./instructions.ts";
import { directJumps } from "./jumps.ts";
import { shortenIdioms } from "./peephole.ts";
import { mergeSegments } from "./segments.ts";

const text = (reader: Reader) => new TextDecoder().decode(reader.sized());

const holdsNames = ({ id, contents }: Section) => id === section.custom && text(new Reader(contents)) === "name";

/** The number of each function that is not imported, by its name and in order. */
function readNames(sections: Section[]): Map<string, number> {
  const names = sections.find(holdsNames);
  if (!names) throw new Error("The wasm has no names of functions. Link it without -s.");
  const reader = new Reader(names.contents);
  text(reader);
  reader.expect(1);
  const functions = new Reader(reader.sized());
  return new Map(functions.list(() => [functions.number(), text(functions)] as const).map(([i, name]) => [name, i]));
}

function rewriteCode(code: Reader, names: Map<string, number>): Uint8Array {
  const firstDefined = names.values().next().value as number;
  const deferReturn = names.get("runtime.deferreturn");
  if (deferReturn === undefined) throw unfamiliar("a runtime");
  const callees = new Set([...names].flatMap(([name, index]) => (neverReturns(name) ? [index] : [])));
  const bodies = code.list((i) =>
    rewriteBody(code.sized(), (original) => {
      const rewritten = directJumps(shortenCalls(shortenIdioms(original), callees), deferReturn);
      return callees.has(firstDefined + i) ? [...takeAddress, ...rewritten] : rewritten;
    }),
  );
  return listed(bodies.map(sized));
}

/** The names of the functions are needed here, and left out of the result. */
export function rewriteModule(module: Uint8Array): Uint8Array {
  const sections = readSections(module);
  const rewritten = sections.map(({ id, contents }) => {
    if (id === section.code) return { id, contents: rewriteCode(new Reader(contents), readNames(sections)) };
    return { id, contents: id === section.data ? mergeSegments(new Reader(contents)) : contents };
  });
  return writeSections(rewritten.filter((each) => !holdsNames(each)));
}
