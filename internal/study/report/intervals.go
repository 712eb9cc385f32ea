package report

import (
	"fmt"
	"math"

	"varlab/internal/base/figure"
	"varlab/internal/base/notice"
	"varlab/internal/model"
	"varlab/internal/stats/interval"
	"varlab/internal/study/plan"
)

// Intervals say how far the next VaR and ES could be off because the model is
// estimated from one window. They take the model itself as right.
type Intervals struct {
	VaRInterval *Interval `json:"varInterval"`
	ESInterval  *Interval `json:"esInterval"`
	// IntervalReason says why an interval, or one end of it, is undefined.
	IntervalReason string `json:"intervalReason,omitempty"`
}

// Limits returns the low and the high of the VaR, then those of the ES.
func (i *Intervals) Limits() (limits []float64) {
	for _, one := range []*Interval{i.VaRInterval, i.ESInterval} {
		if one == nil {
			limits = append(limits, math.NaN(), math.NaN())
		} else {
			limits = append(limits, float64(one.Low), float64(one.High))
		}
	}
	return limits
}

// An Interval holds the true figure with the coverage that was asked for.
type Interval struct {
	Low  figure.Number `json:"low"`
	High figure.Number `json:"high"`
	// Method follows "The interval is".
	Method string `json:"method"`
}

func (i *Interval) open() bool { return math.IsNaN(float64(i.Low + i.High)) }

// AddAskedIntervals is AddIntervals for AskedIntervals.
func (r *Result) AddAskedIntervals() {
	for i := 0; r.Settings.Interval != nil && i < len(r.Report.Models); i++ {
		r.AddIntervals(r.Report.Models[i], *r.Settings.Interval)
	}
}

// AddIntervals sets Next.Intervals at each of a model's levels.
func (r *Result) AddIntervals(report *ModelReport, coverage float64) {
	sources := r.Sources(report.Index)
	var replicates [][]interval.Figure
	if closed := plan.ExactIntervals(sources); closed.VaR == nil || closed.ES == nil {
		replicates = r.replicates(sources, len(report.Levels), coverage)
	}
	for i, level := range report.Levels {
		switch {
		case r.Models[report.Index].ReadsFile():
			level.Next.Intervals = &Intervals{IntervalReason: "The forecasts come from the file, so nothing is known of their error."}
		case sources == nil:
			level.Next.Intervals = &Intervals{IntervalReason: "The error of estimation is not worked out for a model of scenarios, or on overlapping returns."}
		case sources[0].Position.Asset == 0 && r.judgements[report.Index].Flat[i]:
			level.Next.Intervals = &Intervals{IntervalReason: "The returns in the window do not vary, so they say nothing of the error."}
		default:
			level.Next.Intervals = r.intervals(sources, i, level.Next, replicates, coverage)
		}
	}
}

// replicates returns those of each level, added up over the sources.
func (r *Result) replicates(sources []plan.Source, levels int, coverage float64) [][]interval.Figure {
	count, sums := interval.Replicates(coverage), make([][]interval.Figure, levels)
	for level := range sums {
		sums[level] = make([]interval.Figure, count)
	}
	for _, src := range sources {
		size, figures := src.Weight*r.Size, []float64(nil)
		for _, step := range r.Batches(src, coverage) {
			figures = append(figures, figure.Floats(r.Results[step.Key])...)
		}
		own := len(src.Signs) * len(src.Levels)
		for i := range count * own {
			sum := &sums[src.First+i%own][i/own]
			sum.VaR, sum.ES = sum.VaR+size*float64(finite(figures[2*i])), sum.ES+size*float64(finite(figures[2*i+1]))
		}
	}
	return sums
}

func (r *Result) intervals(sources []plan.Source, level int, next Next, replicates [][]interval.Figure, coverage float64) *Intervals {
	side, index := r.Settings.SideAndLevel(level)
	src, closed, asked := sources[0], plan.ExactIntervals(sources), r.Settings.Levels[index]
	estimate := interval.Figure{VaR: float64(next.VaR), ES: float64(next.ES)}
	var ofVaR, ofES interval.Limits
	if replicates != nil {
		ofVaR, ofES = interval.Bootstrap(estimate, replicates[level], coverage)
	}
	days, unbounded := 0, false
	for _, each := range sources {
		if seen, readsSample := each.SampleDays(); readsSample && !interval.Bounded(seen, asked, coverage) {
			days, unbounded = seen, true
		}
	}
	most := r.mostLost(level, len(r.loss))
	finish := func(value float64, limits interval.Limits, exactly func(model.Estimation) interval.Limits) *Interval {
		if math.IsNaN(value) {
			return nil
		}
		method := fmt.Sprintf("from %s refits to simulated windows", notice.Grouped(interval.Replicates(coverage)))
		if src.Blend != nil {
			method = fmt.Sprintf("from %s resampled windows, each with an error in the volatility", notice.Grouped(interval.Replicates(coverage)))
		} else if exactly != nil {
			limits, method = src.Exactly(exactly, src.Position.Of(r.Book), side, asked, coverage), closed.Method
		}
		if unbounded {
			limits.High = math.Inf(1)
		} else if value <= most && !math.IsInf(limits.High, 1) {
			limits.High = min(limits.High, most)
		}
		limits = limits.Including(interval.Limits{Low: value, High: value})
		return &Interval{finite(limits.Low), finite(limits.High), method}
	}
	found := &Intervals{VaRInterval: finish(estimate.VaR, ofVaR, closed.VaR), ESInterval: finish(estimate.ES, ofES, closed.ES)}
	switch {
	case unbounded:
		found.IntervalReason = fmt.Sprintf("The model sees in effect %s, too few to set an upper limit at the %s level. That takes %s or more.",
			notice.Counted(days, r.Noun()), figure.LevelText(asked), notice.Grouped(interval.Shortest(asked, coverage)))
	case found.VaRInterval == nil || found.ESInterval == nil:
		found.IntervalReason = "A figure that is not defined has no interval."
	case found.VaRInterval.open():
		found.IntervalReason = "The window is too short to set a limit."
	case found.ESInterval.open():
		found.IntervalReason = "The window cannot rule out a tail so heavy that its mean is infinite, so the ES has no upper limit."
	}
	return found
}

func finite(x float64) figure.Number {
	if math.IsInf(x, 0) {
		x = math.NaN()
	}
	return figure.Number(x)
}
