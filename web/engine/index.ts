/** The entry of dist/varlab.mjs. `sharedEngine` is there for dist/cli.mjs, and is not part of the public types. */
export { analyze, sharedEngine } from "./analyze.ts";
export { InputError } from "./errors.ts";
export { version } from "./version.ts";
