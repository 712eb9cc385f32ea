package forecast

import (
	"math"
	"slices"

	"varlab/internal/base/list"
	"varlab/internal/book/portfolio"
	"varlab/internal/model"
)

// A Group is the cells of the grid that share one fit of the volatility.
type Group struct {
	Volatility Volatility
	Schedule   Schedule
	Cells      []Cell
	Signs      []float64 // -1 for the loss side, +1 for the gain side
	Seed       int64     `json:",omitempty"`
	// ResidualsAtRefit says that the shocks read the residuals of the last refit, so that only the mean and the
	// volatility move in between. That makes a long window cheap, but those days have no log-likelihood.
	ResidualsAtRefit bool `json:",omitempty"`
	// Overlap, unless 0, makes each window that of the overlapping gains over so many days, which need no scaling to
	// that horizon.
	Overlap int `json:",omitempty"`
}

// span is the number of days that a value of a window covers.
func (g *Group) span() float64 { return float64(max(g.Overlap, 1)) }

// A prediction record is these fields, then for each cell and side its flags and parameters.
const (
	predictionMean = iota
	predictionSigma
	predictionLogLikelihood
	predictionFlags
	predictionHeader
)

// A rolledCell is one cell on one side.
type rolledCell struct {
	Cell
	model.Law
	*side
	definition *model.Shock
	offset     int         // of its flags in a prediction record
	flags      model.Flags // of the day it stands on, once read back by a Roll
	paths      []float64
	table      quantileTable
}

func (c *rolledCell) params(record []float64) []float64 { return record[c.offset+1:][:len(c.Names)] }

// roll returns each cell on each side of a window, and the width of a prediction record.
func (g *Group) roll(w *rollingWindow) (cells []*rolledCell, width int) {
	sides := list.Mapped(g.Signs, w.newSide)
	width = predictionHeader
	for _, cell := range g.Cells {
		for _, side := range sides {
			c := &rolledCell{Cell: cell, Law: cell.Law(g.Volatility), side: side, definition: cell.Definition(), offset: width}
			cells, width = append(cells, c), width+1+len(c.Names)
		}
	}
	return cells, width
}

// Sizes returns the bytes of all the records of each stage.
func (g *Group) Sizes(book *portfolio.Book, request Request) (fit, prediction, risk int) {
	width := predictionHeader
	for _, cell := range g.Cells {
		width += len(g.Signs) * (1 + len(cell.Law(g.Volatility).Names))
	}
	return 8 * g.Schedule.Refits() * (fitHeader + len(g.Volatility.Names(book))), 8 * g.Schedule.Days() * width, len(g.Cells) * g.riskSize(request)
}

// riskSize returns the bytes of one cell's risk records.
func (g *Group) riskSize(request Request) int {
	return 8 * g.Schedule.periodCount(request.Horizon) * len(g.Signs) * request.trackWidth()
}

// Scratch returns the bytes that a block of Fit or Predict works in, as measured on the longest window.
func (g *Group) Scratch(book *portfolio.Book) int {
	const bytesADay = 200
	window := g.Schedule.Last - g.Schedule.Start(g.Schedule.Last)
	if g.Volatility.MultiAsset() {
		return g.Volatility.Assets().Cost(len(book.Names), window).Bytes
	}
	return bytesADay * window
}

// Predict returns one record for each day of a block: the forecast mean and
// volatility, and the parameters of each shock.
func (g *Group) Predict(book *portfolio.Book, span Span, fits Records) Records {
	w := g.newWindow(book, fits)
	cells, width := g.roll(w)
	fitsShocks := slices.ContainsFunc(cells, func(c *rolledCell) bool { return c.Estimate != nil })
	records := Records{span, width, make([]float64, 0, width*(span.To-span.From))}
	record := make([]float64, width)
	for day := span.From; day < span.To; day++ {
		w.moveTo(day)
		forecast := w.predict(fitsShocks)
		record[predictionMean], record[predictionSigma] = w.mean, w.sigma
		record[predictionLogLikelihood] = w.logLikelihood()
		record[predictionFlags] = float64(w.flagsOf(forecast))
		for _, c := range cells {
			if c.Estimate != nil {
				record[c.offset] = float64(c.Estimate(c.side, c.params(record)))
			}
		}
		records.Values = append(records.Values, record...)
	}
	return records
}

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

// trackWidth is how many numbers one cell on one side has in a risk record: VaR and ES at each level, the deep VaRs, then the PIT.
func (r Request) trackWidth() int { return 2*len(r.Levels) + len(r.Deep) + 1 }

// Risk returns one record for each period that starts in the span.
func (g *Group) Risk(book *portfolio.Book, span Span, fits, predictions Records, request Request) Records {
	w := g.newWindow(book, fits)
	cells, _ := g.roll(w)
	days, width := g.Schedule.Periods(span, request.Horizon), len(cells)*request.trackWidth()
	values := make([]float64, 0, len(days)*width)
	for _, day := range days {
		prediction, gain := w.resume(day, predictions), g.Schedule.gain(book, day, request.Horizon)
		for _, c := range cells {
			outcome := c.read(prediction, request)
			values = request.record(values, c.sign*gain, func(level int) (float64, float64) { return c.table.risk(outcome, level) }, outcome.SignedTail)
		}
	}
	return Records{span, width, values}
}

// gain returns what was gained in the period that starts on a day, and NaN for tomorrow.
func (s Schedule) gain(book *portfolio.Book, day int, horizon Horizon) float64 {
	if day == s.Last {
		return math.NaN()
	}
	return -book.Loss(day, horizon.Days)
}

// read returns the day's outcome, and fills the cell's table for it.
func (c *rolledCell) read(prediction []float64, request Request) model.Outcome {
	outcome := c.rollingOutcome(c.params(prediction), request.Horizon)
	c.table.read(outcome.Shock, request)
	return outcome
}

// record appends those numbers for one forecast. The function risk takes an index into the Levels followed by the Deep ones.
func (r Request) record(values []float64, realised float64, risk func(level int) (float64, float64), signedTail func(float64) float64) []float64 {
	placed, tail := r.PIT, math.NaN()
	for level := range r.Levels {
		valueAtRisk, shortfall := risk(level)
		values, placed = append(values, valueAtRisk, shortfall), placed || realised >= valueAtRisk
	}
	for deep := range r.Deep {
		valueAtRisk, _ := risk(len(r.Levels) + deep)
		values = append(values, valueAtRisk)
	}
	if placed {
		tail = signedTail(realised)
	}
	return append(values, tail)
}

// resume moves to a day whose mean and volatility are known, and returns its prediction record.
func (w *rollingWindow) resume(day int, predictions Records) []float64 {
	prediction := predictions.on(day, 1)
	w.moveTo(day)
	w.mean, w.sigma = prediction[predictionMean], prediction[predictionSigma]
	return prediction
}
