/** The checks that a saved workspace and a saved report share. */

export const damaged = () => new Error("It is damaged: it was cut short, or changed after it was saved.");

export function checkVersion(version: unknown, known: number): void {
  if (version === known) return;
  if (typeof version !== "number" || version < known) throw damaged();
  throw new Error(`It is of version ${version}, and this VaRlab reads version ${known}. Get a newer one.`);
}
