/** The entry of dist/varlab.mjs. */
import { analyze, calculate } from "./analyze.ts";
import type * as Published from "./api.d.ts";
import { InputError } from "./errors.ts";
import { version } from "./version.ts";

// The compiler holds the code to the declarations that ship with it.
({ analyze, calculate, InputError, version }) satisfies typeof Published;

export { analyze, calculate, InputError, version };
