package forecast

import (
	"math"
	"math/rand/v2"
	"slices"

	"varlab/internal/book/portfolio"
	"varlab/internal/model"
	"varlab/internal/stats/interval"
)

// BatchSize is the number of replicates in one step. Each batch starts cold and
// each replicate has its own stream, so none depends on the number of workers.
// A step cannot be interrupted, so a larger one would hold up a slider.
const BatchSize = 50

// A Resampling is one batch of the bootstrap of tomorrow's forecast, after
// Christoffersen and Gonçalves: simulate a window from the fit, estimate
// everything again on it, and forecast with those estimates on the real window.
// It sets Cell with Volatility, or Quantile, or a Blend of risk factors.
type Resampling struct {
	// Schedule has tomorrow alone.
	Schedule   Schedule
	Volatility Volatility `json:",omitzero"`
	Cell       Cell       `json:",omitzero"`
	Quantile   *Quantile  `json:",omitempty"`
	Blend      *Blend     `json:",omitempty"`
	Signs      []float64
	Levels     []float64
	Horizon    Horizon
	Seed       int64
	Batch      int
	// InBlend is set for the members of a blend. They see one series through different windows, so they draw their shocks by rank.
	InBlend bool `json:",omitempty"`
}

// Tomorrow returns the schedule of the last forecast alone, with a fit of its own.
func (s Schedule) Tomorrow() Schedule {
	return Schedule{First: s.Last, Last: s.Last, Window: s.Last - s.Start(s.Last), Refit: 1}
}

// Run returns VaR and ES for each replicate, sign and level in turn, in the unit of the losses.
func (r Resampling) Run(book *portfolio.Book) (figures []float64) {
	prepare := r.ofCell
	switch {
	case r.Quantile != nil:
		prepare = r.ofQuantile
	case r.Blend != nil:
		prepare = r.ofFiltered
	}
	replicate := prepare(book)
	for i := range BatchSize { // the streams are the same for every asset
		rng := rand.New(rand.NewPCG(scramble(^uint64(r.Seed)), scramble(uint64(r.Batch*BatchSize+i))))
		figures = append(figures, replicate(rng)...)
	}
	return figures
}

// appendRisks appends an outcome's VaR and ES at each level.
func (r Resampling) appendRisks(figures []float64, outcome model.Outcome) []float64 {
	for _, level := range r.Levels {
		valueAtRisk, shortfall := outcome.Risk(level)
		figures = append(figures, valueAtRisk, shortfall)
	}
	return figures
}

// open fits the volatility model to the real window, and returns the cell on each side of it.
func (r Resampling) open(book *portfolio.Book) (*rollingWindow, []*rolledCell) {
	g := &Group{Volatility: r.Volatility, Schedule: r.Schedule, Cells: []Cell{r.Cell}, Signs: r.Signs, Seed: r.Seed}
	w := g.newWindow(book, r.Volatility.Fit(book, r.Schedule, r.Schedule.All()))
	cells, _ := g.roll(w)
	w.moveTo(r.Schedule.Last)
	w.predict(true)
	return w, cells
}

// Exact returns the intervals that the model has in closed form.
func (r Resampling) Exact() model.Exact {
	if r.Quantile != nil || r.Blend != nil || !r.Volatility.unconditional() || !r.Horizon.BySquareRoot() {
		return model.Exact{}
	}
	return r.Cell.Definition().Exact
}

// Exactly works out one of those for a side and a level, in the unit of the losses.
func (r Resampling) Exactly(limits func(model.Estimation) interval.Limits, book *portfolio.Book, side int, level, coverage float64) interval.Limits {
	w, cells := r.open(book)
	c := cells[side]
	e := model.Estimation{Sorted: c.rawSample().Sorted, Mean: c.sign * w.mean, Sigma: w.sigma, KnownMean: r.Volatility.Mean.Zero, Level: level, Coverage: coverage}
	return limits(e).Map(0, book.Scale(w.day)*math.Sqrt(float64(r.Horizon.Days)))
}

// SampleDays returns how many days the window is worth to a model that reads its forecast off
// the window's own outcomes, and so cannot see beyond them. For any other it reports false.
func (r Resampling) SampleDays() (int, bool) {
	if r.Quantile != nil {
		return r.Schedule.Window, true
	}
	if r.Blend != nil {
		return r.Schedule.Window, false
	}
	law, days := r.Cell.Law(r.Volatility), r.Schedule.Window
	if law.EffectiveDays != nil {
		days = law.EffectiveDays(days)
	}
	return days, law.StopsAtWorst() && !r.Horizon.Simulate
}

// paths is how many a replicate simulates over a horizon. Every replicate draws
// the same numbers, so that a few suffice to tell them apart.
func (r Resampling) paths() int {
	const inTail = 20
	return min(r.Cell.Options.Count(model.Paths), int(max(1000, inTail/(1-slices.Max(r.Levels)))))
}

// Cost estimates the milliseconds of Run.
func (r Resampling) Cost(book *portfolio.Book) float64 {
	const (
		coldFactor = 10 // a fit to a new window, against one to a window that has moved a day
		sortCost   = 250
	)
	window := float64(r.Schedule.Window)
	if r.Quantile != nil {
		fit, forecast := r.Quantile.method().Cost(r.Quantile.Options)
		return BatchSize * window * (fit + 3*forecast) / millisecond
	}
	if r.Blend != nil {
		return BatchSize * r.Blend.filteredCost(book, window, r.Horizon) / millisecond
	}
	law := r.Cell.Law(r.Volatility)
	fit, filter := r.Volatility.costs(book, window)
	if r.InBlend {
		fit *= 0.25 // it starts from the real estimate
	}
	side := window * (coldFactor*law.FitCost + law.ReadCost + sortCost)
	if r.Horizon.Simulate {
		side += float64(r.paths()*r.Horizon.Days) * (2*drawCost + filter/window)
	}
	return BatchSize * (coldFactor*fit + 4*filter + window*drawCost + side*float64(len(r.Signs))) / millisecond
}
