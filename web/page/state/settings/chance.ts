/** The setting lossAbove, which is in the unit of the losses: money, or a fraction of what is held. */
import type { Settings } from "../../../engine/types.ts";
import { tidy } from "../values.ts";

/** Whether the settings put the losses in money. A file of profit and loss does too. */
const statesMoney = ({ portfolio: { value, shares, positions } = {}, returns }: Settings) =>
  returns === "change" || (value ?? shares ?? positions) !== undefined;

/** Whether the losses are no amounts of money, and so tell nothing of the user. */
export const lossesAreFractions = (settings: Settings) =>
  !statesMoney(settings) && (settings.lossAbove ?? []).every((loss) => Math.abs(loss) <= 1);

/** The losses to ask about after an edit. If their unit changes, a value converts them, and without one they go. */
export function lossesAfter(before: Settings, after: Settings): Settings["lossAbove"] {
  if (statesMoney(before) === statesMoney(after) || after.lossAbove !== before.lossAbove) return after.lossAbove;
  const [gained, lost] = [after.portfolio?.value, before.portfolio?.value];
  const factor = gained ?? (lost && 1 / lost);
  return factor ? after.lossAbove?.map((loss) => tidy(loss * factor)) : undefined;
}
