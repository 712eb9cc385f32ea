// Package calculation shows the calculator's answers, each with its picture and its arithmetic.
package calculation

import (
	"cmp"
	"encoding/json"

	"varlab/internal/base/figure"
	"varlab/internal/render/chart"
	"varlab/internal/render/export"
	"varlab/internal/render/section"
	"varlab/internal/study/report"
	"varlab/internal/study/settings"
	"varlab/internal/teaching/calculator"
	"varlab/internal/view/present"
)

// Views are by the name that a question gives. The view "stated" states the open portfolio as a problem.
var Views = map[string]present.View{
	"calculate": {WithoutData: calculate},
	"stated":    {Needs: present.Unfitted, Build: stated},
}

// statedValue is what weights are worth when no amount of money was given.
const statedValue = 1e6

func stated(results []*report.Result, _ section.Question) (any, error) {
	s := results[0].Asked
	book := s.Book
	if !book.Money {
		book = book.Resized(statedValue)
	}
	p, err := calculator.Estimate(book.Names, book.Exposures(book.Days()), book.AssetWindow(s.WindowStart(), book.Days()), s.Period().IsDay(), s.Period().PerYear())
	p.Levels = s.Settings.Levels
	return p, err
}

// calculate answers {"view": "calculate"}, whose settings are a calculator.Problem. The question's
// "format" is that of the command, and without one the answer is a section for the page.
func calculate(problem json.RawMessage, q section.Question) (any, error) {
	a, err := calculator.Solve(problem)
	if err != nil {
		return nil, err
	}
	table, show := riskTable, showVolatilities
	switch a.Kind {
	case calculator.StatedOutcomes:
		show = showOutcomes
	case calculator.StatedCount:
		table, show = countTable, showCount
	}
	switch q.Value("format") {
	case "json":
		return a, nil
	case "csv":
		return present.Text{Text: table(a, a.Levels...).CSV()}, nil
	case "table":
		return present.Text{Text: table(a, a.Levels...).Plain() + footnotes(a)}, nil
	}
	s := section.New("Calculator")
	level := present.ChooseLevel(s, q, settings.Settings{Levels: a.Problem.Levels, Side: settings.Loss})
	show(&s.Blocks, a, a.Levels[level])
	return s, nil
}

// footnotes are the lines under the table in a terminal.
func footnotes(a *calculator.Answer) (text string) {
	for _, level := range a.Levels {
		if level.LevelRisk != nil && level.StdError != nil {
			text += "\nAt " + figure.LevelText(level.Level) + ": " + samplingError(a, level)
		}
	}
	for _, note := range a.Notes {
		text += "\nWarning: " + export.OneLine(note.Message)
	}
	return text
}

var money = section.Unit{Format: chart.Money}

// exactCell has the digits of a worked formula, without the zeros that would pad a stated figure such as 0.02.
func exactCell(x float64) export.Cell {
	cell := section.PreciseCell(x)
	cell.Text = figure.Unpadded(cell.Text)
	return cell
}

func riskTable(a *calculator.Answer, levels ...calculator.Level) *export.Table {
	table := export.NewTable("calculated", "VaR and ES", "Position", "Level", "VaR", "ES")
	several := len(a.Problem.Positions) > 1
	table.AddColumnsIf(several && a.Kind == calculator.StatedVolatilities, "Component VaR", "Component ES")
	for _, level := range levels {
		add := func(name string, amounts ...float64) {
			row := []export.Cell{section.TextCell(name), section.FigureCell(level.Level, figure.LevelText(level.Level))}
			for _, amount := range amounts {
				row = append(row, section.AmountCell(money, amount))
			}
			table.Add(row...)
		}
		for _, p := range level.Positions {
			part := cmp.Or(p.Component, &calculator.Risk{}) // stated outcomes have none, nor its columns
			add(p.Name, p.StandAlone.VaR, p.StandAlone.ES, part.VaR, part.ES)
		}
		if several {
			add("All together", level.VaR, level.ES, level.VaR, level.ES)
			add("Benefit of diversification", level.Benefit.VaR, level.Benefit.ES)
		}
		if level.Liquidity != nil {
			add("Cost of selling out", level.Liquidity.Cost)
			add("With that cost", level.Liquidity.VaR)
		}
	}
	return table
}
