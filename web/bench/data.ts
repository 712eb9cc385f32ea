/** The data that the benchmark runs on. */
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";

export function save(name: string, text: string): string {
  mkdirSync(".cache/bench", { recursive: true });
  writeFileSync(`.cache/bench/${name}`, text);
  return `.cache/bench/${name}`;
}

/** A file of seeded GARCH(1,1) returns with heavy tails and a common factor, or of the prices that they lead to. */
export function simulated(assets: number, days: number, kind: "prices" | "returns" = "prices"): string {
  let state = 1;
  const uniform = () => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return (state + 0.5) / 2 ** 32;
  };
  const normal = () => Math.sqrt(-2 * Math.log(uniform())) * Math.cos(2 * Math.PI * uniform());
  const series = Array.from({ length: assets }, () => ({ price: 100, variance: 1e-4 }));
  const rows = Array.from({ length: kind === "prices" ? days + 1 : days }, () => {
    const [common, spread] = [normal(), Math.exp(0.3 * normal() - 0.09)];
    const cells = series.map((asset) => {
      const change = Math.sqrt(asset.variance) * spread * (0.6 * common + 0.8 * normal());
      asset.variance = 2e-6 + 0.08 * change ** 2 + 0.9 * asset.variance;
      asset.price *= Math.exp(change);
      return (kind === "prices" ? asset.price : change).toPrecision(7);
    });
    return cells.join(",");
  });
  const header = series.map((_, i) => `Asset${i + 1}`).join(",");
  return save(`${kind}-${assets}x${days}.csv`, `${header}\n${rows.join("\n")}\n`);
}

/** The built-in NYSE sample: real returns of about 5,000 days, the crash of 1987 among them. */
export const nyse = { name: "NYSE.csv", data: readFileSync("web/samples/nyse.csv", "utf8") };

export const cellsOf = (rows: string[], shocks: string[]) => rows.flatMap((row) => shocks.map((s) => `${row}/${s}`));

export const singleSeriesCells = cellsOf(
  ["constant", "ewma", "garch", "gjr", "egarch", "aparch"],
  ["normal", "t", "skewt", "cornish-fisher", "empirical", "age", "bootstrap", "gpd"],
);

export const tenModels = [...cellsOf(["constant", "ewma", "garch"], ["normal", "t", "empirical"]), "garch/gpd"];
