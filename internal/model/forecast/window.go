package forecast

import (
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/mathext/prng"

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
	filter        filter
	window        func(from, day int, buffer *[]float64) []float64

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
		group: g, book: book, vol: vol.Definition(), spec: vol.Series(), paramNames: vol.Names(book), unconditional: vol.unconditional(),
		fits: fits, filter: vol.newFilter(book), window: book.Window,
	}
	if g.Overlap > 0 {
		w.window = book.Overlapping(g.Overlap)
	}
	return w
}

func (w *rollingWindow) moveTo(day int) {
	w.day, w.filtered, w.series = day, false, nil
	if len(w.paramNames) == 0 {
		return
	}
	record := w.fits.on(day, w.group.Schedule.Refit)
	w.fit = volatility.Fit{Status: volatility.Status(record[fitStatus]), LogLikelihood: record[fitLogLikelihood], Params: record[fitHeader:]}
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

// run filters the day's window, at most once unless residuals are wanted after a run without.
func (w *rollingWindow) run(withResiduals bool) covariance.Forecast {
	if w.filtered && (!withResiduals || len(w.residuals) > 0) {
		return w.forecast
	}
	var residuals []float64
	if w.residuals = w.residuals[:0]; withResiduals {
		length := w.day - w.start()
		w.residuals = slices.Grow(w.residuals, length)[:length]
		residuals = w.residuals
	}
	if w.filter.assets != nil {
		w.forecast = w.filter.assets.Run(w.fit.Params, w.book.AssetWindow(w.start(), w.day), w.book.Mix(w.day), residuals)
		w.forecast.Mean += w.book.Theta(w.day) // which the risk factors know nothing of
	} else {
		w.forecast = covariance.Forecast{Forecast: w.filter.series.Run(w.fit.Params, w.returns(), residuals, w.ranges()...)}
	}
	if w.group.Volatility.Floored {
		w.limit(residuals)
	}
	w.filtered = true
	return w.forecast
}

// MostMagnified is the largest move, in volatilities, that scaling up may lead to. The day on which a peg broke or a
// suspension ended can be a hundred times the volatility before it. Such a day is replayed as it was, and not a hundredfold.
const MostMagnified = 10

// limit holds the residuals of one of a blend's own members to that.
func (w *rollingWindow) limit(residuals []float64) {
	if len(residuals) == 0 {
		return
	}
	returns, mean := w.returns(), w.forecast.Mean
	sigma := max(w.forecast.Sigma, model.FloorOf(returns, mean).Sigma())
	for t, z := range residuals {
		if math.Abs(z) > MostMagnified {
			asItWas := math.Abs(returns[t]-mean) / sigma
			residuals[t] = math.Copysign(min(math.Abs(z), max(asItWas, MostMagnified)), z)
		}
	}
}

// predict sets the day's mean and volatility, keeping the residuals only if they will be wanted.
func (w *rollingWindow) predict(withResiduals bool) (forecast covariance.Forecast) {
	if withResiduals || w.filter.assets != nil || len(w.paramNames) > 0 && !w.Refits() && !w.group.ResidualsAtRefit {
		forecast = w.run(withResiduals)
	} else {
		forecast.Forecast = w.filter.series.Peek(w.fit.Params, w.returns(), w.ranges()...)
	}
	if w.mean, w.sigma = forecast.Mean, forecast.Sigma; w.sigma == 0 {
		// The average of equal returns can miss them by a rounding error, which would count as a violation.
		if last := w.returns()[w.day-w.start()-1]; math.Abs(w.mean-last) <= 1e-9*math.Abs(last) {
			w.mean = last
		}
	}
	w.sigma = w.floored(w.sigma)
	return forecast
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
	case w.filter.assets != nil, w.group.ResidualsAtRefit:
		return math.NaN() // it would cost about as much as the refit that is being saved
	}
	return w.filter.series.LogLikelihood()
}

// flagsOf returns what was unusual about the day's fit and its forecast.
func (w *rollingWindow) flagsOf(f covariance.Forecast) model.Flags {
	return model.KeptLast.If(w.fit.Status == volatility.KeptLast) | model.Simplified.If(w.fit.Status == volatility.Simplified) |
		model.Substituted.If(f.Substituted) | model.Repaired.If(f.Repaired) | model.Singular.If(f.Singular) | model.Flat.If(f.Sigma == 0)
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

// scramble is the finaliser of SplitMix64, which sends neighbouring seeds far apart.
func scramble(x uint64) uint64 {
	x += 0x9e3779b97f4a7c15
	x = (x ^ x>>30) * 0xbf58476d1ce4e5b9
	x = (x ^ x>>27) * 0x94d049bb133111eb
	return x ^ x>>31
}
