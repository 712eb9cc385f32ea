package forecast

import (
	"varlab/internal/portfolio"
)

// Rough nanoseconds in wasm for one day of a window. They order the work, drive
// the progress bar and warn of a long job; no result depends on them.
var (
	fitCost        = map[string]float64{"constant": 40, "ewma": 60, "garch": 70, "gjr": 90, "egarch": 300, "aparch": 600}
	likelihoodCost = map[string]float64{"t": 100, "skewt": 150}
	filterCost     = map[string]float64{"constant": 4, "ewma": 6, "garch": 6, "gjr": 6, "egarch": 40, "aparch": 80}
	shockFitCost   = map[string]float64{"t": 40, "skewt": 80, "cornish-fisher": 5, "gpd": 25, "montecarlo": 40}
)

const (
	generalOrderFactor = 8 // beyond (1,1) and a constant mean there is no specialised kernel
	rankCost           = 12
	drawCost           = 40
	millisecond        = 1e6
)

// A Cost is the estimated milliseconds of each stage over all days.
type Cost struct{ Fit, Shape, Risk float64 }

// Total returns the cost of all three stages.
func (c Cost) Total() float64 { return c.Fit + c.Shape + c.Risk }

// Cost estimates the time that the group takes on one core.
func (g *Group) Cost(book *portfolio.Book, request Request) Cost {
	schedule, assets := g.Schedule, float64(len(book.Names))
	middle := (schedule.First + schedule.Last) / 2
	window, days := float64(middle-schedule.Start(middle)), float64(schedule.Last-schedule.First+1)
	fit, filter := g.Row.costs(book, window)

	shape, risk, ranks := filter, 0.0, false
	for _, cell := range g.Cells {
		if cell.law(g.Row).estimate != nil {
			shape += window * shockFitCost[cell.Shock] * float64(len(g.Signs))
		}
		draws := float64(cell.Resamples) * window / 4
		switch {
		case request.Horizon.Simulate:
			draws, ranks = float64(cell.Paths*request.Horizon.Days)*(2+filter/window/drawCost), true
		case cell.Shock == "montecarlo" && book.Revalues():
			draws = float64(cell.Paths) * assets * (2 + assets/drawCost)
		case cell.Shock == "montecarlo":
			draws = float64(cell.Paths)
		}
		levelCost := 150.0
		if cell.Shock == "t" || cell.Shock == "skewt" {
			levelCost = 1700
		}
		ranks = ranks || cell.Shock == "empirical" || cell.Shock == "age" || cell.Shock == "bootstrap"
		risk += (draws*drawCost + levelCost*float64(len(request.Levels))) * float64(len(g.Signs))
	}
	if ranks && (!g.Row.unconditional() || book.Drifts()) {
		risk += filter + window*rankCost*float64(len(g.Signs))
	}
	periods := days
	if !request.Horizon.Overlap {
		periods /= float64(request.Horizon.Days)
	}
	return Cost{fit * float64(schedule.Refits()) / millisecond, shape * days / millisecond, risk * periods / millisecond}
}

// costs returns the nanoseconds of one fit and of one pass of the filter.
func (r Row) costs(book *portfolio.Book, window float64) (fit, filter float64) {
	if r.MultiAsset() {
		fit, filter = r.Covariance.Cost(len(book.Names), int(window))
		return fit * millisecond, filter * millisecond
	}
	spec := r.Volatility
	fit, filter = fitCost[spec.Model]+likelihoodCost[spec.Shock], filterCost[spec.Model]
	if spec.P > 1 || spec.Q > 1 || spec.Mean.AR+spec.Mean.MA > 0 {
		parameters := float64(len(spec.Names()))
		fit *= max(generalOrderFactor, parameters*parameters/4)
	}
	if book.Drifts() {
		fit, filter = fit+2*float64(len(book.Names)), filter+2*float64(len(book.Names))
	}
	if len(spec.Names()) == 0 {
		fit = 0
	}
	return fit * window, filter * window
}
