package analysis

import (
	"varlab/internal/book/portfolio"
	"varlab/internal/model/forecast"
	"varlab/internal/stats/volatility"
	"varlab/internal/study/plan"
)

// An OrderSearch is a volatility model whose orders are compared on the days From..To-1.
type OrderSearch struct {
	Volatility forecast.Volatility
	From, To   int
}

// OrderChoice holds the candidates for the variance and for the mean.
type OrderChoice struct{ Volatility, Mean volatility.Selection }

// Orders fits each candidate order to a window.
var Orders = newAnalysis("orders", func(book *portfolio.Book, in OrderSearch) OrderChoice {
	spec, window := in.Volatility.Series(), book.Window(in.From, in.To, new([]float64))
	ranges := book.Ranges(in.From, in.To)
	return OrderChoice{volatility.VolatilityCandidates(spec, window, ranges...), volatility.MeanCandidates(spec, window, ranges...)}
}, func(_ *portfolio.Book, in OrderSearch) float64 { return 0.3 * float64(in.To-in.From) })

// SearchOf returns the search for a model on tomorrow's window, and false if the model is not fitted to one series.
func SearchOf(s *plan.Study, index int) (OrderSearch, bool) {
	c := s.CellsOf(index)
	if !c.Single() {
		return OrderSearch{}, false
	}
	g := c.InForce(s, s.Schedule.Last)[0].Group
	return OrderSearch{g.Volatility, g.Schedule.Start(g.Schedule.Last), g.Schedule.Last}, true
}
