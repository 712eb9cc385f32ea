import { samples } from "../../../samples/index.ts";

/** The built-in sample with this id, if there is one. */
export const sampleById = (id?: string) => samples.find((sample) => sample.id === id);
