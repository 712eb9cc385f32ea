package typescript

// A contract says what the Go source cannot. Types are named as "study.Report", and their keys as
// "study.Report.dates". An entry that matches nothing is an error.
type contract struct {
	files []file
	// names are those of the TypeScript types, where they differ from Go's.
	names map[string]string
	// types spell out the JSON of a type that a method writes, or that is not worth a name.
	types map[string]string
	// keys narrow the type of a key.
	// A string type with constants needs no entry, and is the better way.
	keys map[string]string
	// present lists types and keys that Go may leave out, but that every finished answer has.
	present []string
	// nullable lists the string types whose empty word is written as null.
	nullable []string
	// variants turn a struct into a union: the keys that go with each value of its key "kind".
	variants map[string][]variant
}

// A file declares its roots and all that they use, apart from what an earlier file has declared.
type file struct {
	path string
	// requests are roots that a caller writes, so that a key which Go always writes may still be left out.
	requests []string
	answers  []string
	// derived is TypeScript that follows from the declarations.
	derived string
}

type variant struct{ kinds, keys string }

const (
	seriesKind = `"prices" | "returns" | "pnl"`
	side       = "Side"
)

var varlab = contract{
	files: []file{
		{
			path:     "web/engine/schema.ts",
			requests: []string{"study.Settings", "calculator.Problem"},
			answers:  []string{"study.Report", "calculator.Answer", "notice.Problem", "backtest.Test"},
			derived: `/** The keys that can differ from file to file. */
export type FileSettings = Omit<InputSettings, "kind" | "period" | "fillForward" | "join" | "jumps" | "scale" | "confirmed" | "files">;

/** A figure that is not defined is null, with a reason beside it. */
export type Figure = number | null;

export type Side = "loss" | "gain";

export type TestName = keyof LevelReport["tests"];
` + backtests(),
		},
		{path: "web/engine/section.ts", answers: []string{"section.Section", "section.Term", "section.Methods"}},
		{path: "web/page/state/asking/answers.ts", answers: []string{"catalogue.Catalogue", "engine.resolved", "engine.landmarks", "overview.Verdicts", "sweeps.Offer"}},
		{path: "web/page/data/reading.ts", answers: []string{"market.Reading"}},
	},
	names: map[string]string{
		"attribution.Level":      "DecomposedLevel",
		"attribution.Scenarios":  "StressSettings",
		"calculator.Problem":     "CalculatorProblem",
		"calculator.Answer":      "Calculation",
		"calculator.Kind":        "CalculationKind",
		"calculator.Level":       "CalculatedLevel",
		"calculator.Position":    "StatedPosition",
		"calculator.Outcome":     "StatedOutcome",
		"catalogue.Listing":      "Entry",
		"model.Kind":             "OptionKind",
		"chart.Drawing":          "Chart",
		"chart.column":           "ChartColumn",
		"diagnose.Summary":       "Diagnostics",
		"diagnose.Test":          "Statistic",
		"instrument.Kind":        "FieldKind",
		"instrument.Type":        "InstrumentType",
		"request.Input":          "InputSettings",
		"portfolio.Holdings":     "Portfolio",
		"study.ComparisonReport": "Comparison",
		"sweeps.Offer":           "SweepOffer",
		"section.Option":         "ChooserOption",
		"overview.Verdict":       "CellVerdict",
	},
	types: map[string]string{
		"calculator.Correlation": "(number | number[][])",
		"figure.Column":          "Figure[]",
		"request.Jumps":          `("keep" | "adjust" | { series?: string; date?: string; row?: number; answer: "keep" | "adjust" }[])`,
		"study.Rows":             "number",
		"study.Axis":             "Record<string, unknown[]>",
		"figure.Number":          "Figure",
		"instrument.Terms":       "({ type: string; name?: string; currency?: string } & Record<string, string | number | undefined>)",
		"study.Model":            "(string | ModelSettings)",
		"backtest.Transitions":   "number[][]",
		"backtest.Tests":         "Tests",
		"backtest.JointTests":    "JointTests",
	},
	keys: map[string]string{
		"attribution.Level.side":       side,
		"backtest.Result.doubts":       "TestName[]",
		"chart.column.values":          "Float64Array | string[]",
		"request.Input.dateOrder":      `"ymd" | "dmy" | "mdy"`,
		"request.Input.decimal":        `"point" | "comma"`,
		"request.Input.duplicates":     `"last" | "first" | "sum" | "refuse"`,
		"request.Input.files":          "Record<string, FileSettings>",
		"request.Input.confirmed":      `Partial<Record<"yield" | "currency" | "direction" | "role" | "strike", string[]>>`,
		"request.Input.kind":           seriesKind,
		"request.Input.period":         `"day" | "week" | "month" | "quarter" | "year"`,
		"market.PreviewColumn.role":    `"date" | "ticker" | "series" | "unused"`,
		"market.PreviewRow.role":       `"header" | "data" | "unused"`,
		"market.Reading.kind":          seriesKind,
		"portfolio.Holdings.rebalance": `"daily" | "never"`,
		"study.ComparisonReport.side":  side,
		"study.DataReport.kind":        seriesKind,
		"study.DataReport.period":      `"day" | "week" | "month" | "quarter" | "year"`,
		"study.DataReport.unit":        `"money" | "return"`,
		"study.LevelReport.side":       side,
		"study.Combination.models":     `(Omit<ModelReport, "levels"> & { levels: Omit<LevelReport, "var" | "es">[] })[]`,
		"study.Settings.window":        `number | "all"`,
		"study.Report.dates":           "string[] | null",
		"study.Report.loss":            "number[]",
		"study.Report.settings":        `Settings & { window?: number }`,
		"study.Report.version":         "1",
		"study.Settings.regime":        `"all" | "normal" | "extreme"`,
		"study.Settings.returns":       `"simple" | "log" | "change"`,
		"study.Settings.scaling":       `"auto" | "sqrt" | "drift" | "simulate"`,
		"study.Settings.side":          `"loss" | "gain" | "both"`,
		"study.Settings.version":       "1",
	},
	present:  []string{"study.ModelReport.tests", "study.LevelReport.var", "study.LevelReport.es", "study.Report.diagnostics"},
	nullable: []string{"backtest.Zone"},
	variants: map[string][]variant{
		"section.Block": {
			{"headline heading text", "text"},
			{"note", "text tone? setting? choices?"},
			{"formula", "mathml"},
			{"details", "text blocks"},
			{"pane", "text verdicts? blocks"},
			{"row", "blocks"},
			{"choosers", ""},
			{"figures", "figures"},
			{"table", "table"},
			{"chart", "chart"},
		},
	},
}
