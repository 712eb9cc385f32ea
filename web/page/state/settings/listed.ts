import type { Portfolio } from "../../../engine/types.ts";
import type { Listing } from "../asking/answers.ts";
import type { Inputs } from "../inputs.ts";
import { compact, unlessEmpty } from "../values.ts";

/** Whether the settings say what is held. If they do, the engine passes over a list among the files. */
export const statesHoldings = (portfolio?: Portfolio): boolean =>
  Boolean(portfolio?.weights ?? portfolio?.shares ?? portfolio?.positions);

/** The same inputs as if the lists had been typed into the settings, and were not among the files. */
export function typedIn(inputs: Inputs, { files: names, places, portfolio, scale }: Listing = {}): Inputs {
  if (!names) return inputs;
  const { settings } = inputs;
  const files = inputs.files.filter((_, place) => !places?.includes(place));
  if (!portfolio || statesHoldings(settings.portfolio)) return { ...inputs, files };
  const input = unlessEmpty({ ...settings.input, scale: unlessEmpty({ ...scale, ...settings.input?.scale }) });
  return { ...inputs, files, settings: compact({ ...settings, input, portfolio }) };
}
