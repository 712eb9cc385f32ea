package forecast

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"

	"varlab/internal/book/portfolio"
	"varlab/internal/model"
	"varlab/internal/stats/interval"
	"varlab/internal/stats/shock"
	"varlab/internal/stats/volatility"
)

// BatchSize is the number of replicates in one step. Each batch starts cold and
// each replicate has its own stream, so none depends on the number of workers.
// A step cannot be interrupted, so a larger one would hold up a slider.
const BatchSize = 50

// The heaviest Pareto tail that residuals are drawn from. A recursion needs a finite variance.
const (
	heaviestInRecursion   = 0.4
	heaviestIfIndependent = 0.8
)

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

// stream returns a replicate's random numbers. They are the same for every asset.
func (r Resampling) stream(replicate int) *rand.Rand {
	return rand.New(rand.NewPCG(scramble(^uint64(r.Seed)), scramble(uint64(r.Batch*BatchSize+replicate))))
}

// Run returns VaR and ES for each replicate, sign and level in turn, in the unit of the losses.
func (r Resampling) Run(book *portfolio.Book) []float64 {
	if r.Quantile != nil {
		return r.runQuantile(book)
	}
	if r.Blend != nil {
		return r.runFiltered(book)
	}
	w, cells := r.open(book)
	replica, figures := newReplica(w, r.InBlend), []float64{}
	for i := range BatchSize {
		replica.draw(r.stream(i))
		for _, c := range cells {
			outcome := replica.outcome(c, r)
			for _, level := range r.Levels {
				valueAtRisk, shortfall := outcome.Risk(level)
				figures = append(figures, valueAtRisk, shortfall)
			}
		}
	}
	return figures
}

// open fits the volatility model to the real window, and returns the cell on each side of it.
func (r Resampling) open(book *portfolio.Book) (*rollingWindow, []*rolledCell) {
	var fits Records
	if len(r.Volatility.Names(book)) > 0 {
		fits = r.Volatility.Fit(book, r.Schedule, r.Schedule.All())
	}
	g := &Group{Volatility: r.Volatility, Schedule: r.Schedule, Cells: []Cell{r.Cell}, Signs: r.Signs, Seed: r.Seed}
	w := g.newWindow(book, fits)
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

// A replica is a window simulated from the fit to the real one, with all that is estimated on it.
type replica struct {
	real  *rollingWindow
	fill  func(shocks []float64, rng *rand.Rand)
	refit func(series []float64, assets [][]float64, ranges []volatility.Range) volatility.Fit
	// own runs through the simulated window, and onReal through the real one.
	own, onReal filter

	shocks, series, residuals []float64
	fit                       volatility.Fit
	mean, sigma               float64
	// future continues the window that gave sigma.
	future filter
	rng    *rand.Rand
}

func newReplica(w *rollingWindow, inBlend bool) *replica {
	vol, n := w.group.Volatility, len(w.Residuals())
	r := &replica{
		real: w, own: vol.newFilter(w.book), onReal: vol.newFilter(w.book),
		shocks: make([]float64, n), series: make([]float64, n), residuals: make([]float64, n),
	}
	heaviest := heaviestInRecursion
	if w.vol.ConstantVolatility {
		heaviest = heaviestIfIndependent
	}
	if inBlend {
		r.fill = interval.NewResampler(slices.Sorted(slices.Values(w.Residuals())), heaviest).FillByRank
	} else {
		r.fill = interval.NewResampler(w.Residuals(), heaviest).Fill
	}
	if vol.MultiAsset() {
		estimate := vol.Assets().NewEstimator(w.book.Names)
		r.refit = func(_ []float64, assets [][]float64, _ []volatility.Range) volatility.Fit {
			return estimate(assets)
		}
	} else {
		estimator := volatility.NewEstimator(w.spec)
		r.refit = func(series []float64, _ [][]float64, ranges []volatility.Range) volatility.Fit {
			if inBlend {
				return estimator.FitNear(w.fit.Params, series, ranges...)
			}
			return estimator.Fit(series, ranges...)
		}
	}
	return r
}

// run takes a filter through a window at the replica's estimates.
func (r *replica) run(f filter, series []float64, assets [][]float64, ranges []volatility.Range, residuals []float64) volatility.Forecast {
	if f.assets != nil {
		forecast := f.assets.Run(r.fit.Params, assets, r.real.book.Mix(r.real.day), residuals).Forecast
		forecast.Mean += r.real.book.Theta(r.real.day)
		return forecast
	}
	return f.series.Run(r.fit.Params, series, residuals, ranges...)
}

// draw simulates a new window, and estimates the volatility model on it.
//
// A model whose variance is an average of squares, equal or fading, has that
// average as its main estimate. Its error shows on returns of today's volatility.
func (r *replica) draw(rng *rand.Rand) {
	w := r.real
	r.rng = rng
	r.fill(r.shocks, rng)
	estimates, averages := len(w.paramNames) > 0, !w.vol.Joint && !w.vol.MultiAsset()
	forecast := volatility.Forecast{Mean: w.mean, Sigma: w.sigma}
	if estimates {
		assets := w.filter.path(r.shocks, r.series, rng)
		var ranges []volatility.Range
		if w.vol.Ranged {
			ranges = w.filter.series.PathRanges(r.series)
		}
		r.fit = r.refit(r.series, assets, ranges)
		r.run(r.own, r.series, assets, ranges, r.residuals)
		forecast, r.future = r.run(r.onReal, w.returns(), w.book.AssetWindow(w.start(), w.day), w.ranges(), nil), r.onReal
	}
	if averages {
		var residuals []float64
		if !estimates {
			residuals = r.residuals
		}
		floats.AddConst(w.mean, floats.ScaleTo(r.series, w.sigma, r.shocks))
		steady := r.run(r.own, r.series, nil, nil, residuals)
		forecast.Sigma, r.future = forecast.Sigma*steady.Sigma/cmp.Or(w.sigma, 1), r.own
		if w.spec.Mean.AR+w.spec.Mean.MA == 0 {
			forecast.Mean = steady.Mean
		}
	}
	r.mean, r.sigma = forecast.Mean, w.floored(forecast.Sigma)
}

// outcome fits a cell's shock to the replica. It is linear in the returns, which
// is near enough for the spread of the replicates.
func (r *replica) outcome(c *rolledCell, of Resampling) model.Outcome {
	side, params := &replicaSide{replica: r, sign: c.sign}, make([]float64, len(c.Names))
	if c.Estimate != nil {
		c.Estimate(side, params)
	}
	d, days := c.At(side, params), float64(of.Horizon.Days)
	o := model.Outcome{Size: c.book.Scale(c.day), Scale: 1}
	if of.Horizon.Simulate {
		rng := c.random(drawPaths)
		fill := fillerOf(d, c.sign, rng)
		shocks, returns, gains := make([]float64, of.Horizon.Days), make([]float64, of.Horizon.Days), make([]float64, of.paths())
		for i := range gains {
			fill(shocks)
			r.future.path(shocks, returns, rng)
			gains[i] = floats.Sum(returns)
		}
		o.Shock = c.simulated(gains)
		return o
	}
	o.Location, o.Scale, o.Shock = c.sign*r.mean, r.sigma, d
	if of.Horizon.Reverts {
		a := c.ahead(of.Horizon.Days)
		a.Outlook, a.Mean = r.future.outlook(r.sigma), r.mean
		a.Sigma = r.sigma
		return a.Extend(o, c.sign)
	}
	if o.Size *= math.Sqrt(days); of.Horizon.Drift {
		o.Location *= math.Sqrt(days)
	}
	return o
}

// A replicaSide is one tail of a replica. It implements model.Window.
type replicaSide struct {
	*replica
	sign   float64
	sample shock.Sample
}

func (s *replicaSide) Sign() float64        { return s.sign }
func (s *replicaSide) Refits() bool         { return true }
func (s *replicaSide) Random() *rand.Rand   { return s.rng }
func (s *replicaSide) Residuals() []float64 { return s.residuals }
func (s *replicaSide) Outcomes() []float64  { return turn(nil, s.sign, s.residuals) }

func (s *replicaSide) Standardise(outcome float64) float64 {
	return (outcome/s.real.book.Scale(s.real.day) - s.sign*s.mean) / cmp.Or(s.sigma, 1)
}

func (s *replicaSide) UnitOf(unit model.Unit) (shift, factor float64) {
	return unitOf(unit, s.real.vol, s.sign, s.mean, s.sigma)
}

func (s *replicaSide) FittedShock() shock.Distribution {
	return s.real.spec.Distribution(s.fit.Params, s.sign)
}

func (s *replicaSide) Sample() shock.Sample {
	if s.sample.Sorted == nil {
		s.sample = new(shock.Ranker).Rank(s.Outcomes(), 0)
	}
	return s.sample
}

// runQuantile takes each replicate's ratio of ES to VaR from its simulated window.
func (r Resampling) runQuantile(book *portfolio.Book) (figures []float64) {
	q, day := r.Quantile, r.Schedule.Last
	method, size := q.method(), book.Scale(day)*math.Sqrt(float64(r.Horizon.Days))
	window := turn(nil, -q.Sign, book.Window(r.Schedule.Start(day), day, new([]float64)))
	estimate := method.Estimator(q.Options, q.Level)
	residuals, simulate := method.Simulator(q.Options, q.Level, estimate(window).Params, window)
	resampler, simulated := interval.NewResampler(residuals, heaviestInRecursion), make([]float64, len(window))
	for i := range BatchSize {
		resampler.Fill(simulated, r.stream(i))
		simulate(simulated)
		params := estimate(simulated).Params
		valueAtRisk, _, _ := method.Forecast(q.Options, q.Level, params, window)
		own, ownShortfall, _ := method.Forecast(q.Options, q.Level, params, simulated)
		shortfall := valueAtRisk // for a window without a violation
		if ownShortfall > own {
			shortfall += (ownShortfall - own) * cmp.Or(valueAtRisk, 1) / cmp.Or(own, 1)
		}
		figures = append(figures, size*valueAtRisk, size*shortfall)
	}
	return figures
}
