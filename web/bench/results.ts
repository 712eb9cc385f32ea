/** Prints the benchmark's figures as Markdown tables. */

export function heading(title: string): void {
  console.log(`\n## ${title}\n\n| Measure | Result |\n|---|---|`);
}

export function record(measure: string, value: number, unit: string): void {
  console.log(`| ${measure} | ${Number(value.toPrecision(3)).toLocaleString("en")} ${unit} |`);
}

export function median(values: number[]): number {
  return values.toSorted((a, b) => a - b)[values.length >> 1];
}

export async function repeated<T>(measure: () => T | Promise<T>, times: number): Promise<T[]> {
  const runs: T[] = [];
  while (runs.length < times) runs.push(await measure());
  return runs;
}

/** Runs a measurement several times, one after another, and gives the median of each of its figures. */
export async function typical<T extends Record<keyof T, number>>(measure: () => T | Promise<T>, times = 3): Promise<T> {
  const runs = await repeated(measure, times);
  const keys = Object.keys(runs[0]) as (keyof T)[];
  return Object.fromEntries(keys.map((key) => [key, median(runs.map((run) => run[key]))])) as T;
}
