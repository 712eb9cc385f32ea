package forecast

import (
	"math"

	"varlab/internal/book/portfolio"
	"varlab/internal/model"
	"varlab/internal/stats/shock"
)

// A Request says which figures Risk reads off each day's distribution.
type Request struct {
	Levels []float64
	// Deep has a further level for each of those, at which only the VaR is wanted.
	Deep    []float64 `json:",omitempty"`
	Horizon Horizon
	// PIT asks where every outcome fell in its forecast distribution. Without it, only
	// the few beyond a VaR are placed, which is all that the verdicts need.
	PIT bool `json:",omitempty"`
}

// Only returns the request for one of the levels.
func (r Request) Only(level int) Request {
	r.Levels, r.Deep = r.Levels[level:][:1], r.Deep[level:][:1]
	return r
}

// trackWidth is how many numbers one cell on one side has in a risk record: VaR and ES at each level,
// the deep VaRs, then the PIT.
func (r Request) trackWidth() int { return 2*len(r.Levels) + len(r.Deep) + 1 }

// Risk returns one record for each period that starts in the span.
func (g *Group) Risk(book *portfolio.Book, span Span, fits, predictions Records, request Request) Records {
	cells, _ := g.roll(g.newWindow(book, fits))
	alone := model.Average{Members: make([]model.Outcome, 1), Most: math.Inf(1)}
	return g.risks(book, span, request, len(cells), func(day, track int) model.Average {
		alone.Members[0] = cells[track].rolledOutcome(day, predictions, request.Horizon)
		return alone
	})
}

// risks reads the records off each period's forecast of so many tracks, which go through the Signs in turn.
func (g *Group) risks(book *portfolio.Book, span Span, request Request, tracks int,
	forecast func(day, track int) model.Average) Records {
	days, width := g.Schedule.Periods(span, request.Horizon), tracks*request.trackWidth()
	values := make([]float64, 0, len(days)*width)
	for _, day := range days {
		gain := math.NaN() // tomorrow's
		if day < g.Schedule.Last {
			gain = -book.Loss(day, request.Horizon.Days)
		}
		for track := range tracks {
			values = request.record(values, forecast(day, track), g.Signs[track%len(g.Signs)]*gain)
		}
	}
	return Records{span, width, values}
}

// record appends the numbers of one track.
func (r Request) record(values []float64, forecast model.Average, realised float64) []float64 {
	placed, tail := r.PIT, math.NaN()
	for _, level := range r.Levels {
		valueAtRisk, shortfall := forecast.Risk(level)
		values, placed = append(values, valueAtRisk, shortfall), placed || realised >= valueAtRisk
	}
	for _, level := range r.Deep {
		valueAtRisk, _ := forecast.Risk(level)
		values = append(values, valueAtRisk)
	}
	if placed {
		tail = forecast.SignedTail(realised)
	}
	return append(values, tail)
}

// rolledOutcome is the outcome of a day, but reads historical simulation straight off the
// window. That is quicker, and exact: standardising and undoing it would round,
// and a loss that ties with the VaR must not count as a violation.
func (c *rolledCell) rolledOutcome(day int, predictions Records, horizon Horizon) model.Outcome {
	c.resume(day, predictions)
	if c.OfSample != nil && c.unconditional && !horizon.Simulate {
		return c.scaled(c.unscaled(c.OfSample(c.side, c.rawSample())), horizon)
	}
	o := c.outcome(horizon)
	if d, parametric := o.Shock.(shock.Parametric); parametric { // the others change in place
		if d != c.table.Parametric {
			c.table = quantileTable{d, c.table.rows[:0]}
		}
		o.Shock = &c.table
	}
	return o
}

// A quantileTable is a shock that works out the figures of each level once. A normal shock
// is the same on every day, and a t between refits.
type quantileTable struct {
	shock.Parametric
	rows []tableRow
}

type tableRow struct{ level, quantile, tailMean float64 }

func (t *quantileTable) Quantile(p float64) float64 { return shock.Quantile(t.Parametric, p) }

func (t *quantileTable) Risk(level float64) (quantile, tailMean float64) {
	for _, row := range t.rows {
		if row.level == level {
			return row.quantile, row.tailMean
		}
	}
	quantile, tailMean = t.Parametric.Risk(level)
	t.rows = append(t.rows, tableRow{level, quantile, tailMean})
	return quantile, tailMean
}
