/** `analyze` under Node: memory over many reruns, the sharing of fits, and cancelling. */
import { once } from "node:events";
import { pathToFileURL } from "node:url";
import type * as Library from "../engine/api.d.ts";
import { cellsOf, nyse, singleSeriesCells } from "./data.ts";
import { heading, record, typical } from "./results.ts";

const tenModels = [...cellsOf(["constant", "ewma", "garch"], ["normal", "t", "empirical"]), "garch/gpd"];

export async function library(): Promise<void> {
  heading("analyze under Node, two workers");
  const { analyze }: typeof Library = await import(pathToFileURL("dist/varlab.mjs").href);

  const peak = () => process.resourceUsage().maxRSS * 1.024e-3;
  for (let run = 0; run < 100; run++) {
    const settings = { window: 500 + Math.floor(run / 5), levels: [0.95, 0.99 - run / 1e4], models: tenModels };
    await analyze([nyse], settings, { workers: 2 });
    if (run === 0) record("Peak memory of the process for one run of 10 models", peak(), "MB");
  }
  record("… over 100 reruns", peak(), "MB");

  let window = 600; // a new one each time, so that no fit is in the cache
  const time = (models: string[]) =>
    typical(async () => {
      const start = performance.now();
      await analyze([nyse], { window: window++, models }, { workers: 2 });
      return { seconds: (performance.now() - start) / 1000 };
    });
  record("aparch/normal alone", (await time(["aparch/normal"])).seconds, "s");
  const sharing = cellsOf(["aparch"], ["normal", "empirical", "bootstrap", "gpd"]);
  record("… with three more cells that share its fit", (await time(sharing)).seconds, "s");

  const { milliseconds } = await typical(async () => {
    const signal = AbortSignal.timeout(500);
    const aborted = once(signal, "abort").then(() => performance.now());
    await analyze([nyse], { window: window++, models: singleSeriesCells }, { workers: 2, signal }).catch(() => {});
    await analyze([{ name: "a.csv", data: "Close\n10\n11\n10\n12\n11\n" }], {}, { workers: 2 });
    return { milliseconds: performance.now() - (await aborted) };
  }, 5);
  record("From cancelling a long run to the answer of the next", milliseconds, "ms");
}
