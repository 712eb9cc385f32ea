package forecast

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"varlab/internal/book/portfolio"
	"varlab/internal/model"
	"varlab/internal/stats/interval"
	"varlab/internal/stats/shock"
	"varlab/internal/stats/volatility"
)

// The heaviest Pareto tail that residuals are drawn from. A recursion needs a finite variance.
const (
	heaviestInRecursion   = 0.4
	heaviestIfIndependent = 0.8
)

// A replicator returns the figures of one replicate, for each sign and level.
type replicator func(rng *rand.Rand) (figures []float64)

// ofCell fits the shock to the residuals of each replica.
func (r Resampling) ofCell(book *portfolio.Book) replicator {
	w, cells := r.open(book)
	drawReplica := r.replicas(w)
	return func(rng *rand.Rand) (figures []float64) {
		replica := drawReplica(rng)
		for _, c := range cells {
			s, params := replica.newSide(c.sign), make([]float64, len(c.Names))
			s.replicate = rng
			if c.Estimate != nil {
				c.Estimate(s, params)
			}
			figures = r.appendRisks(figures, r.linearOutcome(s, c.At(s, params)))
		}
		return figures
	}
}

// replicas returns a function that simulates a window from the fit to the real one, and estimates the volatility model
// on it. The replica is the real window with those estimates, their forecast, and the simulated window's residuals.
//
// A model whose variance is an average of squares, equal or fading, has that
// average as its main estimate. Its error shows on returns of today's volatility.
func (r Resampling) replicas(w *rollingWindow) func(rng *rand.Rand) *rollingWindow {
	heaviest := heaviestInRecursion
	if w.vol.ConstantVolatility {
		heaviest = heaviestIfIndependent
	}
	fill, estimate := interval.NewResampler(w.Residuals(), heaviest).Fill, r.Volatility.estimator(w.book, nil)
	if r.InBlend {
		fill = interval.NewResampler(slices.Sorted(slices.Values(w.Residuals())), heaviest).FillByRank
		estimate = r.Volatility.estimator(w.book, w.fit.Params)
	}
	replica, n := w.group.newWindow(w.book, w.fits), len(w.Residuals())
	replica.moveTo(w.day)
	replica.filtered, replica.residuals = true, make([]float64, n)
	shocks, simulated := make([]float64, n), history{returns: make([]float64, n)}
	return func(rng *rand.Rand) *rollingWindow {
		fill(shocks, rng)
		forecast, residuals := volatility.Forecast{Mean: w.mean, Sigma: w.sigma}, replica.residuals
		if len(w.paramNames) > 0 {
			simulated.assets = w.path(shocks, simulated.returns, rng)
			if w.vol.Ranged {
				simulated.ranges = w.ofSeries.PathRanges(simulated.returns)
			}
			replica.fit = estimate(simulated)
			replica.filter(simulated, residuals)
			forecast, residuals = replica.filter(w.history(), nil).Forecast, nil
		}
		if averages := !w.vol.Joint && !w.vol.MultiAsset(); averages {
			floats.AddConst(w.mean, floats.ScaleTo(simulated.returns, w.sigma, shocks))
			steady := replica.filter(simulated, residuals)
			forecast.Sigma = forecast.Sigma * steady.Sigma / cmp.Or(w.sigma, 1)
			if w.spec.Mean.AR+w.spec.Mean.MA == 0 {
				forecast.Mean = steady.Mean
			}
		}
		replica.mean, replica.sigma = forecast.Mean, w.floored(forecast.Sigma)
		return replica
	}
}

// linearOutcome is that of a shock on one side of a replica. It is linear in the returns, which
// is near enough for the spread of the replicates.
func (r Resampling) linearOutcome(s *side, d shock.Distribution) model.Outcome {
	switch days := r.Horizon.Days; {
	case r.Horizon.Simulate:
		rng := s.random(drawPaths)
		fill := s.filler(d, rng)
		shocks, returns, gains := make([]float64, days), make([]float64, days), make([]float64, r.paths())
		for i := range gains {
			fill(shocks)
			s.path(shocks, returns, rng)
			gains[i] = floats.Sum(returns)
		}
		return s.simulated(gains)
	case r.Horizon.Reverts:
		ahead := s.ahead(days)
		ahead.Sigma = s.sigma
		return ahead.Extend(s.located(d), s.sign)
	}
	return s.scaled(s.located(d), r.Horizon)
}

// ofQuantile takes each replicate's ratio of ES to VaR from its simulated window.
func (r Resampling) ofQuantile(book *portfolio.Book) replicator {
	q, day := r.Quantile, r.Schedule.Last
	method, size := q.method(), book.Scale(day)*math.Sqrt(float64(r.Horizon.Days))
	window := turn(nil, q.Sign, book.Window(r.Schedule.Start(day), day, new([]float64)))
	estimate := method.Estimator(q.Options, q.Level)
	params, _ := estimate(window)
	residuals, simulate := method.Simulator(q.Options, q.Level, params, window)
	resampler, simulated := interval.NewResampler(residuals, heaviestInRecursion), make([]float64, len(window))
	return func(rng *rand.Rand) []float64 {
		resampler.Fill(simulated, rng)
		simulate(simulated)
		params, _ := estimate(simulated)
		valueAtRisk, _, _ := method.Forecast(q.Options, q.Level, params, window)
		own, ownShortfall, _ := method.Forecast(q.Options, q.Level, params, simulated)
		shortfall := valueAtRisk // for a window without a violation
		if ownShortfall > own {
			shortfall += (ownShortfall - own) * cmp.Or(valueAtRisk, 1) / cmp.Or(own, 1)
		}
		return []float64{size * valueAtRisk, size * shortfall}
	}
}

// ofFiltered resamples the days of the window, and gives each driver's volatility an error. For k parameters fitted to
// n residuals of the kurtosis κ, the variance of ln σ is (k − 1)(κ − 1)/4n on average. The parameter that is
// left out sets the scale, whose error cancels between Sigma and Past.
func (r Resampling) ofFiltered(book *portfolio.Book) replicator {
	fits := make([]Records, len(r.Blend.Members))
	for i, m := range r.Blend.Members {
		fits[i] = m.Group.Volatility.Fit(book.Driver(i%r.Blend.Drivers), m.Group.Schedule, m.Group.Schedule.All())
	}
	f := r.Blend.NewFiltered(book, fits, r.Horizon)
	f.filter(r.Schedule.Last)
	n, errors := float64(len(f.sample)), make([]float64, len(f.Drivers))
	for i, d := range f.Drivers {
		const dynamics = 3 // α, γ and β
		if variance := stat.Moment(2, d.shocks, nil); variance > 0 {
			errors[i] = math.Sqrt(dynamics * max(stat.Moment(4, d.shocks, nil)/(variance*variance)-1, 0) / (4 * n))
		}
	}
	return func(rng *rand.Rand) (figures []float64) {
		for i := range f.sample {
			f.sample[i] = rng.IntN(len(f.sample))
		}
		for i := range f.Drivers {
			f.Drivers[i].stretch = math.Sqrt(f.Drivers[i].Ratio) * math.Exp(errors[i]*rng.NormFloat64())
		}
		f.reprice()
		for _, sign := range r.Signs {
			figures = r.appendRisks(figures, f.Outcome(sign))
		}
		return figures
	}
}
