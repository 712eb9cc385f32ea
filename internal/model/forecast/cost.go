package forecast

import (
	"slices"

	"varlab/internal/book/portfolio"
	"varlab/internal/model"
	"varlab/internal/model/catalogue"
)

// Rough nanoseconds in wasm, beside those that the definitions give.
const (
	generalOrderFactor = 8 // beyond (1,1) and a constant mean there is no specialised kernel
	statedFactor       = 2 // the search around stated parameters is a plainer one
	rareFitFactor      = 5
	aheadCost          = 15
	rankCost           = 12
	drawCost           = 40
	levelCost          = 150
	millisecond        = 1e6
)

// A Cost is the estimated milliseconds of each stage over all days. It orders the
// work, drives the progress bar and warns of a long job; no result depends on it.
type Cost struct{ Revalue, Fit, Predict, Risk float64 }

// Total returns the cost of all the stages.
func (c Cost) Total() float64 { return c.Revalue + c.Fit + c.Predict + c.Risk }

// Cost estimates the time that the group takes on one core.
func (g *Group) Cost(book *portfolio.Book, request Request) Cost {
	assets, sides := float64(len(book.Names)), float64(len(g.Signs))
	window, days := g.Schedule.typicalWindow(), float64(g.Schedule.Days())
	fit, filter := g.Volatility.costs(book, window)

	if g.ResidualsAtRefit { // its fits are far apart, so each starts a long way from its optimum
		fit *= rareFitFactor
	}
	prediction, risk, ranks := filter, 0.0, request.Horizon.Simulate
	revalue := window * book.WindowCost()
	if g.Volatility.MultiAsset() {
		revalue = 0 // it sees only the deltas
	}
	for _, cell := range g.Cells {
		law, paths := cell.Law(g.Volatility), cell.Options.Number(model.Paths)
		if law.Estimate != nil {
			prediction += window * law.FitCost * sides
		}
		read := law.ReadCost * window
		switch simulates := cell.Definition().Simulates; {
		case request.Horizon.Simulate:
			read = paths * float64(request.Horizon.Days) * (2*drawCost + filter/window + 3*assets)
			if read += paths * book.DrawnCost(); g.Volatility.MultiAsset() { // every asset is drawn on every day
				read += paths * float64(request.Horizon.Days) * assets * drawCost
			}
		case simulates && (book.Revalues() || g.Volatility.Definition().Draws):
			read = paths * (assets*(2*drawCost+assets) + book.DrawnCost())
		case simulates:
			read = paths * drawCost
		}
		ranks = ranks || law.OfSample != nil
		risk += (read + max(levelCost, law.LevelCost)*float64(len(request.Levels)+len(request.Deep))) * sides
	}
	if request.Horizon.Reverts {
		risk += (filter + window*aheadCost) * sides
	}
	if ranks && (!g.Volatility.unconditional() || book.Drifts()) {
		risk += filter + window*rankCost*sides
	}
	periods := float64(g.Schedule.periodCount(request.Horizon))
	return Cost{revalue * days / millisecond, fit * float64(g.Schedule.Refits()) / millisecond, prediction * days / millisecond, risk * periods / millisecond}
}

// CostsByLevel reports whether Risk spends its time on the levels, and not on what they share, such as paths.
func (g *Group) CostsByLevel(book *portfolio.Book, horizon Horizon) bool {
	shares := func(c Cell) bool { return c.Definition().Simulates || c.Law(g.Volatility).ReadCost > 0 }
	return !horizon.Simulate && !book.Drifts() && !g.Volatility.MultiAsset() && !slices.ContainsFunc(g.Cells, shares)
}

// costs returns the nanoseconds of one fit and of one pass of the filter.
func (v Volatility) costs(book *portfolio.Book, window float64) (fit, filter float64) {
	if v.MultiAsset() {
		cost := v.Assets().Cost(len(book.Names), int(window))
		return cost.Fit * millisecond, cost.Run * millisecond
	}
	fit, filter = v.Definition().FitCost, v.Definition().FilterCost
	if v.Likelihood != "" {
		fit += catalogue.Must(catalogue.Shocks, v.Likelihood).LikelihoodCost
	}
	usual := v // with the orders that the FitCost was measured at
	for _, option := range v.Definition().Options {
		if option.Kind == model.Integer {
			usual.Options = usual.Options.With(option.Key, option.Default)
		}
	}
	parameters := len(v.Names(book))
	if v.Mean.AR+v.Mean.MA > 0 || parameters > len(usual.Names(book)) {
		fit *= max(generalOrderFactor, float64(parameters*parameters)/4)
	}
	if v.Options.Has(model.Params) {
		fit *= statedFactor
	}
	if book.Drifts() {
		fit, filter = fit+2*float64(len(book.Names)), filter+2*float64(len(book.Names))
	}
	if parameters == 0 {
		fit = 0
	}
	return fit * window, filter * window
}
