/** What the readers of saved settings, workspaces, reports and lessons share. */

import { decodeText } from "../../engine/text.ts";
import { isObject } from "../state/values.ts";

export const damaged = () => new Error("It is damaged: it was cut short, or changed after it was saved.");

export function checkVersion(version: unknown, known: number): void {
  if (version === known) return;
  if (typeof version !== "number" || version < known) throw damaged();
  throw new Error(`It is of version ${version}, and this VaRlab reads version ${known}. Get a newer one.`);
}

export const textOf = async (file: Blob): Promise<string> => decodeText(new Uint8Array(await file.arrayBuffer()));

/** The object that a text of JSON holds. Anything else gives undefined, since the parser's message would not help a user. */
export function objectIn(json: string): Record<string, unknown> | undefined {
  try {
    const value: unknown = JSON.parse(json);
    return isObject(value) ? value : undefined;
  } catch {
    return undefined;
  }
}
