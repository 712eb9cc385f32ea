package study

import (
	"fmt"
	"math"

	"varlab/internal/base/figure"
	"varlab/internal/base/notice"
	"varlab/internal/book/portfolio"
	"varlab/internal/model"
	"varlab/internal/model/forecast"
	"varlab/internal/stats/interval"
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

var resampled = newAnalysis("resampling",
	func(book *portfolio.Book, in forecast.Resampling) figure.Column {
		return figure.NewColumn(in.Run(book))
	},
	func(book *portfolio.Book, in forecast.Resampling) float64 { return in.Cost(book) })

// A source is a bootstrap on one position. Its replicates have a place for
// each of the model's levels from first on.
type source struct {
	forecast.Resampling
	position position
	first    int
	weight   float64
}

func (src source) places() int { return len(src.Signs) * len(src.Levels) }

// A resampler is a forecaster whose figures are estimates.
type resampler interface {
	// sources returns those whose figures, times their weights, add up to tomorrow's.
	sources(s *Study) []source
}

func (c *cells) sources(s *Study) (sources []source) {
	for _, p := range c.inForce(s, s.schedule.Last) {
		g := p.group
		sources = append(sources, source{position: g.position, weight: c.weight(s, s.schedule.Last), Resampling: forecast.Resampling{
			Schedule: g.Schedule.Tomorrow(), Volatility: g.Volatility, Cell: g.Cells[p.cell], Signs: g.Signs, Levels: s.Settings.Levels,
			Horizon: c.horizon, Seed: s.Settings.Seed, InBlend: c.average != nil,
		}})
	}
	return sources
}

// sources makes one of all the members of a blend that reprices the book.
func (b *blend) sources(s *Study) []source {
	if !b.filtersFactors() {
		return b.cells.sources(s)
	}
	tomorrow := &forecast.Blend{Drivers: b.average.Drivers}
	for _, p := range b.inForce(s, s.schedule.Last) {
		g := p.group.Group
		g.Schedule = g.Schedule.Tomorrow()
		tomorrow.Members = append(tomorrow.Members, forecast.Member{Group: &g, Cell: p.cell})
	}
	first := tomorrow.Members[0].Group
	return []source{{position: b.whole, weight: 1, Resampling: forecast.Resampling{
		Schedule: first.Schedule, Blend: tomorrow, Signs: first.Signs, Levels: s.Settings.Levels, Horizon: b.horizon, Seed: s.Settings.Seed,
	}}}
}

func (q quantiles) sources(s *Study) (sources []source) {
	for level, one := range q {
		one.Schedule = one.Schedule.Tomorrow()
		sources = append(sources, source{position: s.position.valued(one.Options), first: level, weight: 1, Resampling: forecast.Resampling{
			Schedule: one.Schedule, Quantile: &one, Signs: []float64{one.Sign}, Levels: []float64{one.Level},
			Horizon: s.rootHorizon(), Seed: s.Settings.Seed,
		}})
	}
	return sources
}

func (s *Study) sources(index int) []source {
	method, ok := s.models[index].forecaster.(resampler)
	if !ok {
		return nil
	}
	return method.sources(s)
}

// exact returns the closed forms of a model. A sum of several has none.
func exact(sources []source) model.Exact {
	if len(sources) != 1 {
		return model.Exact{}
	}
	return sources[0].Exact()
}

// batches returns the steps of one source.
func (s *Study) batches(src source, coverage float64) (steps []Step) {
	for src.Batch = 0; src.Batch*forecast.BatchSize < interval.Replicates(coverage); src.Batch++ {
		steps = append(steps, resampled.stepOn(s, src.position, src.Resampling))
	}
	return steps
}

// IntervalSteps returns what AddIntervals needs among a Need's Analyses. They
// wait for no other step, and no other step waits for them.
func (s *Study) IntervalSteps(index int, coverage float64) (steps []Step) {
	sources := s.sources(index)
	if closed := exact(sources); closed.VaR != nil && closed.ES != nil {
		return nil
	}
	for _, src := range sources {
		steps = append(steps, s.batches(src, coverage)...)
	}
	return steps
}

// AskedIntervals returns the IntervalSteps of every model, if the settings ask for an interval.
func (s *Study) AskedIntervals() (steps []Step) {
	for index := 0; s.Settings.Interval != nil && index < len(s.models); index++ {
		steps = append(steps, s.IntervalSteps(index, *s.Settings.Interval)...)
	}
	return steps
}

// AddAskedIntervals is AddIntervals for AskedIntervals.
func (r *Result) AddAskedIntervals() {
	for i := 0; r.Settings.Interval != nil && i < len(r.Report.Models); i++ {
		r.AddIntervals(r.Report.Models[i], *r.Settings.Interval)
	}
}

// AddIntervals sets Next.Intervals at each of a model's levels.
func (r *Result) AddIntervals(report *ModelReport, coverage float64) {
	sources := r.sources(report.Index)
	var replicates [][]interval.Figure
	if closed := exact(sources); closed.VaR == nil || closed.ES == nil {
		replicates = r.replicates(sources, len(report.Levels), coverage)
	}
	for i, level := range report.Levels {
		switch {
		case sources == nil:
			level.Next.Intervals = &Intervals{IntervalReason: "The forecasts come from the file, so nothing is known of their error."}
		case sources[0].position.Asset == 0 && r.flat[report.Index][i]:
			level.Next.Intervals = &Intervals{IntervalReason: "The returns in the window do not vary, so they say nothing of the error."}
		default:
			level.Next.Intervals = r.intervals(sources, i, level.Next, replicates, coverage)
		}
	}
}

// replicates returns those of each level, added up over the sources.
func (r *Result) replicates(sources []source, levels int, coverage float64) [][]interval.Figure {
	count, sums := interval.Replicates(coverage), make([][]interval.Figure, levels)
	for level := range sums {
		sums[level] = make([]interval.Figure, count)
	}
	for _, src := range sources {
		size, figures := src.weight*r.size, []float64(nil)
		for _, step := range r.batches(src, coverage) {
			figures = append(figures, resampled.from(r, step).Values...)
		}
		for i := range count * src.places() {
			sum := &sums[src.first+i%src.places()][i/src.places()]
			sum.VaR, sum.ES = sum.VaR+size*figures[2*i], sum.ES+size*figures[2*i+1]
		}
	}
	return sums
}

func (r *Result) intervals(sources []source, level int, next Next, replicates [][]interval.Figure, coverage float64) *Intervals {
	side, index := r.split(level)
	src, closed, asked := sources[0], exact(sources), r.Settings.Levels[index]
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
	most := r.Book.MostLost(r.schedule.Last, r.Settings.Horizon, sign(r.Settings.Sides()[side]))
	finish := func(value float64, limits interval.Limits, exactly func(model.Estimation) interval.Limits) *Interval {
		if math.IsNaN(value) {
			return nil
		}
		method := fmt.Sprintf("from %s refits to simulated windows", notice.Grouped(interval.Replicates(coverage)))
		if src.Blend != nil {
			method = fmt.Sprintf("from %s resampled windows, each with an error in the volatility", notice.Grouped(interval.Replicates(coverage)))
		} else if exactly != nil {
			limits, method = src.Exactly(exactly, src.position.of(r.Book), side, asked, coverage), closed.Method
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
