/** The data that the benchmark runs on. */
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";

export function save(name: string, text: string): string {
  mkdirSync(".cache/bench", { recursive: true });
  writeFileSync(`.cache/bench/${name}`, text);
  return `.cache/bench/${name}`;
}

export const assetNames = (count: number) => Array.from({ length: count }, (_, i) => `Asset${i + 1}`);

function normals(): () => number {
  let state = 1;
  const uniform = () => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return (state + 0.5) / 2 ** 32;
  };
  return () => Math.sqrt(-2 * Math.log(uniform())) * Math.cos(2 * Math.PI * uniform());
}

/** A file of seeded GARCH(1,1) returns with heavy tails and a common factor, or of the prices that they lead to. */
export function simulated(assets: number, days: number, kind: "prices" | "returns" = "prices"): string {
  const normal = normals();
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
  return save(`${kind}-${assets}x${days}.csv`, `${assetNames(assets)}\n${rows.join("\n")}\n`);
}

/** 2,000 prices of three digits on 24,900 days, which is at the limits of both cells and bytes. */
export function widest(): string {
  const normal = normals();
  const levels = new Array<number>(2000).fill(0);
  const rows = Array.from({ length: 24_900 }, () => {
    const common = normal();
    for (const i of levels.keys()) levels[i] = 0.998 * levels[i] + 0.005 * (common + normal());
    return levels.map((level) => Math.round(400 * Math.exp(level))).join(",");
  });
  return save("widest.csv", `${assetNames(levels.length)}\n${rows.join("\n")}\n`);
}

/** The built-in NYSE sample: real returns of about 5,000 days, the crash of 1987 among them. */
export const nyse = { name: "NYSE.csv", data: readFileSync("web/samples/nyse.csv", "utf8") };

export const cellsOf = (models: string[], shocks: string[]) => models.flatMap((m) => shocks.map((s) => `${m}/${s}`));

export const singleSeriesCells = cellsOf(
  ["constant", "ewma", "garch", "gjr", "egarch", "aparch"],
  ["normal", "t", "skewt", "cornish-fisher", "empirical", "age", "bootstrap", "gpd"],
);

export const maturities = [0.5, 1, 2, 3, 5, 7, 10, 20, 30];

/** A file of an index, its implied volatility and a curve of yields in percent, all seeded. */
export function simulatedMarket(days: number): string {
  const normal = normals();
  let [price, logVolatility] = [1000, 0];
  const shapes = [0, 0, 0]; // the curve's level, slope and curvature
  const rows = Array.from({ length: days + 1 }, () => {
    const [volatility, news] = [0.2 * Math.exp(logVolatility), normal()];
    price *= Math.exp((volatility / 16) * news);
    logVolatility = 0.98 * logVolatility + 0.06 * (0.7 * normal() - 0.7 * news);
    for (const i of shapes.keys()) shapes[i] = 0.998 * shapes[i] + (0.3 * volatility * normal()) / (i + 1);
    const yields = maturities.map((years) => {
      const short = Math.exp(-years / 3);
      return (4 + shapes[0] + (shapes[1] - 1) * short + shapes[2] * years * short + 0.005 * normal()).toFixed(3);
    });
    return [price.toFixed(2), (20 * Math.exp(logVolatility)).toFixed(2), ...yields].join(",");
  });
  const header = ["Index", "Implied", ...maturities.map((years) => `${years}Y`)].join(",");
  return save(`market-${days}.csv`, `${header}\n${rows.join("\n")}\n`);
}
