/** `go test -exec` for wasm: gives a test program the build's direct jumps, and runs it with Go's own loader. */
import { readFileSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { directJumps } from "../build/jumps.ts";

const [loader] = process.argv.splice(2, 1);
const program = process.argv[2];
writeFileSync(program, directJumps(readFileSync(program)));
createRequire(import.meta.url)(loader);
