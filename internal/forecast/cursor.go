package forecast

import (
	"math"
	"math/rand/v2"
	"slices"

	"varlab/internal/covariance"
	"varlab/internal/portfolio"
	"varlab/internal/volatility"
)

// A cursor walks a row through the days. It filters and ranks a window only
// when a shock asks, and then once for all the shocks that share the row.
type cursor struct {
	group    *Group
	book     *portfolio.Book
	rowNames []string
	fits     []float64 // records from the day origin on
	origin   int
	filter   filter

	day         int
	fit         volatility.Fit
	mean, sigma float64

	filtered  bool
	forecast  covariance.Forecast
	residuals []float64
	series    []float64 // nil until this day's window is built
	buffer    []float64
}

// newCursor takes the fits of the span, or those of all days.
func (g *Group) newCursor(book *portfolio.Book, span Span, fits []float64) *cursor {
	c := &cursor{group: g, book: book, rowNames: g.Row.Names(book), fits: fits, origin: span.From, filter: g.Row.newFilter(book)}
	if len(fits) == g.Schedule.Refits()*(fitHeader+len(c.rowNames)) {
		c.origin = g.Schedule.First
	}
	return c
}

func (c *cursor) moveTo(day int) {
	c.day, c.filtered, c.series = day, false, nil
	if len(c.rowNames) == 0 {
		return
	}
	width := fitHeader + len(c.rowNames)
	record := c.fits[(day-c.origin)/c.group.Schedule.Refit*width:][:width]
	c.fit = volatility.Fit{Status: volatility.Status(record[0]), LogLikelihood: record[1], Params: record[fitHeader:]}
}

func (c *cursor) start() int   { return c.group.Schedule.Start(c.day) }
func (c *cursor) refits() bool { return c.group.Schedule.lastRefit(c.day) == c.day }

func (c *cursor) param(name string) float64 { return c.fit.Params[slices.Index(c.rowNames, name)] }

func (c *cursor) window() []float64 {
	if c.series == nil {
		c.series = c.book.Window(c.start(), c.day, &c.buffer)
	}
	return c.series
}

// run filters the day's window, at most once unless residuals are wanted after a run without.
func (c *cursor) run(withResiduals bool) covariance.Forecast {
	if c.filtered && (!withResiduals || len(c.residuals) > 0) {
		return c.forecast
	}
	var residuals []float64
	if c.residuals = c.residuals[:0]; withResiduals {
		length := c.day - c.start()
		c.residuals = slices.Grow(c.residuals, length)[:length]
		residuals = c.residuals
	}
	if c.filter.assets != nil {
		c.forecast = c.filter.assets.Run(c.fit.Params, c.book.AssetWindow(c.start(), c.day), c.book.Mix(c.day), residuals)
	} else {
		c.forecast = covariance.Forecast{Forecast: c.filter.series.Run(c.fit.Params, c.window(), residuals)}
	}
	c.filtered = true
	return c.forecast
}

// predict sets the day's mean and volatility, keeping the residuals only if they will be wanted.
func (c *cursor) predict(withResiduals bool) (forecast covariance.Forecast) {
	if withResiduals || c.filter.assets != nil || len(c.rowNames) > 0 && !c.refits() {
		forecast = c.run(withResiduals)
	} else {
		forecast.Forecast = c.filter.series.Peek(c.fit.Params, c.window())
	}
	if c.mean, c.sigma = forecast.Mean, forecast.Sigma; c.sigma == 0 {
		// The average of equal returns can miss them by a rounding error, which would count as a violation.
		if last := c.window()[c.day-c.start()-1]; math.Abs(c.mean-last) <= 1e-9*math.Abs(last) {
			c.mean = last
		}
	}
	return forecast
}

// standardised returns the window's standardised returns.
func (c *cursor) standardised() []float64 {
	c.run(true)
	return c.residuals
}

// logLikelihood is that of the day's window at the parameters in use; NaN if none were estimated.
func (c *cursor) logLikelihood() float64 {
	switch {
	case len(c.rowNames) == 0:
		return math.NaN()
	case c.refits():
		return c.fit.LogLikelihood
	case c.filter.assets != nil:
		return math.NaN() // it would cost about as much as the refit that is being saved
	}
	return c.filter.series.LogLikelihood()
}

// The purposes that random numbers are drawn for.
const (
	drawShocks = iota
	drawPaths
)

// random returns the day's own stream, so that any day can be redone alone.
// Both sides and all models draw the same numbers, which keeps them comparable.
func (c *cursor) random(purpose uint64) *rand.Rand {
	return rand.New(rand.NewPCG(scramble(uint64(c.group.Seed)), scramble(uint64(c.day)<<1|purpose)))
}

// scramble is the finaliser of SplitMix64, which sends neighbouring seeds far apart.
func scramble(x uint64) uint64 {
	x += 0x9e3779b97f4a7c15
	x = (x ^ x>>30) * 0xbf58476d1ce4e5b9
	x = (x ^ x>>27) * 0x94d049bb133111eb
	return x ^ x>>31
}
