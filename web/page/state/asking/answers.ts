// Generated from the Go types by "go test ./internal/typescript -update". Do not edit.
// biome-ignore-all format: generated
import type { Choice, Note, Portfolio, Problem, Settings, Spot } from "../../../engine/schema.ts";
import type { ChooserOption, Tone } from "../../../engine/section.ts";

/** A Catalogue is everything the page needs to offer the models. */
export interface Catalogue {
  volatilities: Part[];
  shocks: Part[];
  others: Part[];
  models: Entry[];
  options: Option[];
  default: string[];
  /** `instruments` are the kinds of position. */
  instruments: InstrumentType[];
}

/** Resolved is what the page's controls need to know before anything is fitted. */
export interface Resolved {
  settings: Settings;
  series: string[];
  /** `spare` are the other columns of numbers, which a position may also name. */
  spare?: string[];
  /** `yields` are the series and spare columns that look like yields. */
  yields?: string[];
  /** `roles` say what each of the assets is, if they are the risk factors of positions. */
  roles?: Role[];
  /** `lastPrices` are those of the series held, if the data are prices. */
  lastPrices?: Record<string, number>;
  /** `quotes` are those of the positions on the last day, with null for one that is no option. */
  quotes?: Quote[];
  /** `hasRanges` says that one asset is held, and has highs and lows. */
  hasRanges?: boolean;
  /** `question` is what every view with figures will ask first. */
  question?: Problem;
  /** `parameters` are those that may be stated, for each model. */
  parameters: ChooserOption[][];
  assets: string[];
  kind: "prices" | "returns" | "pnl";
  /** of losses: "money" or "return" */
  unit: "money" | "return";
  /** what one row spans */
  period: "day" | "week" | "month" | "quarter" | "year";
  /** of losses, if positions name one */
  currency?: string;
  observations: number;
  first: string | null;
  last: string | null;
  /** `notes` are those on the files, the holdings, the settings and each model. */
  notes: Note[];
}

/** Landmarks tell the page what the files hold, and whether that is the data that it had before. */
export interface Landmarks {
  series: string[];
  spare?: string[];
  marks?: string[];
}

/** A Listing is what the lists among the files hold, and how that was matched to the series. */
export interface Listing {
  /** `files` are the names of the lists, and `places` their indices among all the files. */
  files?: string[];
  places?: number[];
  /** `inWeights` says that the lists give no size of their own. */
  inWeights?: boolean;
  rows?: ListedHolding[];
  /** `series` are those that a holding can be matched to. */
  series?: string[];
  /** `portfolio` has the holdings that have a series. `scale` is for the series that the lists show to be in pence or not. */
  portfolio?: Portfolio;
  scale?: Record<string, number>;
  /** `doubts` must be settled before the `portfolio` is right. With a `problem` there is none. */
  doubts?: Spot[];
  problem?: Problem;
}

/** Verdicts stand beside the models where the user chooses them. */
export interface Verdicts {
  /**
   * `cells` are by name for the grid, such as "garch/t", and by place in the settings for the chosen models.
   * One that is pending, or that models several assets when there is only one, is absent.
   */
  cells: Record<string, CellVerdict>;
  /** `caption` says what was tested. */
  caption: string;
}

/** SweepOffer is what the page needs to set up a sweep. */
export interface SweepOffer {
  presets: Preset[];
  /** `axes` are the usual ones that suit the data and the models, each with values to start from. */
  axes: OfferedAxis[];
}

/** A Part is a volatility model or a shock of the grid, or a model outside it. */
export interface Part {
  name: string;
  label: string;
  options: string[];
  /** `multiAsset` marks a model of each asset rather than the portfolio as one series. */
  multiAsset?: boolean;
  /** `ranged` marks one that needs highs and lows. */
  ranged?: boolean;
  help: Help;
}

/** Entry is a model that can be asked for. */
export interface Entry {
  name: string;
  /** `volatility` and `shock` are empty for a model outside the grid. */
  volatility?: string;
  shock?: string;
  label: string;
  /** `famous` is set when `label` is a textbook name. */
  famous?: boolean;
  /** `readsFile` marks a model whose forecasts are columns of the user's file. */
  readsFile?: boolean;
  /** `simulates` marks a model that draws paths at any horizon. */
  simulates?: boolean;
  options: string[];
  defaults: Record<string, unknown>;
  /** `words` has, by an option's key, those to offer if the model does not take all of that option's. */
  words?: Record<string, string[]>;
}

/** An Option is a setting of one model. */
export interface Option {
  key: string;
  label: string;
  kind: OptionKind;
  min: number;
  max: number;
  /** `words` are values allowed besides those of the kind, such as "fit". */
  words?: string[];
  /** `default` is nil for an option that is unset unless given. */
  default?: unknown;
  help: string;
  /** `oneOf` names a set of options of which at most one is given. Its default holds when none is. */
  oneOf?: string;
  /** `ofPositions` marks an option that has no effect on weights or shares. */
  ofPositions?: boolean;
  /** `ofParts` marks an option that has no effect on a single asset or position. */
  ofParts?: boolean;
  /** `ofSimulation` marks an option that has no effect unless something is simulated. */
  ofSimulation?: boolean;
}

/** InstrumentType is a kind of instrument, and the terms that describe one. */
export interface InstrumentType {
  name: string;
  label: string;
  fields: Field[];
  /** `roles` are those of the market data that can move its value in its own currency. */
  roles: Role[];
  /** `matures` says that it has years to run. Its value then changes as they pass, and not in proportion to its factors. */
  matures: boolean;
}

/** A Role is what a series stands for. */
export type Role = "price" | "exchange rate" | "yield" | "implied volatility";

/** A Quote is the price of one unit of an Option in its own currency, and the volatility that gives it. */
export interface Quote {
  price: number;
  volatility: number;
}

/** ListedHolding is a name in the lists, with its series. */
export interface ListedHolding {
  name: string;
  description?: string;
  /** `held` is its size in words, such as "1,200 shares". */
  held: string;
  /** `series` is absent while it is an open question, and "" for a holding that is left out. */
  series?: string;
}

/** CellVerdict is that of one model. */
export interface CellVerdict {
  tone?: Tone;
  text: string;
  /** `finding` gives the reason in a sentence. */
  finding: string;
  /** A chosen model also has `text` in full, its next VaR, and any reason to distrust that. */
  label?: string;
  var?: string;
  warning?: string;
}

/** A Preset is a sweep with the layout of its table. */
export interface Preset {
  label: string;
  sweep: Record<string, unknown[]>[];
  /** `choices` are the values of the view's choosers. */
  choices: Record<string, string>;
}

/** An OfferedAxis is one thing to vary. */
export interface OfferedAxis {
  key: string;
  label: string;
  values: unknown[];
}

/** Help explains a model or a test to a student. Formula is TeX. */
export interface Help {
  summary: string;
  formula: string;
  assumes: string;
  fails: string;
}

/** OptionKind says what an option's value looks like, apart from its Words. */
export type OptionKind = "number" | "integer" | "choice" | "boolean" | "text" | "orders" | "columns" | "values" | "series" | "bySeries" | "models";

/** A Field is one of the terms of a Type. */
export interface Field {
  key: string;
  label: string;
  kind: FieldKind;
  min: number;
  max: number;
  choices?: Choice[];
  /** `default` stands in for the field if it is left out. A field without one is required. */
  default?: unknown;
  /** `example` is what a new position on the page starts with. */
  example?: unknown;
  /** `or` is the key of the field that may be given in place of this one. */
  or?: string;
}

/** FieldKind is what a Field holds. */
export type FieldKind = "series" | "curve" | "amount" | "number" | "fraction" | "volatility" | "choice" | "date";
