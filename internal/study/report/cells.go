package report

import (
	"slices"

	"varlab/internal/base/figure"
	"varlab/internal/base/list"
	"varlab/internal/model"
	"varlab/internal/model/forecast"
	"varlab/internal/study/plan"
	"varlab/internal/study/settings"
)

// A cellReader reads the forecasts of a model that is made of cells of the grid.
type cellReader struct{ *plan.Cells }

// cellsOf returns the reader of a model's cells, which are nil if it has none.
func (r *Result) cellsOf(index int) cellReader { return cellReader{r.CellsOf(index)} }

// merge joins one series of each part into the model's: for each period it adds up the parts in force.
func merge[T any](r *Result, c cellReader, add func(a, b T) T, of func(*forecast.Roll, plan.Part) []T) []T {
	merged := of(r.roll(c.Parts[0].Group), c.Parts[0])
	for i := 1; i < len(c.Parts); i++ {
		for period, value := range of(r.roll(c.Parts[i].Group), c.Parts[i]) {
			if from, to := c.Places(r.Study, r.Periods[period]); i == from {
				merged[period] = value
			} else if i > from && i < to {
				merged[period] = add(merged[period], value)
			}
		}
	}
	return merged
}

// total is merge for figures.
func (c cellReader) total(r *Result, of func(*forecast.Roll, plan.Part) []float64) []float64 {
	return merge(r, c, func(a, b float64) float64 { return a + b }, of)
}

// risks returns a column of the model's risk records at a level.
func (c cellReader) risks(r *Result, level int, column func(*forecast.Roll, forecast.Track, int) []float64) []float64 {
	side, index := r.Settings.SideAndLevel(level)
	of := func(roll *forecast.Roll, p plan.Part) []float64 {
		return column(roll, p.Track(side), slices.Index(roll.Request.Levels, r.Settings.Levels[index]))
	}
	if !c.Blends() {
		return c.total(r, of)
	}
	// A blend's own records are read as those of a group with one cell.
	step, group := r.plan.AveragingStep(c.Cells), &c.Parts[0].Group.Group
	risks := r.Results.Records(step.Key)
	return of(&forecast.Roll{Group: group, Size: r.Size, Request: *step.Task.Request, Risks: risks}, plan.Part{})
}

func (c cellReader) forecasts(r *Result, level int) forecasts {
	f, tomorrow := forecasts{noES: "The fitted tail has ξ ≥ 1, so its mean is infinite and there is no ES."}, len(r.loss)
	if slices.Contains(r.plan.DailyLevels(), level) {
		f.valueAtRisk, f.es = c.risks(r, level, (*forecast.Roll).VaR), c.risks(r, level, (*forecast.Roll).ES)
	} else {
		f.valueAtRisk, f.es = list.NaNs(len(r.Periods)), list.NaNs(len(r.Periods))
		f.valueAtRisk[tomorrow], f.es[tomorrow] = c.next(r, level)
	}
	return f
}

// next returns tomorrow's figures at a level that has no risk records.
func (c cellReader) next(r *Result, level int) (valueAtRisk, shortfall float64) {
	side, index := r.Settings.SideAndLevel(level)
	if c.Blends() {
		rolls := list.Mapped(c.Parts, func(p plan.Part) *forecast.Roll { return r.roll(p.Group) })
		return c.Average.Next(c.Whole.Of(r.UnitBook), rolls, side, forecast.Request{Levels: r.Settings.Levels[index:][:1], Horizon: c.Horizon})
	}
	for _, p := range c.InForce(r.Study, r.Schedule.Last) {
		v, s := r.roll(p.Group).Next(p.Group.Book, p.Track(side), r.Settings.Levels[index])
		valueAtRisk, shortfall = valueAtRisk+v, shortfall+s
	}
	return valueAtRisk, shortfall
}

func (c cellReader) flags(r *Result, level int) []model.Flags {
	side, _ := r.Settings.SideAndLevel(level)
	either := func(a, b model.Flags) model.Flags {
		// A driver that does not move is of no account, as long as another does.
		switch {
		case c.FiltersFactors() && a&model.Flat > b&model.Flat:
			return b
		case c.FiltersFactors() && b&model.Flat > a&model.Flat:
			return a
		}
		return a | b
	}
	return merge(r, c, either, func(roll *forecast.Roll, p plan.Part) []model.Flags { return roll.Flags(p.Track(side)) })
}

// describe also adds the sampling errors of simulated forecasts.
func (c cellReader) describe(r *Result, report *ModelReport) {
	if !c.HasDistribution() {
		return
	}
	last := r.Schedule.Last
	for i, end := c.Places(r.Study, last); i < end; i++ {
		fit, gainFit := r.fitsOf(c.Parts[i])
		if !c.Blends() {
			report.Fit, report.GainFit = fit, gainFit
			continue
		}
		m := c.Members[i]
		report.Members = append(report.Members, MemberReport{m.Name, m.Label, last - m.Schedule.Start(last), fit, gainFit})
	}
	c.addSamplingErrors(r, report)
}

// addSamplingErrors gives a blend the average of its members' errors, which is the most that it can be.
func (c cellReader) addSamplingErrors(r *Result, report *ModelReport) {
	tomorrow, levels := r.Schedule.Last, len(r.Settings.Levels)
	simulates := func(p plan.Part) bool { return p.Group.Cells[p.Cell].Definition().Simulates }
	if !c.Horizon.Simulate && !slices.ContainsFunc(c.InForce(r.Study, tomorrow), simulates) {
		return
	}
	for first := 0; first < r.Settings.LevelCount(); first += levels {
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

// fitsOf describes the fits of a part that are behind tomorrow's forecast: of the first side, and of the gain side if there are both.
func (r *Result) fitsOf(p plan.Part) (first, gain *Fit) {
	on := func(side int) *Fit { return r.newFit(r.roll(p.Group), p.Track(side)) }
	if r.Settings.Side == settings.Both {
		return on(0), on(1)
	}
	return on(0), nil
}

// paths follows the cell in force on each day. A parameter is NaN while that cell has none of its name.
// A blend's are named after their members.
func (c cellReader) paths(r *Result, level int) (paths []forecast.Path) {
	if !c.HasDistribution() {
		return nil
	}
	side, _ := r.Settings.SideAndLevel(level)
	byName := map[string]map[plan.Part]forecast.Path{}
	for i, p := range c.Parts {
		for _, own := range r.roll(p.Group).Paths(p.Track(side)) {
			name := own.Name
			if c.Blends() {
				name = c.Members[i].Label + "." + name
			}
			if byName[name] == nil {
				byName[name] = map[plan.Part]forecast.Path{}
				paths = append(paths, forecast.Path{Name: name, Values: func() []float64 { return c.splice(r, byName[name]) }})
			}
			byName[name][p] = own
		}
	}
	return paths
}

// splice takes each period's value from the path of the part that is in force.
func (c cellReader) splice(r *Result, paths map[plan.Part]forecast.Path) []float64 {
	values := list.NaNs(len(r.Periods))
	for part, path := range paths {
		for period, estimate := range path.Values() {
			if slices.Contains(c.InForce(r.Study, r.Periods[period]), part) {
				values[period] = estimate
			}
		}
	}
	return values
}

func (c cellReader) days(r *Result, level, period int) (days []*model.Day) {
	side, _ := r.Settings.SideAndLevel(level)
	horizon := c.Horizon
	if c.FiltersFactors() { // the members only give a volatility
		horizon = forecast.Horizon{Days: 1}
	}
	from, to := c.Places(r.Study, r.Periods[period])
	for i, p := range c.Parts[from:to] {
		day := r.roll(p.Group).Day(p.Track(side), r.Periods[period], horizon)
		if c.Switcher != nil {
			day.Why = c.Switcher.Why(c.Choice(r.Study, day.Index), r.Noun())
		} else if c.Blends() {
			if day.Member = c.Members[from+i].Label; from > 0 {
				day.Why = c.WhyReserve(r.Study)
			}
		}
		days = append(days, day)
	}
	return days
}
