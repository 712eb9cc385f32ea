import { samples } from "../../../samples/index.ts";
import type { Inputs } from "../inputs.ts";

/** The built-in sample with this id, if there is one. */
export const sampleById = (id?: string) => samples.find((sample) => sample.id === id);

/** What to call the open data: the title of the sample, or the names of the files. */
export const titleOf = ({ files, sample }: Inputs) =>
  sampleById(sample)?.title ?? files.map(({ name }) => name).join(", ");
