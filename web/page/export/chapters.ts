import type { Question } from "../../engine/protocol.ts";
import type { Block, Section } from "../../engine/section.ts";

export type Ask = <T>(question: Question) => Promise<T>;

export interface ReportChoices {
  title?: string;
  /** The views that the user has ticked or unticked. */
  chapters?: Record<string, boolean>;
  /** Repeat a view that shows one model at a time for the others. */
  everyModel?: boolean;
  /** Keep the folded text that explains the models and tests. */
  explanations?: boolean;
}

/** A report has the time to wait for a view's fuller answer. */
async function inFull(ask: Ask, question: Question): Promise<Section> {
  const section = await ask<Section>(question);
  return section.fuller ? ask<Section>({ ...question, ...section.fuller }) : section;
}

export async function gatherSections(ask: Ask, questions: Question[], choices: ReportChoices): Promise<Section[]> {
  const sections: Section[] = [];
  for (const question of questions) {
    const first = await inFull(ask, question);
    sections.push(first);
    const models = first.choosers?.find(({ key }) => key === "model");
    if (!choices.everyModel || !models) continue;
    const shown = models.options.find(({ value }) => value === models.value)?.standsFor ?? models.value;
    for (const { value: model } of models.options.filter(({ value, standsFor }) => !standsFor && value !== shown)) {
      sections.push(withoutRepeats(await inFull(ask, { ...question, model }), first));
    }
  }
  const wanted = (block: Block) => choices.explanations || block.kind !== "details" || holdsResults(block);
  return sections.map((section) => ({ ...section, blocks: section.blocks.filter(wanted) }));
}

function holdsResults(block: Block): boolean {
  return block.kind === "details" ? block.blocks.some(holdsResults) : ["table", "chart", "note"].includes(block.kind);
}

/** Leaves out the tables, charts and explanations that compare all the models, and so are in `first` already. */
function withoutRepeats(section: Section, first: Section): Section {
  const large = (block: Block) => ["table", "chart", "details"].includes(block.kind);
  const seen = new Set(first.blocks.filter(large).map((block) => JSON.stringify(block)));
  const fresh = section.blocks.filter((block) => !large(block) || !seen.has(JSON.stringify(block)));
  const bare = (block: Block, i: number) => block.kind === "heading" && (fresh[i + 1]?.kind ?? "heading") === "heading";
  return { ...section, blocks: fresh.filter((block, i) => !bare(block, i)) };
}
