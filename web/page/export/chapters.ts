import type { Question } from "../../engine/protocol.ts";
import type { Block, Section } from "../../engine/section.ts";

export type Ask = <T>(question: Question) => Promise<T>;

/** The sections of a report. With `everyModel`, a view that shows one model at a time is repeated for the others. */
export async function gatherSections(ask: Ask, questions: Question[], everyModel: boolean): Promise<Section[]> {
  const sections: Section[] = [];
  for (const question of questions) {
    const first = await ask<Section>(question);
    sections.push(first);
    const models = first.choosers?.find(({ key }) => key === "model");
    if (!everyModel || !models) continue;
    for (const { value: model } of models.options.filter(({ value }) => value !== models.value)) {
      sections.push(withoutRepeats(await ask<Section>({ ...question, model }), first));
    }
  }
  return sections;
}

/** Leaves out the tables, charts and explanations that compare all the models, and so are in `first` already. */
function withoutRepeats(section: Section, first: Section): Section {
  const large = (block: Block) => ["table", "chart", "details"].includes(block.kind);
  const seen = new Set(first.blocks.filter(large).map((block) => JSON.stringify(block)));
  const fresh = section.blocks.filter((block) => !large(block) || !seen.has(JSON.stringify(block)));
  const bare = (block: Block, i: number) => block.kind === "heading" && (fresh[i + 1]?.kind ?? "heading") === "heading";
  return { ...section, blocks: fresh.filter((block, i) => !bare(block, i)) };
}
