/** The Go benchmarks, compiled to wasm and run on one core. */
import { execFileSync } from "node:child_process";
import { heading, record } from "./results.ts";

/** Milliseconds an operation, by the benchmark's name. */
function goBenchmarks(pattern: string, pkg: string, time: string): Map<string, number> {
  const args = ["build.sh", "wasm-test", "-run", "^$", "-bench", pattern, "-benchtime", time, `./internal/${pkg}`];
  const printed = execFileSync("bash", args, { encoding: "utf8" });
  const lines = printed.matchAll(/^Benchmark(\S+)\s+\d+\s+([\d.]+) ns\/op/gm);
  return new Map([...lines].map(([, name, nanoseconds]) => [name, Number(nanoseconds) / 1e6]));
}

export function kernels(): void {
  heading("Parts of the engine, in wasm on one core");
  const refits = goBenchmarks("Refit/(garch|egarch)-(normal|t)$", "stats/volatility", "5000x");
  const refit = (cell: string) => refits.get(`Refit/${cell.replace("/", "-")}/500`) ?? Number.NaN;
  record("A daily refit of garch/normal, window 500", refit("garch/normal"), "ms");
  for (const cell of ["garch/t", "egarch/t"]) record(`… ${cell} against it`, refit(cell) / refit("garch/normal"), "×");
  for (const milliseconds of goBenchmarks("Everything", "stats/backtest", "5x").values()) {
    record("All tests for 10 models × 5,000 days", milliseconds / 1000, "s");
  }
  for (const [name, milliseconds] of goBenchmarks("Read$", "input/market", "3x")) {
    record(`Reading a 20 MB file (${name.split("/")[1]})`, milliseconds / 1000, "s");
  }
}
