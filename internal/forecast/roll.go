package forecast

import (
	"math"

	"varlab/internal/portfolio"
)

// A Roll is a group's records for all days, and reads figures back out of them.
type Roll struct {
	Group        *Group
	Book         *portfolio.Book
	Request      Request
	Fits, Shapes []float64
	Risks        []float64 // in the unit of a book that Book is Size times
	Size         float64
}

// A Track is one cell on one side: indices into the group's Cells and Signs.
type Track struct{ Cell, Side int }

func (r *Roll) index(t Track) int { return t.Cell*len(r.Group.Signs) + t.Side }

// VaR returns the VaR at one of the request's levels, for each period and then tomorrow.
func (r *Roll) VaR(t Track, level int) []float64 { return r.riskColumn(t, 2*level, r.Size) }

// ES is like VaR, and NaN where ES is infinite.
func (r *Roll) ES(t Track, level int) []float64 { return r.riskColumn(t, 2*level+1, r.Size) }

// PIT returns the probability transforms, for each period and then NaN for tomorrow.
func (r *Roll) PIT(t Track) []float64 { return r.riskColumn(t, 2*len(r.Request.Levels), 1) }

func (r *Roll) riskColumn(t Track, field int, factor float64) []float64 {
	width := r.Request.laneWidth()
	values := column(r.Risks, width*len(r.Group.Cells)*len(r.Group.Signs), r.index(t)*width+field)
	for i := range values {
		values[i] *= factor
	}
	return values
}

func column(records []float64, width, field int) []float64 {
	values := make([]float64, len(records)/width)
	for i := range values {
		values[i] = records[i*width+field]
	}
	return values
}

// open returns a fresh lane for a track, and the width of a shape record.
func (r *Roll) open(t Track) (*lane, int) {
	lanes, width := r.Group.lanes(r.Group.newCursor(r.Book, r.Group.Schedule.All(), r.Fits))
	return lanes[r.index(t)], width
}

// shapeColumn returns a field of the shape records for each period and then tomorrow.
func (r *Roll) shapeColumn(width, field int) []float64 {
	schedule := r.Group.Schedule
	days := schedule.Periods(schedule.All(), r.Request.Horizon)
	values := make([]float64, len(days))
	for i, day := range days {
		values[i] = r.Shapes[(day-schedule.First)*width+field]
	}
	return values
}

// Sigmas returns the one-day volatility forecast in the window's unit, for each period and then tomorrow.
func (r *Roll) Sigmas() []float64 {
	_, width := r.open(Track{})
	return r.shapeColumn(width, shapeSigma)
}

// LogLikelihoods returns that of each period's window and then tomorrow's; NaN if the row estimates nothing.
func (r *Roll) LogLikelihoods() []float64 {
	_, width := r.open(Track{})
	return r.shapeColumn(width, shapeLogLikelihood)
}

// Flags returns a track's flags for each period and then tomorrow.
func (r *Roll) Flags(t Track) []Flags {
	l, width := r.open(t)
	ofRow, ofShock := r.shapeColumn(width, shapeFlags), r.shapeColumn(width, l.offset)
	flags := make([]Flags, len(ofRow))
	for i := range flags {
		flags[i] = Flags(ofRow[i]) | Flags(ofShock[i])
	}
	return flags
}

// A Path is one parameter's estimate for each period and then tomorrow.
type Path struct {
	Name   string
	Values []float64
}

// Paths returns the path of every parameter that is estimated for a track.
func (r *Roll) Paths(t Track) []Path {
	l, width := r.open(t)
	schedule := r.Group.Schedule
	days := schedule.Periods(schedule.All(), r.Request.Horizon)
	var paths []Path
	for i, name := range l.rowNames {
		values := make([]float64, len(days))
		for j, day := range days {
			l.moveTo(day)
			values[j] = l.fit.Params[i]
		}
		paths = append(paths, Path{name, values})
	}
	for i, name := range l.shockNames {
		values := r.shapeColumn(width, l.offset+1+i)
		for j, day := range days {
			l.resume(day, r.Shapes[(day-schedule.First)*width:])
			shift, factor := l.unitOf(name)
			values[j] = shift + factor*values[j]
		}
		paths = append(paths, Path{name, values})
	}
	return paths
}

// Residuals returns each forecast day's return, standardised by the mean and
// volatility that were forecast for it. It is NaN on days with no volatility.
func (r *Roll) Residuals() []float64 {
	_, width := r.open(Track{})
	returns := r.Book.Series()[r.Group.Schedule.First:]
	residuals := make([]float64, len(returns))
	for i, realised := range returns {
		residuals[i] = math.NaN()
		if record := r.Shapes[i*width:]; record[shapeSigma] > 0 {
			residuals[i] = (realised - record[shapeMean]) / record[shapeSigma]
		}
	}
	return residuals
}
