package forecast

import (
	"math"
	"math/rand/v2"

	"gonum.org/v1/gonum/mathext/prng"

	"varlab/internal/base/list"
	"varlab/internal/book/portfolio"
	"varlab/internal/model"
	"varlab/internal/stats/covariance"
	"varlab/internal/stats/volatility"
)

// A rollingWindow walks a volatility model through the days. It filters and ranks a window only
// when a shock asks, and then once for all the shocks that share the volatility model.
type rollingWindow struct {
	group         *Group
	book          *portfolio.Book
	vol           *model.Volatility
	spec          volatility.Spec
	paramNames    []string
	unconditional bool
	fits          Records
	window        func(from, day int, buffer *[]float64) []float64
	// One of the two filters is set.
	ofSeries *volatility.Filter
	ofAssets covariance.Filter

	day         int
	fit         volatility.Fit
	mean, sigma float64

	filtered  bool
	forecast  covariance.Forecast
	residuals []float64
	series    []float64 // nil until this day's window is built
	buffer    []float64
}

func (g *Group) newWindow(book *portfolio.Book, fits Records) *rollingWindow {
	vol := g.Volatility
	w := &rollingWindow{
		group: g, book: book, vol: vol.Definition(), spec: vol.Series(), paramNames: vol.Names(book),
		unconditional: vol.unconditional(), fits: fits, window: book.Window, day: never,
	}
	if vol.MultiAsset() {
		w.ofAssets = vol.Assets().NewFilter(book.Names)
	} else {
		w.ofSeries = volatility.NewFilter(w.spec)
	}
	if g.Overlap > 0 {
		w.window = book.Overlapping(g.Overlap)
	}
	return w
}

// never is the day of what has not been worked out yet.
const never = -1

func (w *rollingWindow) moveTo(day int) {
	if day == w.day {
		return
	}
	w.day, w.filtered, w.series = day, false, nil
	if w.fits.Width > 0 { // a model without parameters has none
		record := w.fits.on(day, w.group.Schedule.Refit)
		w.fit.Status = volatility.Status(record[fitStatus])
		w.fit.LogLikelihood, w.fit.Params = record[fitLogLikelihood], record[fitHeader:]
	}
}

// Start returns the day on which the first return of a day's window ends.
func (g *Group) Start(day int) int { return g.Schedule.Start(day) + max(g.Overlap-1, 0) }

func (w *rollingWindow) start() int { return w.group.Start(w.day) }

func (w *rollingWindow) Refits() bool { return w.group.Schedule.lastRefit(w.day) == w.day }

func (w *rollingWindow) returns() []float64 {
	if w.series == nil {
		w.series = w.window(w.start(), w.day, &w.buffer)
	}
	return w.series
}

func (w *rollingWindow) ranges() []volatility.Range { return w.book.Ranges(w.start(), w.day) }

func (w *rollingWindow) assets() [][]float64 { return w.book.AssetWindow(w.start(), w.day) }

func (w *rollingWindow) history() history {
	if w.ofAssets == nil {
		return history{returns: w.returns(), ranges: w.ranges()}
	}
	inWindow := func(returns []float64) []float64 { return returns[w.start():w.day] }
	return history{assets: append(w.assets(), list.Mapped(w.group.Volatility.Factors, inWindow)...)}
}

// filter takes the model through a history at the parameters of the fit, and fills any residuals.
func (w *rollingWindow) filter(h history, residuals []float64) covariance.Forecast {
	if w.ofAssets == nil {
		return covariance.Forecast{Forecast: w.ofSeries.Run(w.fit.Params, h.returns, residuals, h.ranges...)}
	}
	forecast := w.ofAssets.Run(w.fit.Params, h.assets, w.book.Mix(w.day), residuals)
	forecast.Mean += w.book.Theta(w.day) // which the risk factors know nothing of
	return forecast
}

// path fills in the returns that shocks cause after the last history, and returns each asset's if the model has them.
func (w *rollingWindow) path(shocks, returns []float64, rng *rand.Rand) (assets [][]float64) {
	if w.ofAssets != nil {
		return w.ofAssets.Path(shocks, returns, rng)
	}
	w.ofSeries.Path(shocks, returns)
	return nil
}

// run filters the day's window, at most once unless residuals are wanted after a run without.
func (w *rollingWindow) run(withResiduals bool) covariance.Forecast {
	if w.filtered && (!withResiduals || len(w.residuals) > 0) {
		return w.forecast
	}
	if w.residuals = w.residuals[:0]; withResiduals {
		w.residuals = list.Sized(w.residuals, w.day-w.start())
	}
	w.forecast, w.filtered = w.filter(w.history(), w.residuals), true
	if withResiduals && w.group.Volatility.Floored {
		w.limitResiduals()
	}
	return w.forecast
}

// MostMagnified is the largest move, in volatilities, that scaling up may lead to. The day on which a peg broke or a
// suspension ended can be a hundred times the volatility before it. Such a day is replayed as it was, and not a hundredfold.
const MostMagnified = 10

// limitResiduals holds those of one of a blend's own members to that.
func (w *rollingWindow) limitResiduals() {
	returns, mean := w.returns(), w.forecast.Mean
	sigma := max(w.forecast.Sigma, model.FloorOf(returns, mean).Sigma())
	for t, z := range w.residuals {
		if math.Abs(z) > MostMagnified {
			asItWas := math.Abs(returns[t]-mean) / sigma
			w.residuals[t] = math.Copysign(min(math.Abs(z), max(asItWas, MostMagnified)), z)
		}
	}
}

// predict sets the day's mean and volatility, keeping the residuals only if they will be wanted.
// It returns what was unusual about the fit and the forecast.
func (w *rollingWindow) predict(withResiduals bool) model.Flags {
	var forecast covariance.Forecast
	if withResiduals || w.ofAssets != nil || len(w.paramNames) > 0 && !w.Refits() && !w.group.ResidualsAtRefit {
		forecast = w.run(withResiduals)
	} else {
		forecast.Forecast = w.ofSeries.Peek(w.fit.Params, w.returns(), w.ranges()...)
	}
	if w.mean, w.sigma = forecast.Mean, forecast.Sigma; w.sigma == 0 {
		// The average of equal returns can miss them by a rounding error, which would count as a violation.
		if last := w.returns()[w.day-w.start()-1]; math.Abs(w.mean-last) <= 1e-9*math.Abs(last) {
			w.mean = last
		}
	}
	w.sigma = w.floored(w.sigma)
	return model.KeptLast.If(w.fit.Status == volatility.KeptLast) |
		model.Simplified.If(w.fit.Status == volatility.Simplified) | model.Substituted.If(forecast.Substituted) |
		model.Repaired.If(forecast.Repaired) | model.Singular.If(forecast.Singular) | model.Flat.If(forecast.Sigma == 0)
}

func (w *rollingWindow) floored(sigma float64) float64 {
	if !w.group.Volatility.Floored {
		return sigma
	}
	return max(sigma, model.FloorOf(w.returns(), w.mean).Sigma())
}

// Residuals returns the window's standardised returns.
func (w *rollingWindow) Residuals() []float64 {
	w.run(true)
	return w.residuals
}

// logLikelihood is that of the day's window at the parameters in use; NaN if none were estimated.
func (w *rollingWindow) logLikelihood() float64 {
	switch {
	case len(w.paramNames) == 0:
		return math.NaN()
	case w.Refits():
		return w.fit.LogLikelihood
	case w.ofAssets != nil, w.group.ResidualsAtRefit:
		return math.NaN() // it would cost about as much as the refit that is being saved
	}
	return w.ofSeries.LogLikelihood()
}

// The purposes that random numbers are drawn for.
const (
	drawShocks = iota
	drawPaths
)

// random returns the day's own stream, so that any day can be redone alone.
// Both sides and all models draw the same numbers, which keeps them comparable.
func (w *rollingWindow) random(purpose uint64) *rand.Rand {
	return rand.New(rand.NewPCG(scramble(uint64(w.group.Seed)), scramble(uint64(w.day)<<1|purpose)))
}

// pathStream is random for the paths of a book. One with options or bonds simulates under every model
// by default, so it takes a generator that is several times as quick in wasm.
func (w *rollingWindow) pathStream(book *portfolio.Book) *rand.Rand {
	if book.Matures() {
		return rand.New(prng.NewSplitMix64(w.random(drawPaths).Uint64()))
	}
	return w.random(drawPaths)
}

// scramble sends neighbouring seeds far apart.
func scramble(seed uint64) uint64 { return prng.NewSplitMix64(seed).Uint64() }
