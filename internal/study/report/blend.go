package report

import (
	"varlab/internal/base/list"
	"varlab/internal/model"
	"varlab/internal/model/forecast"
	"varlab/internal/study/plan"
	"varlab/internal/study/settings"
)

// A blendReader reads the forecasts of a blend.
type blendReader struct {
	cellReader
	blend *plan.Blend
}

// averaged returns a roll whose only cell is the blend, and which has nothing but its risk records.
func (c cellReader) averaged(r *Result) *forecast.Roll {
	step := r.plan.AveragingStep(c.Cells)
	return &forecast.Roll{Group: &c.Parts[0].Group.Group, Size: r.Size, Request: *step.Task.Request, Risks: r.Results.Records(step.Key)}
}

// outcome returns a blend's distribution for a period.
func (c cellReader) outcome(r *Result, level, period int) model.Average {
	side, _ := r.Settings.SideAndLevel(level)
	return model.Average{Members: c.outcomes(r, level, period), Most: r.Book.MostLost(r.Periods[period], r.Settings.Horizon, settings.Sign(r.Settings.Sides()[side]))}
}

// outcomes returns the distributions whose figures make up the model's for a period.
func (c cellReader) outcomes(r *Result, level, period int) []model.Outcome {
	if c.FiltersFactors() {
		side, _ := r.Settings.SideAndLevel(level)
		return []model.Outcome{c.filtered(r, period).Outcome(settings.Sign(r.Settings.Sides()[side]))}
	}
	return list.Mapped(c.days(r, level, period), func(day *model.Day) model.Outcome { return day.Outcome })
}

// Filtered takes apart the forecast of a blend that reprices the book, and is nil for any other model.
func (r *Result) Filtered(index, period int) *forecast.Filtered {
	if c := r.cellsOf(index); c.FiltersFactors() {
		return c.filtered(r, period)
	}
	return nil
}

func (c cellReader) filtered(r *Result, period int) *forecast.Filtered {
	fits := make([]forecast.Records, len(c.Parts))
	from, to := c.Places(r.Study, r.Periods[period])
	for i := from; i < to; i++ {
		fits[i] = r.roll(c.Parts[i].Group).Fits
	}
	f := c.Average.NewFiltered(c.Whole.Of(r.Book), fits, c.Horizon)
	f.Forecast(r.Periods[period])
	return f
}

// flags takes no notice of a driver that does not move, as long as another does.
func (b blendReader) flags(r *Result, level int) []model.Flags {
	if !b.FiltersFactors() {
		return b.cellReader.flags(r, level)
	}
	side, _ := r.Settings.SideAndLevel(level)
	ofThoseThatMove := func(x, y model.Flags) model.Flags {
		switch {
		case x&model.Flat > y&model.Flat:
			return y
		case y&model.Flat > x&model.Flat:
			return x
		}
		return x | y
	}
	return merge(r, b.cellReader, ofThoseThatMove, func(roll *forecast.Roll, p plan.Part) []model.Flags { return roll.Flags(p.Track(side)) })
}

// describe gives the fit of each member in force.
func (b blendReader) describe(r *Result, report *ModelReport) {
	from, to := b.Places(r.Study, r.Schedule.Last)
	for i, member := range b.blend.Members[from:to] {
		fit, gainFit := r.fitsOf(b.Parts[from+i])
		rows := r.Schedule.Last - member.Schedule.Start(r.Schedule.Last)
		report.Members = append(report.Members, MemberReport{member.Name, member.Label, rows, fit, gainFit})
	}
	b.addSamplingErrors(r, report)
}

// paths names each parameter after its member.
func (b blendReader) paths(r *Result, level int) (paths []forecast.Path) {
	side, _ := r.Settings.SideAndLevel(level)
	for i, p := range b.Parts {
		for _, path := range r.roll(p.Group).Paths(p.Track(side)) {
			paths = append(paths, forecast.Path{Name: b.blend.Members[i].Label + "." + path.Name, Values: func() []float64 { return b.splice(r, []partPath{{p, path}}) }})
		}
	}
	return paths
}

func (b blendReader) days(r *Result, level, period int) []*model.Day {
	days := b.cellReader.days(r, level, period)
	from, _ := b.Places(r.Study, r.Periods[period])
	for i, day := range days {
		if day.Member = b.blend.Members[from+i].Label; from > 0 {
			day.Why = b.blend.WhyReserve(r.Study)
		}
	}
	return days
}
