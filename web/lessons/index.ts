import basel from "./basel.json" with { type: "json" };
import crashes from "./crashes.json" with { type: "json" };
import currency from "./currency.json" with { type: "json" };
import duration from "./duration.json" with { type: "json" };
import es from "./es.json" with { type: "json" };
import extremes from "./extremes.json" with { type: "json" };
import factors from "./factors.json" with { type: "json" };
import normal from "./normal.json" with { type: "json" };
import portfolio from "./portfolio.json" with { type: "json" };
import straddle from "./straddle.json" with { type: "json" };
import whatIsVar from "./var.json" with { type: "json" };
import volatility from "./volatility.json" with { type: "json" };

/** By id, in teaching order. They go through the same parser as a lecturer's own. */
export const builtInLessons: Record<string, Record<string, unknown>> = {
  var: whatIsVar,
  es,
  normal,
  volatility,
  basel,
  portfolio,
  extremes,
  currency,
  duration,
  straddle,
  crashes,
  factors,
};
