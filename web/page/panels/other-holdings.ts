import { html } from "lit";
import type { Portfolio, Settings } from "../../engine/types.ts";
import type { ControlName } from "../names.ts";
import type { Lab } from "../state/lab.ts";
import "./holdings.ts";

/** The editor of the holdings, put to work on others. It gets a lab in which they stand in for the user's own. */
export function otherHoldings(
  lab: Lab,
  control: ControlName,
  portfolio: Portfolio,
  write: (edited: Portfolio) => void,
) {
  const standIns: Partial<Lab> = {
    settings: { ...lab.settings, portfolio },
    resolved: lab.resolved && { ...lab.resolved, quotes: undefined },
    patch: (patch: Settings) => write(patch.portfolio ?? {}),
    isLocked: () => lab.isLocked(control),
  };
  const other = new Proxy(lab, { get: (_, key) => Reflect.get(key in standIns ? standIns : lab, key) });
  return html`<varlab-holdings copy .lab=${other}></varlab-holdings>`;
}
