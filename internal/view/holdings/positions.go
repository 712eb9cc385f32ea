package holdings

import (
	"math"
	"slices"

	"varlab/internal/base/figure"
	"varlab/internal/base/list"
	"varlab/internal/book/instrument"
	"varlab/internal/book/portfolio"
	"varlab/internal/render/export"
	"varlab/internal/render/section"
	"varlab/internal/study/report"
	"varlab/internal/view/present"
)

// A sensitivity is a column of the table of positions.
type sensitivity struct {
	title, meaning string
	of             func(portfolio.PositionReport) *figure.Number
	// per scales the derivative to the unit that traders quote, such as one percentage point.
	per float64
	// The column has a total if addsUp is set, or if ofPrice is set and all positions share one underlying.
	addsUp, ofPrice bool
}

var sensitivities = []sensitivity{
	{"Volatility, %", "the one that an option is priced at, a year", func(p portfolio.PositionReport) *figure.Number { return p.Volatility }, 100, false, false},
	{"Delta", "what the position gains when the price of its underlying rises by 1", func(p portfolio.PositionReport) *figure.Number { return p.Delta }, 1, false, true},
	{"Gamma", "how much the delta then changes", func(p portfolio.PositionReport) *figure.Number { return p.Gamma }, 1, false, true},
	{"Vega", "what it gains when the volatility rises by one percentage point", func(p portfolio.PositionReport) *figure.Number { return p.Vega }, 0.01, true, false},
	{"Theta", "what it gains as one calendar day passes", func(p portfolio.PositionReport) *figure.Number { return p.Theta }, 1.0 / 365, true, false},
	{"Rho", "what it gains when the interest rate rises by one percentage point", func(p portfolio.PositionReport) *figure.Number { return p.Rho }, 0.01, true, false},
	{"Duration", "the modified duration, or the percentage lost when every yield rises by one percentage point", func(p portfolio.PositionReport) *figure.Number { return p.Duration }, 1, false, false},
	{"Convexity", "the second derivative of the value by the yield, over the value", func(p portfolio.PositionReport) *figure.Number { return p.Convexity }, 1, false, false},
	{"DV01", "what it loses when every yield rises by one basis point", func(p portfolio.PositionReport) *figure.Number { return p.DV01 }, 1, true, false},
}

func hasOnePrice(book *portfolio.Book) bool {
	underlyings := map[string]bool{}
	for _, p := range book.Positions() {
		for _, factor := range p.Factors() {
			if factor.Role == instrument.Price {
				underlyings[factor.Series] = true
			}
		}
	}
	return len(underlyings) == 1
}

// positions lists what each is worth, with the sensitivities that any of them has.
func positions(b *section.Blocks, book *portfolio.Book) {
	const ofGross = 1e-7 // what rounding leaves of sensitivities that cancel
	values, unit := book.Values(book.Days()), report.UnitOf(book)
	shown := slices.DeleteFunc(slices.Clone(sensitivities), func(s sensitivity) bool {
		return !slices.ContainsFunc(values, func(p portfolio.PositionReport) bool { return s.of(p) != nil })
	})
	title := "The positions"
	if book.Currency != "" {
		title += " in " + book.Currency
	}
	table := b.NewTable("positions", title+", after "+book.DayName(book.Days()-1), "Position", "Value")
	table.AddColumns(list.Mapped(shown, func(s sensitivity) string { return s.title })...)
	worth, totals, gross := 0.0, make([]float64, len(shown)), make([]float64, len(shown))
	for _, p := range values {
		row := []export.Cell{section.TextCell(p.Name), section.AmountCell(unit, p.Value)}
		for i, s := range shown {
			cell := export.Cell{}
			if derivative := s.of(p); derivative != nil {
				totals[i], gross[i] = totals[i]+s.per*float64(*derivative), gross[i]+math.Abs(s.per*float64(*derivative))
				cell = section.NumberCell(s.per * float64(*derivative))
			}
			row = append(row, cell)
		}
		table.Add(row...)
		worth += float64(p.Value)
	}
	if len(values) > 1 {
		row := append([]export.Cell{section.TextCell("Total"), section.AmountCell(unit, worth)}, make([]export.Cell, len(shown))...)
		for i, s := range shown {
			if s.addsUp || s.ofPrice && hasOnePrice(book) {
				row[2+i] = section.NumberCell(section.Unit{Rounding: ofGross * gross[i]}.Clean(totals[i]))
			}
		}
		table.Add(row...)
	}
	if book.Matures() {
		b.Text("%s", present.TimeEffect(book, book.Days(), 1))
	}
	b.Details("How to read this table", func(b *section.Blocks) {
		for _, s := range shown {
			b.Text("%s: %s.", s.title, s.meaning)
		}
		if book.Matures() {
			b.Text("The backtest is of these positions: each of its periods starts with the same years to run, and an option with the same moneyness.")
		}
	})
}
