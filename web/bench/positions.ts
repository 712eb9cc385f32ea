/** A backtest by full revaluation, as a whole `cli.mjs` process. */
import type { Portfolio } from "../engine/types.ts";
import { command } from "./command.ts";
import { maturities, simulatedMarket } from "./data.ts";
import { heading, record } from "./results.ts";

/** No two bonds share a payment date, and every option moves with the implied volatility. */
function book(par: boolean): Portfolio {
  const ten = [...Array(10).keys()];
  const options = ten.map((i) => ({
    type: "option",
    series: "Index",
    right: i % 2 ? "call" : "put",
    quantity: i % 3 ? -100 : 150,
    moneyness: 0.86 + 0.03 * i,
    years: 0.1 + 0.15 * i,
    volatility: "Implied",
    rate: 0.03,
  }));
  const bonds = ten.map((i) => ({ type: "bond", face: 1e5, coupon: 0.04, years: 1.2 + 3.17 * i, curve: "Curve" }));
  const yields = Object.fromEntries(maturities.map((years) => [years, `${years}Y`]));
  return { curves: { Curve: { yields, par } }, positions: [...options, ...bonds] };
}

export async function positions(): Promise<void> {
  heading("10 options and 10 bonds, 2,000 days × 500 scenarios, default models, whole process");
  for (const par of [false, true]) {
    const { seconds, megabytes } = await command(simulatedMarket(2500), { window: 500, portfolio: book(par) });
    record(par ? "On par yields, bootstrapped in every scenario" : "On zero rates", seconds, "s");
    record("… peak memory", megabytes, "MB");
  }
}
