/** Jobs run as a whole `cli.mjs` process: start-up, reading, every test and the JSON are all counted. */
import { spawnSync } from "node:child_process";
import type { Settings } from "../engine/types.ts";
import { assetNames, simulated } from "./data.ts";
import { heading, record, typical } from "./results.ts";

const tellPeak = `import { isMainThread } from "node:worker_threads";
  if (isMainThread) process.on("exit", () => console.error("peak", process.resourceUsage().maxRSS));`;

export function command(file: string, settings: Settings, times = 3, format = "json") {
  const args = ["dist/cli.mjs", file, "--settings", JSON.stringify(settings), "--format", format, "--workers", "2"];
  return typical(() => {
    const start = performance.now();
    const { status, stderr } = spawnSync(
      process.execPath,
      ["--import", `data:text/javascript,${encodeURIComponent(tellPeak)}`, ...args],
      // Variables such as NODE_OPTIONS and NODE_EXTRA_CA_CERTS would add their own work to every start of Node.
      { stdio: ["ignore", "ignore", "pipe"], encoding: "utf8", env: {} },
    );
    if (status !== 0) throw new Error(`cli.mjs failed: ${stderr}`);
    const kibibytes = Number(/peak (\d+)/.exec(stderr)?.[1]);
    return { seconds: (performance.now() - start) / 1000, megabytes: kibibytes * 1.024e-3 };
  }, times);
}

const linearModels = ["constant/normal", "ewma/normal", "constant/empirical"];

export async function portfolios(): Promise<void> {
  heading("Portfolios, whole process");
  const revalued: Settings = { returns: "log", portfolio: { value: 1e6 }, models: ["constant/montecarlo"] };
  const each = <T>(of: (i: number) => T) => Object.fromEntries(assetNames(200).map((name, i) => [name, of(i)]));
  const owned: Settings = {
    portfolio: { shares: each((i) => 100 + i), groups: each((i) => `Group ${i % 10}`) },
    benchmark: { weights: { Asset201: 1 } },
  };
  const jobs: [string, string, Settings][] = [
    ["30 assets × 2,500 days, three models", simulated(30, 2500), { models: linearModels }],
    ["4 assets × 1,500 daily DCC refits", simulated(4, 2500), { window: 1000, models: ["dcc/normal"] }],
    ["3 assets × 2,000 days × 5,000 revalued paths", simulated(3, 2500), revalued],
    ["500 assets × 2,500 days, three models", simulated(500, 2500), { models: linearModels }],
    ["200 holdings × 2,500 days, ten groups and a benchmark, default models", simulated(201, 2500), owned],
  ];
  for (const [name, file, settings] of jobs) {
    const { seconds, megabytes } = await command(file, settings);
    record(name, seconds, "s");
    record("… peak memory", megabytes, "MB");
  }
}

export async function caviar(): Promise<void> {
  heading("CAViaR, whole process");
  for (const form of ["asymmetric", "symmetric", "indirect"] as const) {
    const { seconds } = await command(simulated(1, 3000), { window: 1000, models: [{ model: "caviar", form }] }, 1);
    record(`2,000 daily refits on a window of 1,000 at two levels, ${form}`, seconds, "s");
  }
}

export async function scaling(): Promise<void> {
  heading("Ten times the data, whole process");
  const startUp = (await command(simulated(1, 10), {})).seconds;
  const wide: Settings = { models: linearModels, input: { jumps: "keep" } }; // one move in five million is asked about
  const jobs: [string, string, string, Settings][] = [
    ["10,000 to 100,000 days, default models", simulated(1, 10_000, "returns"), simulated(1, 100_000, "returns"), {}],
    ["200 to 2,000 assets, three models", simulated(200, 2500), simulated(2000, 2500), wide],
  ];
  for (const [name, smallFile, largeFile, settings] of jobs) {
    const [small, large] = [await command(smallFile, settings), await command(largeFile, settings)];
    record(`${name}: time, less start-up`, (large.seconds - startUp) / (small.seconds - startUp), "×");
    record("… peak memory", large.megabytes / small.megabytes, "×");
  }
}
