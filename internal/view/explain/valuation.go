package explain

import (
	"fmt"
	"slices"

	"varlab/internal/base/figure"
	"varlab/internal/base/notice"
	"varlab/internal/book/attribution"
	"varlab/internal/book/instrument"
	"varlab/internal/book/portfolio"
	"varlab/internal/model/shocks"
	"varlab/internal/render/export"
	"varlab/internal/render/section"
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
	if w.Cell.Volatility != nil && w.Cell.Volatility.MultiAsset() {
		book = book.Valued(portfolio.Delta)
	}
	past := w.From + attribution.DayAtLevel(book.Window(w.From, w.Index, new([]float64)), w.Sign, w.Level, w.Options.Word(shocks.QuantileRule))
	w.Heading("The valuation")
	w.Text("A scenario applies one past %s's moves to the levels at the start of %s: ratios for prices, exchange rates and volatilities, and differences for yields. %s "+
		"Here is the scenario of %s, which ranks at %s among those of the window.",
		w.Noun, book.DayName(w.Index), valuationWords[book.Valuation()], book.DayName(past), figure.LevelText(w.Level))
	total := showScenario(w.Blocks, book, w.Index, book.History(past, past+1), w.Suffix)
	if size := book.Scale(w.Index); size != 1 {
		w.Text("The model sees each gain as a return r on V, the gross size of the positions. A bond counts at its face value, and an option at the value of its underlying.")
		w.Worked("r", total/size, section.Put(`\frac{@}{@}`, total, size))
	}
	showValues(w.Blocks, book, w.Index, w.Suffix)
}

// showScenario lists its moves and what each position of a day gains by them, and returns the total.
func showScenario(b *section.Blocks, book *portfolio.Book, day int, scenario portfolio.Scenarios, suffix string) (total float64) {
	showFactors(b, book, day, scenario, suffix)
	table := b.NewTable("valuation"+suffix, "The positions in that scenario",
		"Position", "Value", "Value in the scenario", "Gain")
	table.AddColumnsIf(book.Ages(), "From time", "From the moves")
	add := func(name string, before, after export.Cell, gain, time float64) {
		table.Add(section.TextCell(name), before, after,
			section.PreciseCell(gain), section.PreciseCell(time), section.PreciseCell(gain-time))
	}
	still, fromTime := book.Still(scenario.Days), 0.0
	for i, position := range book.Values(day) {
		value, gain, time := float64(position.Value), book.RevaluePart(i, day, scenario)[0], book.RevaluePart(i, day, still)[0]
		add(position.Name, section.PreciseCell(value), section.PreciseCell(value+gain), gain, time)
		total, fromTime = total+gain, fromTime+time
	}
	add("Total", export.Cell{}, export.Cell{}, total, fromTime)
	if book.Matures() {
		b.Text("%s", present.TimeEffect(book, day, scenario.Days))
	}
	return total
}

func showValues(b *section.Blocks, book *portfolio.Book, day int, suffix string) {
	for i, name := range book.Parts()[:min(len(book.Parts()), mostExplained)] {
		b.Details("The value of "+name, func(b *section.Blocks) {
			book.ExplainPosition(worksheet{b, fmt.Sprintf("payments-%d%s", i+1, suffix)}, i, day)
		})
	}
}

// A worksheet writes an instrument's valuation as blocks.
type worksheet struct {
	*section.Blocks
	tableID string
}

func (w worksheet) Equation(name string, value float64, symbols, numbers string, inputs ...float64) {
	lines := []string{symbols, section.Put(numbers, inputs...)}
	w.Worked(name, value, slices.DeleteFunc(lines, func(line string) bool { return line == "" })...)
}

func (w worksheet) Payments(payments []instrument.Payment) {
	table := w.NewTable(w.tableID, "The payments", "Years t", "Payment c", "Yield y", "Present value")
	for _, p := range payments {
		table.Add(section.NumberCell(p.Years), section.PreciseCell(p.Amount), section.PercentCell(p.Yield, 5), section.PreciseCell(p.PresentValue))
	}
}

// mostExplained is the number of holdings or members whose calculations are written out.
const mostExplained = 30

// showFactors has a further row for a price that an option pays off at on the way.
func showFactors(b *section.Blocks, book *portfolio.Book, day int, scenario portfolio.Scenarios, suffix string) {
	table := b.NewTable("factors"+suffix, "The risk factors in that scenario",
		"Risk factor", "Level", "Move", "Level in the scenario")
	levels, factors := book.Levels(day), book.Factors()
	for place, track := range book.Tracks(scenario.Days) {
		i, move := track.Asset, scenario.Moves[place][0]
		name := book.Names[i]
		if track.Days < scenario.Days {
			name += ", at an expiry after " + notice.Counted(track.Days, book.Period.Noun())
		}
		table.Add(section.TextCell(name), present.FactorCell(book, i, levels[i]), section.PercentCell(move, 4), present.FactorCell(book, i, factors[i].Moved(levels[i], move)))
	}
}
