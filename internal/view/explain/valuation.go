package explain

import (
	"fmt"

	"varlab/internal/attribution"
	"varlab/internal/export"
	"varlab/internal/portfolio"
	"varlab/internal/section"
	"varlab/internal/view/present"
)

var valuationWords = map[portfolio.Valuation]string{
	portfolio.Full:       "Every position is priced again at the new levels.",
	portfolio.Delta:      "A position gains its delta to each risk factor times that factor's move.",
	portfolio.DeltaGamma: "A position gains its deltas times the moves, and half its second derivatives times each product of two moves.",
}

// valuation shows how positions become one of the window's returns, by the scenario that ranks at the level.
func (w working) valuation() {
	book := w.Book
	if book.Positions() == nil {
		return
	}
	if w.Cell.Row != nil && w.Cell.Row.MultiAsset() {
		book = book.Valued(portfolio.Delta)
	}
	past := w.From + attribution.DayAtLevel(book.Window(w.From, w.Index, new([]float64)), w.Sign, w.Level)
	scenario := book.History(past, past+1)
	w.Heading("The valuation")
	w.Text("A scenario applies one past %s's moves to the levels at the start of %s: ratios for prices, exchange rates and volatilities, and differences for yields. %s "+
		"Here is the scenario of %s, which ranks at %s among those of the window.",
		w.Noun, book.DayName(w.Index), valuationWords[book.Valuation()], book.DayName(past), section.LevelText(w.Level))
	w.Table(w.factorsTable(scenario))

	table, total := export.NewTable("valuation"+w.Suffix, "The positions in that scenario", "Position", "Value", "Value in the scenario", "Gain"), 0.0
	values := book.Values(w.Index)
	for i, position := range values {
		value, gain := float64(position.Value), book.RevaluePart(i, w.Index, scenario)[0]
		table.Add(section.TextCell(position.Name), section.PreciseCell(value), section.PreciseCell(value+gain), section.PreciseCell(gain))
		total += gain
	}
	table.Add(section.TextCell("Total"), export.Cell{}, export.Cell{}, section.PreciseCell(total))
	w.Table(table)
	if size := book.Scale(w.Index); size != 1 {
		w.Text("The model sees each gain as a return r on V, the gross size of the positions. A bond counts at its face value, and an option at the value of its underlying.")
		w.Worked("r", total/size, section.Put(`\frac{@}{@}`, total, size))
	}
	const mostExplained = 30
	for i, position := range values[:min(len(values), mostExplained)] {
		w.Details("The value of "+position.Name, func(b *section.Blocks) {
			book.ExplainPosition(b, i, w.Index, fmt.Sprintf("payments-%d%s", i+1, w.Suffix))
		})
	}
}

func (w working) factorsTable(scenario portfolio.Scenarios) *export.Table {
	table := export.NewTable("factors"+w.Suffix, "The risk factors in that scenario", "Risk factor", "Level", "Move", "Level in the scenario")
	levels := w.Book.Levels(w.Index)
	for i, factor := range w.Book.Factors() {
		move := scenario.Moves[i][0]
		table.Add(section.TextCell(w.Book.Names[i]), present.FactorCell(w.Book, i, levels[i]), section.PercentCell(move, 4), present.FactorCell(w.Book, i, factor.Moved(levels[i], move)))
	}
	return table
}
