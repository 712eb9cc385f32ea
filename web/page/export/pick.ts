/** Takes tables and charts into the report. */
import type { Question } from "../../engine/protocol.ts";
import type { Block, Chart, Methods, Section } from "../../engine/types.ts";
import { chosenOption, flattened, warningsIn } from "../blocks/blocks.ts";
import { inModelColours } from "../blocks/colours.ts";
import { type ExhibitBlock, isExhibit, type Subject, shownIn, type Tool } from "../blocks/tool.ts";
import { chartSvg } from "../chart/image.ts";
import type { Inputs } from "../state/inputs.ts";
import type { Lab } from "../state/lab.ts";
import { sampleById } from "../state/opening/sample.ts";
import { calculation } from "../state/settings/stated.ts";
import { compact, sameJson } from "../state/values.ts";
import type { Draft, Item, Source } from "./draft.ts";

export type Ask = <T>(question: Question) => Promise<T>;

/** In pixels. A page's text is about 640 wide, so a chart's labels stay legible. */
const pictureWidth = 720;

/** The choosers that decide which figures are shown, and so belong in a caption. The others only arrange them. */
const namedInCaption = ["model", "level", "side", "day", "specimen"];

export function addToReport(subject: Subject): Tool[] {
  const { lab, block, origin } = subject;
  if (!origin || !lab.panels.includes("export")) return [];
  const run = async () => {
    const { view, section, basis } = origin;
    if (!basis) throw new Error("Its figures are not up to date. Add it when they are.");
    const item = itemOf(block, section, subject.renderRoot.querySelector("varlab-chart"));
    if (view !== calculation)
      item.source = await sourceOf(lab, (question) => lab.ask(question, basis), view, block, basis);
    lab.unsaved.markSaved({ items: [item] });
    const { items = [] } = lab.view.report;
    if (items.some((other) => sameItem(other, item))) return "Already in the report";
    revise(lab, { items: [...items, item] });
    return "Added: see Report";
  };
  return [{ label: "Add to the report", run }];
}

export function revise(lab: Lab, change: Draft): void {
  lab.unsaved.draftUnsaved = true;
  lab.view.apply({ report: compact({ ...lab.view.report, ...change }) });
}

/** The same figures made in the same way, whatever the user has written beside them. */
export function sameItem(a: Item, b: Item): boolean {
  // A picture's own class names count the pictures drawn so far.
  const essence = ({ table, picture, context, source }: Item) => [
    table?.rows.map((row) => row.map(({ text }) => text)),
    picture?.svg.replace(/zr\d+-[a-z]+-?\d+/g, ""),
    context,
    source?.methods,
  ];
  return sameJson(essence(a), essence(b));
}

/** `drawing` is the chart on the page, whose zoom and legend the picture follows. */
function itemOf(block: ExhibitBlock, section: Section, drawing?: Element | null): Item {
  const pictureOf = (chart: Chart) => ({
    svg: chartSvg(chart, drawing, { title: false, width: pictureWidth }),
    description: chart.description,
  });
  return {
    caption: shownIn(block).title,
    ...(block.kind === "table" ? { table: block.table } : { picture: pictureOf(block.chart) }),
    context: contextOf(block, section),
    warnings: [...new Set(warningsIn(section))],
    remarks: remarksAfter(block, flattened(section.blocks)),
  };
}

/** The plain notes straight under a table or chart say why a figure of it is missing. */
function remarksAfter(block: ExhibitBlock, all: Block[]): string[] {
  const at = all.findIndex((other) => isExhibit(other) && shownIn(other) === shownIn(block));
  const remarks: string[] = [];
  for (const next of all.slice(at + 1)) {
    if (next.kind !== "note") break;
    if (!next.tone && !next.choices) remarks.push(next.text);
  }
  return remarks;
}

function contextOf(block: ExhibitBlock, { choosers = [] }: Section): string {
  const { columns = [], rows = [] } = block.kind === "table" ? block.table : {};
  const said = [shownIn(block), ...columns].map(({ title }) => title).join("\n");
  const traces = block.kind === "chart" ? block.chart.data.map(({ name }) => name) : [];
  const models = choosers.find(({ key }) => key === "model")?.options ?? [];
  const listsModels =
    rows.some(([first]) => first?.model !== undefined) ||
    models.filter(({ label }) => traces.includes(label)).length > 1;
  const lines = choosers.flatMap((chooser) => {
    const { key, label } = chooser;
    const name = chosenOption(chooser)?.label ?? "";
    // A table or chart that shows every choice is not about the chosen one.
    const listsAll = ["model", "specimen"].includes(key) && (listsModels || columns[0]?.title === label);
    return namedInCaption.includes(key) && !listsAll && !said.includes(name) ? `${label}: ${name}.` : [];
  });
  return lines.join(" ");
}

async function sourceOf(lab: Lab, ask: Ask, of: string, block: ExhibitBlock, inputs: Inputs): Promise<Source> {
  const { files, sample, settings } = inputs;
  const { tab, pages, choices, ownChoices } = lab.view;
  return compact({
    files: files.map(({ name }) => name),
    sample,
    credit: sampleById(sample)?.credit,
    settings,
    view: compact({ tab, pages, choices, ownChoices }),
    methods: await ask<Methods>({ ...lab.view.question(of), view: "methods", of, exhibit: shownIn(block).id }),
  });
}

/** The blocks that are on show without opening a fold. */
const unfolded = (blocks: Block[]): Block[] =>
  blocks.flatMap((block) => (block.kind === "details" ? [] : "blocks" in block ? unfolded(block.blocks) : block));

/** With nothing picked: what the overview finds in words, and its tables and charts. */
export async function shortReport(lab: Lab, ask: Ask): Promise<{ findings: Block[]; items: Item[] }> {
  const { inputs, view: viewpoint } = lab;
  const { chapters = {} } = viewpoint.report;
  const items: Item[] = [];
  let findings: Block[] | undefined;
  for (const view of ["overview", ...Object.keys(chapters).filter((view) => chapters[view] === true)]) {
    const question = viewpoint.question(view);
    let section = await ask<Section>(question);
    if (section.fuller) section = await ask<Section>({ ...question, ...section.fuller });
    section = inModelColours(lab, section);
    for (const block of unfolded(section.blocks).filter(isExhibit)) {
      items.push({ ...itemOf(block, section), source: await sourceOf(lab, ask, view, block, inputs) });
    }
    findings ??= findingsOf(section);
  }
  return { findings: findings ?? [], items };
}

/** The overview's warnings, and its answers in words, under the name of the model that gives them. */
function findingsOf({ blocks, choosers = [] }: Section): Block[] {
  const inWords = (block: Block) => !isExhibit(block) && !(block.kind === "note" && !block.tone && block.choices);
  const panes = flattened(blocks).flatMap((pane) =>
    pane.kind === "pane" ? { ...pane, blocks: pane.blocks.filter(inWords) } : [],
  );
  const models = choosers.find(({ key }) => key === "model");
  const model = models && chosenOption(models)?.label;
  const named: Block[] = model ? [{ kind: "text", text: `These findings are those of the model ${model}.` }] : [];
  return [...blocks.filter(({ kind }) => kind === "note"), ...named, ...panes];
}
