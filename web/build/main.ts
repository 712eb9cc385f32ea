/** Run by build.sh from the top of the checkout: with no argument it writes dist/, with "serve" it serves it. */
import { writeDist } from "./dist.ts";
import { serve } from "./serve.ts";

const [command, port] = process.argv.slice(2);

if (command === "serve") {
  const anyFreePort = () => serve("dist", 0);
  const { url } = await (port ? serve("dist", Number(port)) : serve("dist", 8080).catch(anyFreePort));
  console.log(`VaRlab is at ${url} (Ctrl-C stops it)`);
} else {
  await writeDist();
}
