package forecast

import (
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
	offset     int       // of its flags in a prediction record
	params     []float64 // of the day it stands on
	paths      []float64
	table      quantileTable
}

// resume moves to a day that has been predicted, and returns its flags.
func (c *rolledCell) resume(day int, predictions Records) model.Flags {
	record := predictions.on(day, 1)
	c.moveTo(day)
	c.mean, c.sigma, c.params = record[predictionMean], record[predictionSigma], c.paramsIn(record)
	return model.Flags(record[predictionFlags]) | model.Flags(record[c.offset])
}

func (c *rolledCell) paramsIn(record []float64) []float64 { return record[c.offset+1:][:len(c.Names)] }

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
		record[predictionFlags] = float64(w.predict(fitsShocks))
		record[predictionMean], record[predictionSigma] = w.mean, w.sigma
		record[predictionLogLikelihood] = w.logLikelihood()
		for _, c := range cells {
			if c.Estimate != nil {
				record[c.offset] = float64(c.Estimate(c.side, c.paramsIn(record)))
			}
		}
		records.Values = append(records.Values, record...)
	}
	return records
}
