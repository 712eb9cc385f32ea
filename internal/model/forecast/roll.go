package forecast

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"varlab/internal/base/list"
	"varlab/internal/book/portfolio"
	"varlab/internal/model"
)

// A Roll is a group's records for all days, and reads figures back out of them.
type Roll struct {
	Group             *Group
	Book              *portfolio.Book
	Request           Request
	Periods           []int // the days that are forecast, ending with tomorrow
	Fits, Predictions Records
	Risks             Records // in the unit of a book that Book is Size times
	Size              float64
}

// A Track is one cell on one side: indices into the group's Cells and Signs.
type Track struct{ Cell, Side int }

func (r *Roll) index(t Track) int { return t.Cell*len(r.Group.Signs) + t.Side }

// VaR returns the VaR at one of the request's levels, for each period and then tomorrow.
func (r *Roll) VaR(t Track, level int) []float64 { return r.riskColumn(t, 2*level, r.Size) }

// ES is like VaR, and NaN where ES is infinite.
func (r *Roll) ES(t Track, level int) []float64 { return r.riskColumn(t, 2*level+1, r.Size) }

// Next returns tomorrow's VaR and ES at any level, given the book that Book is Size times.
func (r *Roll) Next(unit *portfolio.Book, t Track, level float64) (valueAtRisk, shortfall float64) {
	last, request := r.Group.Schedule.Last, Request{Levels: []float64{level}, Horizon: r.Request.Horizon}
	record := r.Group.Risk(unit, Span{last, last + 1}, r.Fits, r.Predictions, request).Values[r.index(t)*request.trackWidth():]
	return r.Size * record[0], r.Size * record[1]
}

// DeepVaR is VaR at one of the request's deep levels.
func (r *Roll) DeepVaR(t Track, level int) []float64 {
	return r.riskColumn(t, 2*len(r.Request.Levels)+level, r.Size)
}

// PIT returns each period's shock.SignedTail, as far as the Request asks, and NaN elsewhere and for tomorrow.
func (r *Roll) PIT(t Track) []float64 { return r.riskColumn(t, r.Request.trackWidth()-1, 1) }

func (r *Roll) riskColumn(t Track, field int, factor float64) []float64 {
	values, first := make([]float64, len(r.Risks.Values)/r.Risks.Width), r.index(t)*r.Request.trackWidth()+field
	for i := range values {
		values[i] = factor * r.Risks.Values[first+i*r.Risks.Width]
	}
	return values
}

// Tomorrow returns the two records that Day needs for the last forecast.
func (r *Roll) Tomorrow() (fit, prediction Records) {
	schedule := r.Group.Schedule
	if r.Fits.Width > 0 {
		fit = r.Fits.Within(Span{schedule.lastRefit(schedule.Last), schedule.Last + 1}, schedule.Refit)
	}
	return fit, r.Predictions.Within(Span{schedule.Last, schedule.Last + 1}, 1)
}

// open returns a fresh cell for a track.
func (r *Roll) open(t Track) *rolledCell {
	cells, _ := r.Group.roll(r.Group.newWindow(r.Book, r.Fits))
	return cells[r.index(t)]
}

// cellOn returns a fresh cell that stands on a day.
func (r *Roll) cellOn(t Track, day int) *rolledCell {
	c := r.open(t)
	c.resume(day, r.Predictions)
	return c
}

// predictionColumn returns a field of the prediction records for each period and then tomorrow.
func (r *Roll) predictionColumn(field int) []float64 {
	return list.Mapped(r.Periods, func(day int) float64 { return r.Predictions.on(day, 1)[field] })
}

// Sigmas returns the one-day volatility forecast in the window's unit, for each period and then tomorrow.
func (r *Roll) Sigmas() []float64 {
	sigmas := r.predictionColumn(predictionSigma)
	floats.Scale(1/math.Sqrt(r.Group.span()), sigmas)
	return sigmas
}

// LogLikelihoods returns that of each period's window and then tomorrow's; NaN if the volatility model estimates nothing.
func (r *Roll) LogLikelihoods() []float64 {
	return r.predictionColumn(predictionLogLikelihood)
}

// Flags returns a track's flags for each period and then tomorrow.
func (r *Roll) Flags(t Track) []model.Flags {
	c := r.open(t)
	return list.Mapped(r.Periods, func(day int) model.Flags { return c.resume(day, r.Predictions) })
}

// A Path is one parameter's estimate for each period and then tomorrow.
type Path struct {
	Name string
	// Values works them out when asked, since a model of many assets has thousands of paths.
	Values func() []float64
}

func pathOver(days []int, name string, on func(day int) float64) Path {
	return Path{name, func() []float64 { return list.Mapped(days, on) }}
}

// Paths returns the path of every parameter that is estimated for a track.
func (r *Roll) Paths(t Track) []Path {
	c, days := r.open(t), r.Periods
	var paths []Path
	for i, name := range c.paramNames {
		paths = append(paths, pathOver(days, name, func(day int) float64 {
			c.moveTo(day)
			return c.fit.Params[i]
		}))
	}
	for i, name := range c.Names {
		paths = append(paths, pathOver(days, name, func(day int) float64 {
			c.resume(day, r.Predictions)
			shift, factor := c.unitOf(name)
			return shift + factor*c.params[i]
		}))
	}
	return paths
}

// Residuals returns each forecast day's return, standardised by the mean and
// volatility that were forecast for it. It is NaN on days with no volatility.
func (r *Roll) Residuals() []float64 {
	first, days := r.Group.Schedule.First, r.Group.span()
	residuals := list.NaNs(r.Book.Days() - first)
	for i, realised := range r.Book.Series()[first:] {
		if record := r.Predictions.on(first+i, 1); record[predictionSigma] > 0 {
			residuals[i] = (realised - record[predictionMean]/days) / (record[predictionSigma] / math.Sqrt(days))
		}
	}
	return residuals
}
