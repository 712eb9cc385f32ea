package sweeps

import (
	"varlab/internal/base/figure"
	"varlab/internal/render/chart"
	"varlab/internal/render/export"
	"varlab/internal/render/section"
	"varlab/internal/stats/backtest"
	"varlab/internal/study/report"
	"varlab/internal/view/present"
)

// A measure is something that a cell can show. Its key is its column in the long table.
type measure struct {
	key, label string
	// format is that of its number, and empty for a word.
	format chart.Format
	cell   func(record) export.Cell
	// spansLevels marks a measure that is the same at every level of a model.
	spansLevels bool
}

var missing = section.TextCell(figure.Missing)

// measuresFor returns every measure, for losses in a unit.
func measuresFor(u section.Unit) []measure {
	amount := func(key, label string, of func(*report.LevelReport) figure.Number) measure {
		return measure{key: key, label: label, format: u.Format, cell: func(r record) export.Cell { return section.AmountCell(unitOf(r), of(r.level)) }}
	}
	measures := []measure{
		{key: "days", label: "Forecasts tested", format: chart.Integer, cell: func(r record) export.Cell { return section.CountCell(r.level.Days) }},
		{key: "violations", label: "Violations", format: chart.Integer, cell: func(r record) export.Cell { return section.CountCell(r.level.Violations) }},
		{key: "expected", label: "Expected", format: chart.Number, cell: func(r record) export.Cell { return section.FixedCell(r.level.Expected, 1) }},
		{key: "ratio", label: "Violation ratio", format: chart.Number, cell: func(r record) export.Cell { return section.FixedCell(r.level.Ratio, 2) }},
		{key: "zone", label: "Traffic light", cell: zoneCell},
		{key: "verdict", label: "Verdict", cell: func(r record) export.Cell { return present.ShortConclusionCell(r.level.Result) }},
		amount("meanVar", "Mean VaR", func(l *report.LevelReport) figure.Number { return l.MeanVaR }),
		amount("sdVar", "Deviation of VaR", func(l *report.LevelReport) figure.Number { return l.SDVaR }),
		amount("maxVar", "Highest VaR", func(l *report.LevelReport) figure.Number { return l.MaxVaR }),
		amount("meanEs", "Mean ES", func(l *report.LevelReport) figure.Number { return l.MeanES }),
		amount("sdEs", "Deviation of ES", func(l *report.LevelReport) figure.Number { return l.SDES }),
		amount("maxEs", "Highest ES", func(l *report.LevelReport) figure.Number { return l.MaxES }),
		{key: "quantileLoss", label: "Quantile loss", format: chart.Number, cell: func(r record) export.Cell { return section.NumberCell(r.level.QuantileLoss) }},
		nextMeasure("nextVarMoney", "Next VaR", chart.Money, func(n report.Next) figure.Number { return n.VaR }),
		nextMeasure("nextVarShare", "Next VaR as a share", chart.Percent, func(n report.Next) figure.Number { return n.VaR }),
		nextMeasure("nextEsMoney", "Next ES", chart.Money, func(n report.Next) figure.Number { return n.ES }),
		nextMeasure("nextEsShare", "Next ES as a share", chart.Percent, func(n report.Next) figure.Number { return n.ES }),
	}
	for _, d := range backtest.Table {
		measures = append(measures,
			testMeasure(d, "Statistic", " statistic", func(t backtest.Test) export.Cell {
				return section.FixedCell(t.Statistic, 2).Toned(present.JudgedCell(t).Tone)
			}),
			testMeasure(d, "P", " p", present.JudgedCell))
	}
	return measures
}

// zoneCell is there for one-day forecasts alone.
func zoneCell(r record) export.Cell {
	if r.TestedNoun != "day" {
		return missing
	}
	return section.ZoneCell(string(r.level.Zone))
}

// nextMeasure is the next forecast in money or as a share of the position. Money needs a position with a value.
func nextMeasure(key, label string, format chart.Format, of func(report.Next) figure.Number) measure {
	return measure{key: key, label: label, format: format, cell: func(r record) export.Cell {
		value := of(r.level.Next)
		switch money := r.Data.Unit == "money"; {
		case money && format == chart.Percent:
			value /= r.Worth
		case !money && format == chart.Money:
			return missing
		}
		cell := section.AmountCell(section.Unit{Format: format}, value)
		if len(r.level.Next.Warnings) > 0 && value.Defined() {
			cell.Text, cell.Tone = cell.Text+warnedMark, export.Warn
		}
		return cell
	}}
}

const warnedMark = " (!)"

func testMeasure(d *backtest.Definition, keyEnding, labelEnding string, cell func(backtest.Test) export.Cell) measure {
	return measure{key: d.Key + keyEnding, label: d.Name + labelEnding, format: chart.Number, spansLevels: d.Role == backtest.Spanning, cell: func(r record) export.Cell {
		if test, found := present.TestAt(r.model, r.level, d); found {
			return cell(test)
		}
		return missing
	}}
}
