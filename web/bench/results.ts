/** Prints the benchmark's figures as Markdown tables. */

export function heading(title: string): void {
  console.log(`\n## ${title}\n\n| Measure | Result |\n|---|---|`);
}

const figure = (value: number, unit: string) => `${Number(value.toPrecision(3)).toLocaleString("en")} ${unit}`;

export function record(measure: string, value: number, unit: string): void {
  console.log(`| ${measure} | ${figure(value, unit)} |`);
}

export function median(values: number[]): number {
  return values.toSorted((a, b) => a - b)[values.length >> 1];
}

export function medians<T extends Record<keyof T, number>>(runs: T[]): T {
  const keys = Object.keys(runs[0]) as (keyof T)[];
  return Object.fromEntries(keys.map((key) => [key, median(runs.map((run) => run[key]))])) as T;
}

/** Runs a measurement several times, one after another, and gives the median of each of its figures. */
export async function typical<T extends Record<keyof T, number>>(measure: () => T | Promise<T>, times = 3): Promise<T> {
  const runs: T[] = [];
  while (runs.length < times) runs.push(await measure());
  return medians(runs);
}

/** Prints two builds' milliseconds side by side. */
export function compared(title: string, before: Record<string, number>, now: Record<string, number>): void {
  console.log(`\n## ${title}\n\n| Measure | That commit | This one | Times as fast |\n|---|---|---|---|`);
  for (const [measure, old] of Object.entries(before)) {
    const ratio = (old / now[measure]).toFixed(2);
    console.log(`| ${measure} | ${figure(old, "ms")} | ${figure(now[measure], "ms")} | ${ratio} |`);
  }
}
