/** A seeded stream of numbers in [0, 1). */
export function random(seed) {
  let state = seed;
  return () => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return state / 2 ** 32;
  };
}

/** A CSV of weekday prices with clustered volatility, one column a name. */
export function prices({ days = 600, names = ["Close"], seed = 1 } = {}) {
  const next = random(seed);
  const series = names.map(() => ({ price: 100, variance: 1e-4 }));
  const date = new Date("2015-01-02");
  const rows = Array.from({ length: days }, () => {
    date.setUTCDate(date.getUTCDate() + (date.getUTCDay() === 5 ? 3 : 1));
    for (const one of series) {
      const change = Math.sqrt(-2 * one.variance * Math.log(1 - next())) * Math.cos(2 * Math.PI * next());
      one.variance = 5e-6 + 0.1 * change ** 2 + 0.85 * one.variance;
      one.price *= 1 + change;
    }
    return [date.toISOString().slice(0, 10), ...series.map((one) => one.price.toFixed(4))].join(",");
  });
  return `Date,${names.join(",")}\n${rows.join("\n")}\n`;
}
