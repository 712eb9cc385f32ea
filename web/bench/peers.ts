/** Daily GARCH refits against R's packages, on the same returns and in the same run. */
import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import type { Settings } from "../engine/types.ts";
import { command } from "./command.ts";
import { save, simulated } from "./data.ts";
import { heading, median, record, repeated } from "./results.ts";

const window = 1000;

/** What an R script prints, or undefined if R or one of its packages is absent. */
function runR(script: string): string | undefined {
  const { status, stdout } = spawnSync("Rscript", ["-e", script], { encoding: "utf8" });
  return status === 0 ? stdout : undefined;
}

/** Each of our models, and how an R package fits the window `x` on some `days`. */
const contests = [
  {
    name: "Zero-mean GARCH(1,1)",
    model: { model: "garch/normal", mean: "zero" as const },
    peer: "tseries::garch, warm-started",
    setUp: `library(tseries); days <- ${window + 1}:last; start <- NULL`,
    fit: "start <- coef(garch(x, start = start, trace = FALSE))",
  },
  {
    name: "garch/t",
    model: "garch/t",
    peer: "fGarch::garchFit, on 40 evenly spaced windows",
    setUp: `library(fGarch); days <- round(seq(${window + 1}, last, length.out = 40))`,
    fit: 'garchFit(~garch(1, 1), x, cond.dist = "std", trace = FALSE)',
  },
];

export async function peers(): Promise<void> {
  const real = runR(`data(sp500dge, package = "fGarch"); cat("Return", sp500dge[[1]], sep = "\\n")`);
  const file = real ? save("sp500dge.csv", real) : simulated(1, 17_055, "returns");
  const refits = readFileSync(file, "utf8").trim().split("\n").length - window;
  heading(`${refits.toLocaleString("en")} daily refits on ${real ? "sp500dge" : "simulated returns (R is absent)"}`);

  for (const { name, model, peer, setUp, fit } of contests) {
    const settings: Settings = { input: { kind: "returns", percent: false }, window, models: [model] };
    // R's loop is timed alone, without its start-up. The returns are in percent, as these packages prefer.
    const script = `r <- 100 * read.csv("${file}")[[1]]; last <- length(r) + 1; ${setUp}
      time <- system.time(for (day in days) { x <- r[(day - ${window}):(day - 1)]; suppressWarnings({ ${fit} }) })
      cat(length(days) / time[["elapsed"]])`;
    // The two take turns, so that a machine whose speed drifts treats them alike.
    const turn = async () => [refits / (await command(file, settings, 1)).seconds, Number(runR(script))];
    const rates = await repeated(turn, 5);
    record(`${name}, whole process`, median(rates.map(([ours]) => ours)), "refits/s");
    const ratios = rates.map(([ours, theirs]) => ours / theirs);
    if (ratios.some(Number.isNaN)) continue;
    record(peer, median(rates.map(([, theirs]) => theirs)), "refits/s");
    record("… VaRlab against it", median(ratios), "×");
    record("… in the worst of five runs", Math.min(...ratios), "×");
  }
}
