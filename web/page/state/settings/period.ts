import type { Lab } from "../lab.ts";
import { capitalised } from "../values.ts";

/** What one row of the data is: "day", "month" and so on. */
export const periodOf = (lab: Lab): string => lab.resolved?.period ?? "day";

/** Rewords a label that was written for daily data. */
export function inPeriod(lab: Lab, label: string): string {
  const period = periodOf(lab);
  return label
    .replace(/\bdaily\b/, period === "day" ? "daily" : `${period}ly`)
    .replace(/\bday(s?)\b/g, `${period}$1`)
    .replace(/\bDay(s?)\b/g, `${capitalised(period)}$1`);
}
