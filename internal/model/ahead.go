package model

import (
	"math"

	"varlab/internal/stats/volatility"
)

// Ahead is a blend's rule for taking one day's forecast to a horizon. The shock keeps its
// shape, since over some weeks the swings of the volatility add about as much tail as the summing of days takes away.
type Ahead struct {
	volatility.Outlook
	Days int
	// Ratio is the variance ratio of the window's returns, which is 1 unless they clearly follow each other.
	Ratio float64
	// Mean is that of the first day, and LaterMean that of each day after it.
	Mean, LaterMean float64
	// Exposure is what the returns compound on, or 0. Drag is then by how much a day's log return is below its simple one.
	Exposure, Drag float64
}

// Drift returns the mean over the horizon.
func (a Ahead) Drift() float64 {
	return a.Mean + float64(a.Days-1)*a.LaterMean - float64(a.Days)*a.Drag
}

// Deviation returns the standard deviation over the horizon.
func (a Ahead) Deviation() float64 { return math.Sqrt(a.Ratio * a.Variance(a.Days)) }

// Extend takes one day's outcome, which is sign × return, to the horizon.
func (a Ahead) Extend(o Outcome, sign float64) Outcome {
	stretch := 0.0
	if a.Sigma > 0 {
		stretch = a.Deviation() / a.Sigma
	}
	o.Location, o.Scale, o.Compounding = sign*a.Drift()+stretch*(o.Location-sign*a.Mean), stretch*o.Scale, sign*a.Exposure
	return o
}
