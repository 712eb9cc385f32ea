/** A backtest by full revaluation, as a whole `cli.mjs` process. */
import type { Portfolio } from "../engine/types.ts";
import { command } from "./command.ts";
import { maturities, simulatedMarket } from "./data.ts";
import { heading, record } from "./results.ts";

/** No two bonds share a payment date, and every option moves with the implied volatility. */
function book(par: boolean, exercise: string): Portfolio {
  const ten = [...Array(10).keys()];
  const options = ten.map((i) => ({
    type: "option",
    series: "Index",
    right: i % 2 ? "call" : "put",
    quantity: i % 3 ? -100 : 150,
    moneyness: 0.86 + 0.03 * i,
    years: 0.1 + 0.15 * i,
    volatility: "Implied",
    exercise,
    rate: 0.03,
    dividendYield: 0.02,
  }));
  const bonds = ten.map((i) => ({ type: "bond", face: 1e5, coupon: 0.04, years: 1.2 + 3.17 * i, curve: "Curve" }));
  const yields = Object.fromEntries(maturities.map((years) => [years, `${years}Y`]));
  return { curves: { Curve: { yields, par } }, positions: [...options, ...bonds] };
}

export async function positions(): Promise<void> {
  heading("10 options and 10 bonds, 2,000 days with a window of 500, default models, whole process");
  const books = {
    "On zero rates": book(false, "european"),
    "On par yields, bootstrapped in every scenario": book(true, "european"),
    "On zero rates, with the options American": book(false, "american"),
  };
  for (const [name, portfolio] of Object.entries(books)) {
    for (const horizon of [1, 10]) {
      const { seconds } = await command(simulatedMarket(2500), { window: 500, horizon, portfolio });
      record(horizon === 1 ? `${name}, one day` : "… ten days", seconds, "s");
    }
  }
}
