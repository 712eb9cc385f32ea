/** The engine's answers that the build has recorded, so that the page need not wait for the engine to open. */
import recorded from "varlab:opening";
import { fromBase64 } from "../../../engine/packing/payload.ts";
import type { Question } from "../../../engine/protocol.ts";
import type { Catalogue, Term } from "../../../engine/types.ts";
import { samples } from "../../../samples/index.ts";
import type { Inputs } from "../inputs.ts";
import { sameJson } from "../values.ts";

export const catalogue: Catalogue = JSON.parse(recorded.catalogue);
export const glossary: Term[] = JSON.parse(recorded.glossary);

const withDoubles = (_key: string, value?: { $doubles?: string }) =>
  value?.$doubles === undefined ? value : new Float64Array(fromBase64(value.$doubles).buffer);

/** The answer, if this is the opening sample as it opens. */
export function shippedAnswer<T>({ files, settings }: Inputs, { view, ...choices }: Question): T | undefined {
  const opens = files === samples[0].files && sameJson(settings, samples[0].settings) && sameJson(choices, {});
  return opens && Object.hasOwn(recorded, view) ? JSON.parse(recorded[view], withDoubles) : undefined;
}
