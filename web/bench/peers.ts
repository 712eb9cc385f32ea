/** Daily GARCH refits against R's packages, on the same returns and in the same run. */
import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { command } from "./command.ts";
import { save, simulated } from "./data.ts";
import { heading, median, medians, record } from "./results.ts";

const window = 1000;

/** What an R script prints, or undefined if R or one of its packages is absent. */
function runR(script: string): string | undefined {
  const { status, stdout } = spawnSync("Rscript", ["-e", script], { encoding: "utf8" });
  return status === 0 ? stdout : undefined;
}

/** Refits a second of R's loop alone, without its start-up. The returns are in percent, as these packages prefer. */
function peerRate(file: string, library: string, days: string, fit: string): number | undefined {
  const printed = runR(`suppressMessages(library(${library})); r <- 100 * read.csv("${file}")[[1]]
    last <- length(r) + 1; days <- ${days}; start <- NULL
    time <- system.time(for (day in days) { x <- r[(day - ${window}):(day - 1)]; suppressWarnings({ ${fit} }) })
    cat(length(days) / time[["elapsed"]])`);
  return printed === undefined ? undefined : Number(printed);
}

export async function peers(): Promise<void> {
  const real = runR(`data(sp500dge, package = "fGarch"); cat("Return", sp500dge[[1]], sep = "\\n")`);
  const file = real ? save("sp500dge.csv", real) : simulated(1, 17_055, "returns");
  const refits = readFileSync(file, "utf8").trim().split("\n").length - window;
  heading(`${refits.toLocaleString("en")} daily refits on ${real ? "sp500dge" : "simulated returns (R is absent)"}`);

  const jobs = [
    {
      name: "Zero-mean GARCH(1,1)",
      model: { model: "garch/normal", mean: "zero" as const },
      peer: "tseries::garch, warm-started",
      rate: () =>
        peerRate(file, "tseries", `${window + 1}:last`, "start <- coef(garch(x, start = start, trace = FALSE))"),
    },
    {
      name: "garch/t",
      model: "garch/t",
      peer: "fGarch::garchFit, on 40 evenly spaced windows",
      rate: () =>
        peerRate(
          file,
          "fGarch",
          `round(seq(${window + 1}, last, length.out = 40))`,
          `garchFit(~garch(1, 1), x, cond.dist = "std", trace = FALSE)`,
        ),
    },
  ];
  for (const { name, model, peer, rate } of jobs) {
    // The two take turns, so that a machine whose speed drifts treats them alike.
    const runs: { ours: number; theirs: number }[] = [];
    while (runs.length < 5) {
      const { seconds } = await command(
        file,
        { input: { kind: "returns", percent: false }, window, models: [model] },
        1,
      );
      runs.push({ ours: refits / seconds, theirs: rate() ?? Number.NaN });
    }
    const { ours, theirs } = medians(runs);
    record(`${name}, whole process`, ours, "refits/s");
    if (Number.isNaN(theirs)) continue;
    const ratios = runs.map((run) => run.ours / run.theirs);
    record(peer, theirs, "refits/s");
    record("… VaRlab against it", median(ratios), "×");
    record("… in the worst of five runs", Math.min(...ratios), "×");
  }
}
