/** A model keeps its colour when others come and go. The engine colours by place in the settings, so that is mapped. */

import type { Block, Cell, Section } from "../../engine/types.ts";
import type { Lab } from "../state/lab.ts";
import type { Model } from "../state/settings/models.ts";

interface ColouredModel {
  model: Model;
  colour: number;
}

const coloursByLab = new WeakMap<Lab, ColouredModel[]>();

/** Gives each model the colour that it had, even if its options have changed, and a new one the first that is free. */
export function reassign(before: ColouredModel[], models: Model[]): ColouredModel[] {
  const colours: (number | undefined)[] = [];
  const free = (colour: number) => !colours.includes(colour);
  for (const identity of [JSON.stringify, (model: Model) => model.model]) {
    for (const [i, model] of models.entries()) {
      colours[i] ??= before.find((old) => identity(old.model) === identity(model) && free(old.colour))?.colour;
    }
  }
  return models.map((model, i) => {
    colours[i] ??= [...models.keys()].find(free);
    return { model, colour: colours[i] as number };
  });
}

/** The colour of the model at each place in the settings. */
export function coloursOf(lab: Lab): number[] {
  const now = reassign(coloursByLab.get(lab) ?? [], lab.models);
  coloursByLab.set(lab, now);
  return now.map(({ colour }) => colour);
}

export const inModelColours = (lab: Lab, section: Section): Section => ({
  ...section,
  blocks: recoloured(section.blocks, coloursOf(lab)),
});

function recoloured(blocks: Block[], colours: number[]): Block[] {
  if (colours.every((colour, i) => colour === i)) return blocks;
  // The places beyond the models are those of assets, which must still differ from each other.
  const unused = [...Array(Math.max(...colours) + 1).keys()].filter((colour) => !colours.includes(colour));
  const colourOf = (place: number) => [...colours, ...unused][place] ?? place;
  const cell = (cell: Cell) => (cell.model === undefined ? cell : { ...cell, model: colourOf(cell.model) });
  return blocks.map((block): Block => {
    if ("blocks" in block) return { ...block, blocks: recoloured(block.blocks, colours) };
    if (block.kind === "table") {
      return { ...block, table: { ...block.table, rows: block.table.rows.map((row) => row.map(cell)) } };
    }
    if (block.kind !== "chart") return block;
    const option = JSON.stringify(block.chart.option).replace(
      /--model-(\d+)/g,
      (_, place) => `--model-${colourOf(Number(place))}`,
    );
    return { ...block, chart: { ...block.chart, option: JSON.parse(option) } };
  });
}
