package forecast

import (
	"math"

	"varlab/internal/portfolio"
)

// A Group is the cells that share one fit.
type Group struct {
	Row      Row
	Schedule Schedule
	Cells    []Cell
	Signs    []float64 // -1 for the loss side, +1 for the gain side
	Seed     int64     `json:",omitempty"`
}

// A shape record is these fields, then for each cell and side its flags and parameters.
const (
	shapeMean = iota
	shapeSigma
	shapeLogLikelihood
	shapeFlags
	shapeHeader
)

// A lane is one cell on one side.
type lane struct {
	Cell
	law
	*side
	offset int   // of its flags in a shape record
	flags  Flags // of the day it stands on, once read back by a Roll
	paths  []float64
}

func (l *lane) params(record []float64) []float64 { return record[l.offset+1:][:len(l.shockNames)] }

// lanes returns the lanes, cell by cell, and the width of a shape record.
func (g *Group) lanes(c *cursor) (lanes []*lane, width int) {
	sides := make([]*side, len(g.Signs))
	for i, sign := range g.Signs {
		sides[i] = c.newSide(sign)
	}
	width = shapeHeader
	for _, cell := range g.Cells {
		for _, side := range sides {
			l := &lane{Cell: cell, law: cell.law(g.Row), side: side, offset: width}
			lanes, width = append(lanes, l), width+1+len(l.shockNames)
		}
	}
	return lanes, width
}

// Shape returns one record for each day of a block: the forecast mean and
// volatility, and the parameters of each shock. fits are those of the block or
// of all days.
func (g *Group) Shape(book *portfolio.Book, span Span, fits []float64) []float64 {
	c := g.newCursor(book, span, fits)
	lanes, width := g.lanes(c)
	fitsShocks := width > shapeHeader+len(lanes)
	records := make([]float64, 0, width*(span.To-span.From))
	record := make([]float64, width)
	for day := span.From; day < span.To; day++ {
		c.moveTo(day)
		forecast := c.predict(fitsShocks)
		record[shapeMean], record[shapeSigma] = c.mean, c.sigma
		record[shapeLogLikelihood] = c.logLikelihood()
		record[shapeFlags] = float64(fitFlags(c.fit.Status) | filterFlags(forecast))
		for _, l := range lanes {
			if l.estimate != nil {
				record[l.offset] = float64(l.estimate(l.side, l.params(record)))
			}
		}
		records = append(records, record...)
	}
	return records
}

// A Request says which figures Risk reads off each day's distribution.
type Request struct {
	Levels  []float64
	Horizon Horizon
	PIT     bool `json:",omitempty"` // the forecast CDF at the outcome that followed
}

// laneWidth is a lane's share of a risk record: VaR and ES at each level, then the PIT.
func (r Request) laneWidth() int { return 2*len(r.Levels) + 1 }

// Risk returns one record for each period that starts in the span, from the
// fits and shapes of that span or of all days.
func (g *Group) Risk(book *portfolio.Book, span Span, fits, shapes []float64, request Request) []float64 {
	c := g.newCursor(book, span, fits)
	lanes, width := g.lanes(c)
	if all := g.Schedule.All(); len(shapes) == (all.To-all.From)*width {
		shapes = shapes[(span.From-all.From)*width:]
	}
	days := g.Schedule.Periods(span, request.Horizon)
	records := make([]float64, 0, len(days)*len(lanes)*request.laneWidth())
	for _, day := range days {
		shape := shapes[(day-span.From)*width:][:width]
		c.resume(day, shape)
		gain := math.NaN()
		if request.PIT && day < g.Schedule.Last {
			gain = -book.Loss(day, request.Horizon.Days)
		}
		for _, l := range lanes {
			outcome := l.rollingOutcome(l.params(shape), request.Horizon)
			for _, level := range request.Levels {
				valueAtRisk, shortfall := outcome.Risk(level)
				records = append(records, valueAtRisk, shortfall)
			}
			records = append(records, outcome.CDF(l.sign*gain))
		}
	}
	return records
}

func (c *cursor) resume(day int, shape []float64) {
	c.moveTo(day)
	c.mean, c.sigma = shape[shapeMean], shape[shapeSigma]
}
