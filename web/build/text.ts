import { readFileSync } from "node:fs";

/**
 * A text file with LF for its line ends, however it was checked out. A browser drops carriage returns before it
 * hashes an inline script, so one in varlab.html would keep the page from starting.
 */
export const readText = (path: string): string => readFileSync(path, "utf8").replaceAll("\r", "");
