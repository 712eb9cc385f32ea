package study

import (
	"slices"

	"varlab/internal/base/figure"
	"varlab/internal/base/list"
	"varlab/internal/model"
	"varlab/internal/model/forecast"
)

// cells forecasts with cells of the grid. Most models have one part. An
// undiversified model has one for each asset, to be added up, a switching
// model one for each regime, and a blend one for each member.
type cells struct {
	parts   []part
	horizon forecast.Horizon
	// average is set for a blend, with the position that it forecasts.
	average  *forecast.Blend
	whole    position
	switcher model.Switch
	chosen   []int // the switcher's choice for each day, once asked for
}

func (c *cells) steps(p *Plan) []Step {
	var steps []Step
	for _, part := range c.parts {
		steps = append(steps, p.stepsOf(part.group).all()...)
	}
	return steps
}

// inForce returns the parts whose forecasts make up the model's on a day of the book.
func (c *cells) inForce(s *Study, day int) []part {
	from, to := c.places(s, day)
	return c.parts[from:to]
}

// places returns the first and the end of those, as indices into parts.
func (c *cells) places(s *Study, day int) (from, to int) {
	switch {
	case c.average != nil:
		return c.average.InForce(day)
	case c.switcher != nil:
		return c.choice(s, day), c.choice(s, day) + 1
	}
	return 0, len(c.parts)
}

// weight is what each of the parts in force counts for.
func (c *cells) weight(s *Study, day int) float64 {
	if c.average == nil {
		return 1
	}
	return 1 / float64(len(c.inForce(s, day)))
}

func (c *cells) choice(s *Study, day int) int {
	if c.chosen == nil {
		c.chosen = c.switcher.Choose(s.Book.Series())
	}
	return c.chosen[day]
}

// filtersFactors reports whether the parts forecast the book's drivers, and not its own gains.
func (c *cells) filtersFactors() bool { return c != nil && c.average != nil && c.average.Drivers > 0 }

// hasDistribution reports whether the model forecasts a whole distribution, as a sum of stand-alone VaRs does not.
func (c *cells) hasDistribution() bool { return c.single() || c != nil && c.average != nil }

// single reports whether each forecast is that of one cell, and so has one fit.
func (c *cells) single() bool {
	return c != nil && c.average == nil && (c.switcher != nil || len(c.parts) == 1)
}

// merge joins one series of each part into the model's: for each period it adds up the parts in force.
func merge[T any](r *Result, c *cells, add func(a, b T) T, of func(*forecast.Roll, part) []T) []T {
	merged := of(r.roll(c.parts[0].group), c.parts[0])
	for i := 1; i < len(c.parts); i++ {
		for period, value := range of(r.roll(c.parts[i].group), c.parts[i]) {
			if from, to := c.places(r.Study, r.Periods[period]); i == from {
				merged[period] = value
			} else if i > from && i < to {
				merged[period] = add(merged[period], value)
			}
		}
	}
	return merged
}

// total is merge for figures.
func (c *cells) total(r *Result, of func(*forecast.Roll, part) []float64) []float64 {
	return merge(r, c, func(a, b float64) float64 { return a + b }, of)
}

// risks returns a column of the model's risk records at a level.
func (c *cells) risks(r *Result, level int, column func(*forecast.Roll, forecast.Track, int) []float64) []float64 {
	side, index := r.split(level)
	of := func(roll *forecast.Roll, p part) []float64 {
		return column(roll, p.track(side), slices.Index(roll.Request.Levels, r.Settings.Levels[index]))
	}
	if c.average != nil {
		return of(c.averaged(r), part{})
	}
	return c.total(r, of)
}

func (c *cells) forecasts(r *Result, level int) forecasts {
	f, tomorrow := forecasts{noES: "The fitted tail has ξ ≥ 1, so its mean is infinite and there is no ES."}, len(r.loss)
	if slices.Contains(r.plan.followed(), level) {
		f.valueAtRisk, f.es = c.risks(r, level, (*forecast.Roll).VaR), c.risks(r, level, (*forecast.Roll).ES)
	} else {
		f.valueAtRisk, f.es = list.NaNs(len(r.Periods)), list.NaNs(len(r.Periods))
		f.valueAtRisk[tomorrow], f.es[tomorrow] = c.next(r, level)
	}
	return f
}

// next returns tomorrow's figures at a level that has no risk records.
func (c *cells) next(r *Result, level int) (valueAtRisk, shortfall float64) {
	side, index := r.split(level)
	if c.average != nil {
		rolls := make([]*forecast.Roll, len(c.parts))
		for i, p := range c.parts {
			rolls[i] = r.roll(p.group)
		}
		return c.average.Next(c.whole.of(r.unit), rolls, side, forecast.Request{Levels: r.Settings.Levels[index:][:1], Horizon: c.horizon})
	}
	for _, p := range c.inForce(r.Study, r.schedule.Last) {
		v, s := r.roll(p.group).Next(p.group.book, p.track(side), r.Settings.Levels[index])
		valueAtRisk, shortfall = valueAtRisk+v, shortfall+s
	}
	return valueAtRisk, shortfall
}

func (c *cells) flags(r *Result, level int) []model.Flags {
	side, _ := r.split(level)
	either := func(a, b model.Flags) model.Flags { return a | b }
	return merge(r, c, either, func(roll *forecast.Roll, p part) []model.Flags { return roll.Flags(p.track(side)) })
}

// describe also adds the sampling errors of simulated forecasts.
func (c *cells) describe(r *Result, report *ModelReport) {
	if c.single() {
		report.Fit, report.GainFit = c.inForce(r.Study, r.schedule.Last)[0].fits(r)
		c.addSamplingErrors(r, report)
	}
}

// addSamplingErrors gives a blend the average of its members' errors, which is the most that it can be.
func (c *cells) addSamplingErrors(r *Result, report *ModelReport) {
	tomorrow, levels := r.schedule.Last, len(r.Settings.Levels)
	simulates := func(p part) bool { return p.group.Cells[p.cell].Definition().Simulates }
	if !c.horizon.Simulate && !slices.ContainsFunc(c.inForce(r.Study, tomorrow), simulates) {
		return
	}
	for first := 0; first < r.levelCount(); first += levels {
		outcomes := c.outcomes(r, first, len(r.loss))
		for _, level := range report.Levels[first:][:levels] {
			var ofVaR, ofES float64
			for _, outcome := range outcomes {
				valueAtRisk, es, _ := outcome.StdErrors(level.Level)
				ofVaR, ofES = ofVaR+valueAtRisk/float64(len(outcomes)), ofES+es/float64(len(outcomes))
			}
			level.Next.VaRStdError, level.Next.ESStdError = new(figure.Number(ofVaR)), new(figure.Number(ofES))
		}
	}
}

// fits describes those behind tomorrow's forecast: of the first side, and of the gain side if there are both.
func (p part) fits(r *Result) (first, gain *Fit) {
	on := func(side int) *Fit { return newFit(r.roll(p.group).Describe(p.track(side), r.schedule.Last)) }
	if r.Settings.Side == Both {
		return on(0), on(1)
	}
	return on(0), nil
}

// paths follows the cell in force on each day. A parameter is NaN while that cell has none of its name.
func (c *cells) paths(r *Result, level int) []forecast.Path {
	if !c.single() {
		return nil
	}
	side, _ := r.split(level)
	var paths []forecast.Path
	byName := map[string][]partPath{}
	for _, p := range c.parts {
		for _, own := range r.roll(p.group).Paths(p.track(side)) {
			if byName[own.Name] == nil {
				paths = append(paths, forecast.Path{Name: own.Name, Values: func() []float64 { return c.splice(r, byName[own.Name]) }})
			}
			byName[own.Name] = append(byName[own.Name], partPath{p, own})
		}
	}
	return paths
}

// A partPath is a parameter's path in one part.
type partPath struct {
	part part
	path forecast.Path
}

// splice takes each period's value from a part in force.
func (c *cells) splice(r *Result, sources []partPath) []float64 {
	values := list.NaNs(len(r.Periods))
	for _, source := range sources {
		estimates := source.path.Values()
		for period, day := range r.Periods {
			if slices.Contains(c.inForce(r.Study, day), source.part) {
				values[period] = estimates[period]
			}
		}
	}
	return values
}

func (c *cells) days(r *Result, level, period int) []*model.Day {
	side, _ := r.split(level)
	var days []*model.Day
	horizon := c.horizon
	if c.filtersFactors() { // the members only give a volatility
		horizon = forecast.Horizon{Days: 1}
	}
	for _, p := range c.inForce(r.Study, r.Periods[period]) {
		day := r.roll(p.group).Day(p.track(side), r.Periods[period], horizon)
		if c.switcher != nil {
			day.Why = c.switcher.Why(c.choice(r.Study, day.Index), r.Noun())
		}
		days = append(days, day)
	}
	return days
}
