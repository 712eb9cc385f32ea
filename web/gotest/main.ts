/** `go test -exec` for wasm: rewrites a test program as the build does the engine, and runs it with Go's own loader. */
import { readFileSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { rewriteModule } from "../build/wasm/rewrite.ts";

const [loader] = process.argv.splice(2, 1);
const program = process.argv[2];
writeFileSync(program, rewriteModule(readFileSync(program)));
createRequire(import.meta.url)(loader);
