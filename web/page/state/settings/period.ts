import type { Lab } from "../lab.ts";

/** What one row of the data is: "day", "month" and so on. */
export const periodOf = (lab: Lab): string => lab.resolved?.period ?? "day";

/** Rewords a label that was written for daily data. */
export function inPeriod(label: string, period: string): string {
  const capital = period[0].toUpperCase() + period.slice(1);
  return label
    .replace(/\bdaily\b/, period === "day" ? "daily" : `${period}ly`)
    .replace(/\bday(s?)\b/g, `${period}$1`)
    .replace(/\bDay(s?)\b/g, `${capital}$1`);
}
