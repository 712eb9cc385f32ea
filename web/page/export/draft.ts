/** The report as the user puts it together. It is saved in workspaces and reports, so what is read is checked. */
import type { Cell, Method, Methods, Settings, Table } from "../../engine/types.ts";
import { type Check, isNumber, isObject, isText, listOf, where } from "../state/values.ts";

export interface Draft {
  title?: string;
  author?: string;
  /** The user's own words, before the first table or chart. */
  introduction?: string;
  /** The methods have their formulas and assumptions. */
  explanations?: boolean;
  items?: Item[];
  /** The views that an older workspace has ticked. Until something is picked, they join the short report. */
  chapters?: Record<string, boolean>;
}

/** A table or a chart as it was shown. No later change of the data or the settings alters it. */
export interface Item {
  caption: string;
  comment?: string;
  table?: Table;
  picture?: { svg: string; description: string };
  /** The choices that the caption leaves unsaid, such as the model. */
  context: string;
  warnings: string[];
  remarks: string[];
  /** Unset for an answer of the calculator, which has no data. */
  source?: Source;
}

/** Release 1 saved each formula as MathML, which cannot be turned back into TeX. */
export type SavedMethod = Method & { mathml?: string };

export interface Source {
  files: string[];
  /** The id of the built-in sample that they are. */
  sample?: string;
  credit?: string;
  settings: Settings;
  /** The settings came from a report that was saved without the holdings. */
  withheld?: boolean;
  /** Where it stood on the page, as a saved view. */
  view: object;
  methods: Methods;
}

/** "Table 1", "Figure 1" and so on, for each item in turn. */
export function numbersOf(items: Item[]): string[] {
  const counts = { Table: 0, Figure: 0 };
  return items.map(({ table }) => (table ? `Table ${++counts.Table}` : `Figure ${++counts.Figure}`));
}

const isFlag: Check = (value) => typeof value === "boolean";
const maybe = (fits: Check) => (value: unknown) => value === undefined || fits(value);
const shaped =
  <T>(fields: { [key in keyof T]?: Check }) =>
  (value: unknown) =>
    isObject(value) && Object.entries(fields as Record<string, Check>).every(([key, fits]) => fits(value[key]));

/** The tags that release 1 wrote. Its formulas enter a report as markup, so any other tag is refused. */
const mathTag =
  /<\/?m(?:ath|i|n|o|row|frac|sqrt|sub|sup|subsup|over|under|underover|space|text|table|tr|td)(?: (?:display|displaystyle|linethickness|mathvariant|form|[lr]space|stretchy|accent|width|class)="[\w.-]*")*\/?>/g;
const isFormula: Check = (value) => typeof value === "string" && !value.replace(mathTag, "").includes("<");

const isMethod = shaped<SavedMethod>({
  name: maybe(isText),
  text: isText,
  tex: maybe(isText),
  mathml: maybe(isFormula),
  more: maybe(isText),
});
const texts = listOf(isText);

const isItem = shaped<Item>({
  caption: isText,
  comment: maybe(isText),
  context: isText,
  warnings: texts,
  remarks: texts,
  picture: maybe(shaped({ svg: isText, description: isText })),
  table: maybe(
    shaped<Table>({
      id: isText,
      title: isText,
      columns: listOf(shaped({ title: isText })),
      rows: listOf(listOf(shaped<Cell>({ text: isText, tone: maybe(isText), model: maybe(isNumber) }))),
    }),
  ),
  source: maybe(
    shaped<Source>({
      files: texts,
      sample: maybe(isText),
      credit: maybe(isText),
      settings: isObject,
      view: isObject,
      methods: shaped<Methods>({
        data: texts,
        design: texts,
        notes: texts,
        models: listOf(isMethod),
        tests: listOf(isMethod),
        references: texts,
      }),
    }),
  ),
});

/** A saved draft. A table or chart that cannot be read is an error, since leaving it out would lose work. */
export function parseDraft(saved: unknown): Draft {
  const draft = isObject(saved) ? saved : {};
  if (!maybe(listOf(isItem))(draft.items)) throw new Error("A table or chart of its report is damaged.");
  const words = { title: isText, author: isText, introduction: isText };
  const checks = new Map(Object.entries({ ...words, explanations: isFlag, items: Array.isArray, chapters: isObject }));
  return where(draft, (value, key) => checks.get(key)?.(value));
}
