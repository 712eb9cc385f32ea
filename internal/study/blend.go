package study

import (
	"fmt"
	"slices"

	"varlab/internal/base/notice"
	"varlab/internal/model"
	"varlab/internal/model/forecast"
	"varlab/internal/stats/volatility"
)

// A blend is cells that are averaged. Its members are fitted as any cells are, and one step reads the figures off them all.
type blend struct {
	*cells
	// members are the models of the parts, each with a label.
	members []recipe
	own     bool   // the user has not named them
	reserve string // the label of the model that its own members fall back on
}

// OnDriver joins a member's label to the name of the driver that it is fitted to.
const OnDriver = ", on "

// ownMember returns one of a blend's own members as a model of the settings.
func ownMember(member model.Member) Model {
	return Model{member.Name(), member.Options}.With(model.Label.Key, member.Label)
}

// newBlend also returns the schedule of the member that sees furthest back.
func (s *Study) newBlend(r recipe, method model.Blend) (*blend, forecast.Schedule, error) {
	b := &blend{cells: &cells{horizon: s.horizon(), average: &forecast.Blend{}, whole: s.position.valued(r.Options)}, own: !r.Options.Has(model.Of)}
	b.horizon.Reverts = s.Settings.ScalingOf(r.Model) == Auto
	if b.own {
		s.addOwnMembers(b, r, method)
	} else if err := s.addMembers(b, r); err != nil {
		return nil, r.schedule, err
	}
	for _, p := range b.parts {
		b.average.Members = append(b.average.Members, forecast.Member{Group: &p.group.Group, Cell: p.cell})
	}
	last := s.schedule.Last
	longest := slices.MinFunc(b.members, func(x, y recipe) int { return x.schedule.Start(last) - y.schedule.Start(last) })
	return b, longest.schedule, nil
}

// inherit resolves a member, with the options that the blend sets for all of them.
func (s *Study) inherit(member Model, from recipe) Model {
	if paths := from.Options[model.Paths.Key]; !member.Options.Has(model.Paths) && paths != nil {
		member = member.With(model.Paths.Key, paths)
	}
	return member.resolved(s.horizon().Simulate).With(model.Valuation.Key, from.Options[model.Valuation.Key])
}

// addMembers adds the user's members, each as it would run alone.
func (s *Study) addMembers(b *blend, r recipe) (err error) {
	members := r.Members()
	for i, label := range labels(members) {
		member := recipe{Model: s.inherit(members[i], r), label: r.label + ": " + label}
		if member.schedule, err = s.scheduleOf(member); err != nil {
			return err
		}
		c, err := s.newCells(member)
		if err != nil {
			return err
		}
		member.label = label
		b.members, b.parts = append(b.members, member), append(b.parts, c.parts...)
	}
	return nil
}

func (s *Study) addOwnMembers(b *blend, r recipe, method model.Blend) {
	whole := s.schedule
	// A cold start costs as much as many refits, so rare refits have long runs.
	const refitsInRun = 25
	whole.Refit, whole.RunDays = max(whole.Refit, method.Refit), refitsInRun*method.Refit
	whole.Since = s.Book.FirstMove()
	if rows := r.Options.Count(model.History); rows > 0 {
		whole.Window, whole.Expanding = rows, false
	}
	// Each member is fitted to the book's own gains, or else to each of its drivers.
	series, names := []position{b.whole}, []string{""}
	if s.Book.Matures() {
		series, names, b.average.Drivers = nil, nil, len(s.Book.Drivers())
		for i, driver := range s.Book.Drivers() {
			held := s.position
			held.Driver = i + 1
			series, names = append(series, held), append(names, OnDriver+driver.Name)
		}
	}
	add := func(own model.Member) {
		member := recipe{Model: s.inherit(ownMember(own), r), label: own.Label, schedule: whole}
		if own.Window > 0 && (whole.Expanding || own.Window < whole.Window) {
			member.schedule.Window, member.schedule.Expanding = own.Window, false
		}
		vol, cell := forecast.Compose(own.Cell, member.Options)
		if vol.Mean, vol.Floored = own.Mean, true; own.Likelihood != nil {
			vol.Likelihood = own.Likelihood.Name
		}
		if b.filtersFactors() {
			vol.Mean = volatility.Mean{Zero: true}
		}
		for i, held := range series {
			member.label = own.Label + names[i]
			b.members, b.parts = append(b.members, member), append(b.parts, s.join(forecast.Group{Volatility: vol, Schedule: member.schedule, Held: true}, held, cell))
		}
	}
	shortest := 0
	for _, member := range method.Members {
		add(member)
		shortest = max(shortest, ownMember(member).MinWindow())
	}
	if whole.FitRows(whole.First) < shortest {
		b.average.Shortest, b.reserve = shortest, method.Reserve.Label
		add(method.Reserve)
		s.noteOn(r, notice.Notef("short-window", "%s", b.whyReserve(s)))
	}
}

// whyReserve is a sentence to follow the label.
func (b *blend) whyReserve(s *Study) string {
	return fmt.Sprintf("GARCH needs %s, so wherever it has fewer the forecast falls back on %s.", s.counted(b.average.Shortest), b.reserve)
}

func (b *blend) usesReserve(day int) bool {
	from, _ := b.average.InForce(day)
	return from > 0
}

func (b *blend) steps(p *Plan) (steps []Step) {
	for _, member := range b.parts {
		steps = append(steps, p.stepsOf(member.group).estimates()...)
	}
	return append(steps, p.averagingStep(b.cells))
}

func (p *Plan) averagingStep(c *cells) Step {
	if step, known := p.averaging[c]; known {
		return step
	}
	first := c.parts[0].group
	request := p.requestOf(first)
	request.Horizon = c.horizon
	task := Task{Stage: BlendStage, Position: &c.whole, Blend: c.average, Request: &request}
	for _, member := range c.parts {
		steps := p.stepsOf(member.group)
		task.Members = append(task.Members, Estimates{steps.fit.Key, steps.prediction.Key})
	}
	cost, size := c.average.Cost(c.whole.of(p.unit), request)
	p.averaging[c] = p.blocked(task, first.Schedule, cost, size)
	return p.averaging[c]
}

// averaged returns a roll whose only cell is the blend, and which has nothing but its risk records.
func (c *cells) averaged(r *Result) *forecast.Roll {
	step := r.plan.averagingStep(c)
	return &forecast.Roll{Group: &c.parts[0].group.Group, Size: r.size, Request: *step.Task.Request, Risks: recordsOf(r.results, step.Key)}
}

// outcome returns a blend's distribution for a period.
func (c *cells) outcome(r *Result, level, period int) model.Average {
	side, _ := r.split(level)
	return model.Average{Members: c.outcomes(r, level, period), Most: r.Book.MostLost(r.Periods[period], r.Settings.Horizon, sign(r.Settings.Sides()[side]))}
}

// outcomes returns the distributions whose figures make up the model's for a period.
func (c *cells) outcomes(r *Result, level, period int) (outcomes []model.Outcome) {
	if c.filtersFactors() {
		side, _ := r.split(level)
		return []model.Outcome{c.filtered(r, period).Outcome(sign(r.Settings.Sides()[side]))}
	}
	for _, day := range c.days(r, level, period) {
		outcomes = append(outcomes, day.Outcome)
	}
	return outcomes
}

// Filtered takes apart the forecast of a blend that reprices the book, and is nil for any other model.
func (r *Result) Filtered(index, period int) *forecast.Filtered {
	if c := r.cells(index); c.filtersFactors() {
		return c.filtered(r, period)
	}
	return nil
}

func (c *cells) filtered(r *Result, period int) *forecast.Filtered {
	fits := make([]forecast.Records, len(c.parts))
	from, to := c.places(r.Study, r.Periods[period])
	for i := from; i < to; i++ {
		fits[i] = r.roll(c.parts[i].group).Fits
	}
	f := c.average.NewFiltered(c.whole.of(r.Book), fits, c.horizon)
	f.Forecast(r.Periods[period])
	return f
}

// flags takes no notice of a driver that does not move, as long as another does.
func (b *blend) flags(r *Result, level int) []model.Flags {
	if !b.filtersFactors() {
		return b.cells.flags(r, level)
	}
	side, _ := r.split(level)
	ofThoseThatMove := func(x, y model.Flags) model.Flags {
		switch {
		case x&model.Flat > y&model.Flat:
			return y
		case y&model.Flat > x&model.Flat:
			return x
		}
		return x | y
	}
	return merge(r, b.cells, ofThoseThatMove, func(roll *forecast.Roll, p part) []model.Flags { return roll.Flags(p.track(side)) })
}

// describe gives the fit of each member in force.
func (b *blend) describe(r *Result, report *ModelReport) {
	from, to := b.places(r.Study, r.schedule.Last)
	for i, member := range b.members[from:to] {
		fit, gainFit := b.parts[from+i].fits(r)
		rows := r.schedule.Last - member.schedule.Start(r.schedule.Last)
		report.Members = append(report.Members, MemberReport{member.Name, member.label, rows, fit, gainFit})
	}
	b.addSamplingErrors(r, report)
}

// paths names each parameter after its member.
func (b *blend) paths(r *Result, level int) (paths []forecast.Path) {
	side, _ := r.split(level)
	for i, p := range b.parts {
		for _, path := range r.roll(p.group).Paths(p.track(side)) {
			paths = append(paths, forecast.Path{Name: b.members[i].label + "." + path.Name, Values: func() []float64 { return b.splice(r, []partPath{{p, path}}) }})
		}
	}
	return paths
}

func (b *blend) days(r *Result, level, period int) []*model.Day {
	days := b.cells.days(r, level, period)
	from, _ := b.places(r.Study, r.Periods[period])
	for i, day := range days {
		if day.Member = b.members[from+i].label; from > 0 {
			day.Why = b.whyReserve(r.Study)
		}
	}
	return days
}

// Makeup says in a sentence what a blend's next forecast is made of; "" for any other model.
func (s *Study) Makeup(index int) string {
	b, ok := s.models[index].forecaster.(*blend)
	if !ok {
		return ""
	}
	label, last := s.models[index].label, s.schedule.Last
	var names, spans []string
	from, to := b.places(s, last)
	for _, member := range b.members[from:to] {
		names, spans = append(names, member.label), append(spans, notice.Grouped(last-member.schedule.Start(last)))
	}
	switch {
	case !b.own:
		return fmt.Sprintf("%s is the average of %s.", label, notice.And(names))
	case b.usesReserve(last):
		return fmt.Sprintf("%s has too few %ss for GARCH, and falls back on %s: a fat-tailed forecast from recent volatility.", label, s.Noun(), b.reserve)
	case b.filtersFactors():
		return fmt.Sprintf("%s reprices the positions under the moves of the last %s %ss, each scaled to the present volatility by the average of %d forecasts.",
			label, spans[0], s.Noun(), len(names)/b.average.Drivers)
	}
	source := "returns"
	if s.Book.HasRanges() {
		source = "highs and lows"
	}
	return fmt.Sprintf("%s is the average of %d fat-tailed forecasts that follow the volatility in the %s of the last %s %ss.",
		label, len(names), source, notice.And(slices.Compact(spans)), s.Noun())
}
