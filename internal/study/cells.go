package study

import (
	"math"
	"slices"

	"varlab/internal/figure"
	"varlab/internal/forecast"
	"varlab/internal/model"
)

// cells forecasts with cells of the grid. Most models have one part. An
// undiversified model has one for each asset, to be added up, and a switching
// model one for each regime.
type cells struct {
	parts    []part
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

// inForce returns the parts whose forecasts add up to the model's on a day of the book.
func (c *cells) inForce(s *Study, day int) []part {
	if c.switcher == nil {
		return c.parts
	}
	return c.parts[c.choice(s, day):][:1]
}

func (c *cells) choice(s *Study, day int) int {
	if c.chosen == nil {
		c.chosen = c.switcher.Choose(s.Book.Series())
	}
	return c.chosen[day]
}

// hasDistribution reports whether the model forecasts a whole distribution, as a sum of stand-alone VaRs does not.
func (c *cells) hasDistribution() bool { return c != nil && (c.switcher != nil || len(c.parts) == 1) }

// merge joins one series of each part into the model's: for each period it adds up the parts in force.
func merge[T any](r *Result, c *cells, add func(a, b T) T, of func(*forecast.Roll, part) []T) []T {
	merged := of(r.roll(c.parts[0].group), c.parts[0])
	for _, other := range c.parts[1:] {
		for period, value := range of(r.roll(other.group), other) {
			if c.switcher == nil {
				merged[period] = add(merged[period], value)
			} else if c.inForce(r.Study, r.Periods[period])[0] == other {
				merged[period] = value
			}
		}
	}
	return merged
}

// total is merge for figures.
func (c *cells) total(r *Result, of func(*forecast.Roll, part) []float64) []float64 {
	return merge(r, c, func(a, b float64) float64 { return a + b }, of)
}

func (c *cells) forecasts(r *Result, level int) forecasts {
	side, index := r.split(level)
	asked := r.Settings.Levels[index]
	f := forecasts{noES: "The fitted tail has ξ ≥ 1, so its mean is infinite and there is no ES."}
	if slices.Contains(r.plan.followed(), level) {
		at := func(roll *forecast.Roll) int { return slices.Index(roll.Request.Levels, asked) }
		f.valueAtRisk = c.total(r, func(roll *forecast.Roll, p part) []float64 { return roll.VaR(p.track(side), at(roll)) })
		f.es = c.total(r, func(roll *forecast.Roll, p part) []float64 { return roll.ES(p.track(side), at(roll)) })
		return f
	}
	f.valueAtRisk, f.es = undefined(len(r.Periods)), undefined(len(r.Periods))
	f.valueAtRisk[len(r.loss)], f.es[len(r.loss)] = 0, 0
	for _, p := range c.inForce(r.Study, r.schedule.Last) {
		valueAtRisk, es := r.roll(p.group).Next(p.group.book, p.track(side), asked)
		f.valueAtRisk[len(r.loss)] += valueAtRisk
		f.es[len(r.loss)] += es
	}
	return f
}

func (c *cells) flags(r *Result, level int) []model.Flags {
	side, _ := r.split(level)
	either := func(a, b model.Flags) model.Flags { return a | b }
	return merge(r, c, either, func(roll *forecast.Roll, p part) []model.Flags { return roll.Flags(p.track(side)) })
}

// describe also adds the sampling errors of simulated forecasts.
func (c *cells) describe(r *Result, report *ModelReport) {
	if !c.hasDistribution() {
		return
	}
	tomorrow := r.schedule.Last
	p := c.inForce(r.Study, tomorrow)[0]
	roll, levels := r.roll(p.group), len(r.Settings.Levels)
	report.Fit = newFit(roll.Describe(p.track(0), tomorrow))
	if r.Settings.Side == Both {
		report.GainFit = newFit(roll.Describe(p.track(1), tomorrow))
	}
	if !p.group.Cells[p.cell].Definition().Simulates && !r.horizon().Simulate {
		return
	}
	for side := range r.Settings.Sides() {
		outcome := roll.Day(p.track(side), tomorrow).Outcome
		for _, level := range report.Levels[side*levels:][:levels] {
			if valueAtRisk, es, simulated := outcome.StdErrors(level.Level); simulated {
				level.Next.VaRStdError, level.Next.ESStdError = new(figure.Number(valueAtRisk)), new(figure.Number(es))
			}
		}
	}
}

// paths follows the cell in force on each day. A parameter is NaN while that cell has none of its name.
func (c *cells) paths(r *Result, level int) []forecast.Path {
	if !c.hasDistribution() {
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

// splice takes each period's value from the part in force.
func (c *cells) splice(r *Result, sources []partPath) []float64 {
	values := undefined(len(r.Periods))
	for _, source := range sources {
		estimates := source.path.Values()
		for period, day := range r.Periods {
			if c.inForce(r.Study, day)[0] == source.part {
				values[period] = estimates[period]
			}
		}
	}
	return values
}

func (c *cells) days(r *Result, level, period int) []*model.Day {
	side, _ := r.split(level)
	var days []*model.Day
	for _, p := range c.inForce(r.Study, r.Periods[period]) {
		day := r.roll(p.group).Day(p.track(side), r.Periods[period])
		if c.switcher != nil {
			day.Why = c.switcher.Why(c.choice(r.Study, day.Index), r.Noun())
		}
		days = append(days, day)
	}
	return days
}

func undefined(n int) []float64 { return slices.Repeat([]float64{math.NaN()}, n) }
