package study

import (
	"varlab/internal/book/portfolio"
	"varlab/internal/model/forecast"
	"varlab/internal/stats/volatility"
)

// An OrderSearch is a volatility model whose orders are compared on the days From..To-1.
type OrderSearch struct {
	Volatility forecast.Volatility
	From, To   int
}

// OrderChoice holds the candidates for a volatility model's volatility and for its mean.
type OrderChoice struct{ Volatility, Mean volatility.Selection }

// Orders fits each candidate order to a window.
var Orders = newAnalysis("orders", func(book *portfolio.Book, in OrderSearch) OrderChoice {
	spec, window := in.Volatility.Series(), book.Window(in.From, in.To, new([]float64))
	ranges := book.Ranges(in.From, in.To)
	return OrderChoice{volatility.VolatilityCandidates(spec, window, ranges...), volatility.MeanCandidates(spec, window, ranges...)}
}, func(_ *portfolio.Book, in OrderSearch) float64 { return 0.3 * float64(in.To-in.From) })

// OrderSearch returns that of a model on tomorrow's window, and false if the model is not fitted to one series.
func (s *Study) OrderSearch(index int) (OrderSearch, bool) {
	c := s.cells(index)
	if !c.single() {
		return OrderSearch{}, false
	}
	g := c.inForce(s, s.schedule.Last)[0].group
	return OrderSearch{g.Volatility, g.Schedule.Start(g.Schedule.Last), g.Schedule.Last}, true
}
