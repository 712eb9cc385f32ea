package main

import (
	"strings"

	"varlab/internal/input/market/request"
	"varlab/internal/stats/backtest"
)

// A contract says what the Go source cannot. Types are named as "report.Report", and their keys as
// "report.Report.dates". An entry that matches nothing is an error.
type contract struct {
	// requests are the public types that a caller writes, so that a key which Go always writes may still be left out.
	// answers are the other public ones, and page those that only the page reads. Each brings all the types that it uses.
	requests, answers, page []string
	// derived is public TypeScript that the Go types do not spell out.
	derived string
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

type variant struct{ kinds, keys string }

const (
	seriesKind = `"prices" | "returns" | "pnl"`
	side       = "Side"
)

var varlab = contract{
	requests: []string{"settings.Settings", "calculator.Problem"},
	answers:  []string{"report.Report", "calculator.Answer", "notice.Problem", "backtest.Test"},
	page: []string{
		"section.Section", "section.Term", "section.Methods", "catalogue.Catalogue", "data.resolved",
		"data.landmarks", "listing.Listing", "overview.Verdicts", "sweeps.Offer", "market.Reading",
		"exercise.Exercise", "exercise.Key", "exercise.Range", "exercise.Number", "exercise.Figure",
	},
	derived: modelSettings() + `/** The keys that can differ from file to file. */
export type FileSettings = Omit<InputSettings, "` + strings.Join(request.SharedKeys, `" | "`) + `">;

/** A figure that is not defined is null, with a reason beside it. */
export type Figure = number | null;

export type Side = "loss" | "gain";

export type TestName = keyof LevelReport["tests"];
` + backtests(),
	names: map[string]string{
		"attribution.Level":       "DecomposedLevel",
		"attribution.Scenarios":   "StressSettings",
		"calculator.Problem":      "CalculatorProblem",
		"calculator.Answer":       "Calculation",
		"calculator.Kind":         "CalculationKind",
		"calculator.Level":        "CalculatedLevel",
		"calculator.Position":     "StatedPosition",
		"calculator.Outcome":      "StatedOutcome",
		"catalogue.Listing":       "Entry",
		"listing.Row":             "ListedHolding",
		"model.Kind":              "OptionKind",
		"chart.Drawing":           "Chart",
		"chart.column":            "ChartColumn",
		"diagnose.Summary":        "Diagnostics",
		"diagnose.Test":           "Statistic",
		"exercise.Number":         "StatedNumber",
		"exercise.Range":          "NumberRange",
		"exercise.Figure":         "ExerciseFigure",
		"exercise.Option":         "ExerciseOption",
		"instrument.Kind":         "FieldKind",
		"instrument.Type":         "InstrumentType",
		"request.Input":           "InputSettings",
		"portfolio.Holdings":      "Portfolio",
		"report.ComparisonReport": "Comparison",
		"sweeps.Offer":            "SweepOffer",
		"section.Option":          "ChooserOption",
		"overview.Verdict":        "CellVerdict",
	},
	types: map[string]string{
		"calculator.Correlation": "(number | number[][])",
		"figure.Column":          "Figure[]",
		"request.Jumps":          `("keep" | "adjust" | { series?: string; date?: string; row?: number; answer: "keep" | "adjust" }[])`,
		"settings.Rows":          "number",
		"settings.Axis":          "Record<string, unknown[]>",
		"figure.Number":          "Figure",
		"instrument.Terms":       "({ type: string; name?: string; currency?: string; group?: string } & Record<string, string | number | undefined>)",
		"settings.Model":         "(string | ModelSettings)",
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
		"request.Input.confirmed":      `Partial<Record<"yield" | "currency" | "direction" | "role" | "strike" | "price" | "short", string[]>>`,
		"request.Input.list":           `"shares" | "money" | "weights" | "series"`,
		"request.Input.kind":           seriesKind,
		"request.Input.period":         `"day" | "week" | "month" | "quarter" | "year"`,
		"request.Input.resample":       `"week" | "month"`,
		"market.PreviewColumn.role":    `"date" | "ticker" | "series" | "unused"`,
		"market.PreviewRow.role":       `"header" | "data" | "unused"`,
		"market.Reading.kind":          seriesKind,
		"portfolio.Holdings.rebalance": `"daily" | "never"`,
		"report.ComparisonReport.side": side,
		"report.DataReport.kind":       seriesKind,
		"report.DataReport.period":     `"day" | "week" | "month" | "quarter" | "year"`,
		"report.DataReport.unit":       `"money" | "return"`,
		"report.LevelReport.side":      side,
		"report.Combination.models":    `(Omit<ModelReport, "levels"> & { levels: Omit<LevelReport, "var" | "es">[] })[]`,
		"settings.Settings.window":     `number | "all"`,
		"report.Report.dates":          "string[] | null",
		"report.Report.loss":           "number[]",
		"report.Report.settings":       `Settings & { window?: number }`,
		"report.Report.version":        "1",
		"settings.Settings.regime":     `"all" | "normal" | "extreme"`,
		"settings.Settings.returns":    `"simple" | "log" | "change"`,
		"settings.Settings.scaling":    `"auto" | "sqrt" | "drift" | "simulate" | "actual"`,
		"settings.Settings.side":       `"loss" | "gain" | "both"`,
		"settings.Settings.version":    "1",
	},
	present:  []string{"report.ModelReport.tests", "report.LevelReport.var", "report.LevelReport.es", "report.Report.diagnostics"},
	nullable: []string{"backtest.Zone"},
	variants: map[string][]variant{
		"section.Block": {
			{"headline heading text", "text"},
			{"note", "text tone? setting? choices?"},
			{"formula", "tex"},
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

// backtests declares the outcomes of the tests, which Go keeps in maps, from their table.
func backtests() string {
	var ofLevel, spanning []member
	for _, d := range backtest.Table {
		m := member{key: d.Key, text: "Test", doc: d.Guide.Summary}
		if d.Role == backtest.Spanning {
			spanning = append(spanning, m)
		} else {
			ofLevel = append(ofLevel, m)
		}
	}
	return "\n/** The tests of one level. */\n" + declareInterface("Tests", ofLevel) +
		"\n/** The tests of a model that span its levels. */\n" + declareInterface("JointTests", spanning)
}
