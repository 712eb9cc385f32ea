/** The slowest models of a course, each as a whole `cli.mjs` process. */
import { command } from "./command.ts";
import { simulated } from "./data.ts";
import { heading, record } from "./results.ts";

export async function course(): Promise<void> {
  heading("2,000 days with a window of 500 and a refit every 20, whole process");
  const jobs = [
    ["A t copula on 10 assets, 5,000 paths", 10, { model: "copula", family: "t", paths: 5000 }],
    ["… after a GARCH filter", 10, { model: "copula", family: "t", paths: 5000, filtered: true }],
    ["Five principal components of 200 assets", 200, { model: "factor/normal", factors: 5 }],
  ] as const;
  for (const [name, assets, model] of jobs) {
    const { seconds, megabytes } = await command(simulated(assets, 2500), { window: 500, refit: 20, models: [model] });
    record(name, seconds, "s");
    record("… peak memory", megabytes, "MB");
  }
}
