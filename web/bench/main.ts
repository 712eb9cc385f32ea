/** `./build.sh bench [GROUP...]`. Each prints a table of docs/performance.md. */
import { availableParallelism, cpus } from "node:os";
import { browser } from "./browser.ts";
import { caviar, portfolios, scaling } from "./command.ts";
import { course } from "./course.ts";
import { kernels } from "./kernels.ts";
import { library } from "./library.ts";
import { memory } from "./memory.ts";
import { peers } from "./peers.ts";
import { positions } from "./positions.ts";
import { release } from "./release.ts";
import { sweep } from "./sweep.ts";

// The library comes first, as it measures this process's own peak memory.
const groups = new Map(
  Object.entries({
    library,
    peers,
    portfolios,
    positions,
    course,
    caviar,
    scaling,
    kernels,
    sweep,
    browser,
    release,
    memory,
  }),
);

const asked = process.argv.length > 2 ? process.argv.slice(2) : [...groups.keys()];
const unknown = asked.find((name) => !groups.has(name));
if (unknown) {
  console.error(`There is no benchmark "${unknown}". The groups are ${[...groups.keys()].join(", ")}.`);
  process.exit(2);
}
console.log(`${cpus()[0].model}, ${availableParallelism()} cores, Node ${process.version}`);
for (const name of asked) await groups.get(name)?.();
