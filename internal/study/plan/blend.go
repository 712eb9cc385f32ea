package plan

import (
	"fmt"
	"slices"

	"varlab/internal/base/notice"
	"varlab/internal/model"
	"varlab/internal/model/forecast"
	"varlab/internal/stats/volatility"
	"varlab/internal/study/settings"
)

// OnDriver joins a member's label to the name of the driver that it is fitted to.
const OnDriver = ", on "

// newBlend also returns the schedule of the member that sees furthest back.
func (s *Study) newBlend(r Recipe, method model.Blend) (*Cells, forecast.Schedule, error) {
	b := &Cells{Horizon: s.Horizon(), Average: &forecast.Blend{}, Whole: s.Position.Valued(r.Options)}
	b.Own, b.Horizon.Reverts = !r.Options.Has(model.Of), s.Settings.ScalingOf(r.Model) == settings.Auto
	if b.Own {
		s.addOwnMembers(b, r, method)
	} else if err := s.addMembers(b, r); err != nil {
		return nil, r.Schedule, err
	}
	for _, p := range b.Parts {
		b.Average.Members = append(b.Average.Members, forecast.Member{Group: &p.Group.Group, Cell: p.Cell})
	}
	last := s.Schedule.Last
	longest := slices.MinFunc(b.Members, func(x, y Recipe) int { return x.Schedule.Start(last) - y.Schedule.Start(last) })
	return b, longest.Schedule, nil
}

// inherit resolves a member, with the options that the blend sets for all of them.
func (s *Study) inherit(member settings.Model, from Recipe) settings.Model {
	if paths := from.Options[model.Paths.Key]; !member.Options.Has(model.Paths) && paths != nil {
		member = member.With(model.Paths.Key, paths)
	}
	return member.Resolved(s.Horizon().Simulate).With(model.Valuation.Key, from.Options[model.Valuation.Key])
}

// addMembers adds the user's members, each as it would run alone.
func (s *Study) addMembers(b *Cells, r Recipe) (err error) {
	members := r.Members()
	for i, label := range settings.Labels(members) {
		member := Recipe{Model: s.inherit(members[i], r), Label: r.Label + ": " + label}
		if member.Schedule, err = s.scheduleOf(member); err != nil {
			return err
		}
		c, err := s.newCells(member)
		if err != nil {
			return err
		}
		member.Label = label
		b.Members, b.Parts = append(b.Members, member), append(b.Parts, c.Parts...)
	}
	return nil
}

func (s *Study) addOwnMembers(b *Cells, r Recipe, method model.Blend) {
	whole := s.Schedule
	// The first fit of a run costs as much as many refits. The members refit rarely, so their runs are long.
	const refitsInRun = 25
	whole.Refit, whole.RunDays = max(whole.Refit, method.Refit), refitsInRun*method.Refit
	whole.Since = s.Book.FirstMove()
	if rows := r.Options.Count(model.History); rows > 0 {
		whole.Window, whole.Expanding = rows, false
	}
	// Each member is fitted to the book's own gains, or else to each of its drivers.
	series, names := []Position{b.Whole}, []string{""}
	if s.Book.Matures() {
		series, names, b.Average.Drivers = nil, nil, len(s.Book.Drivers())
		for i, driver := range s.Book.Drivers() {
			held := s.Position
			held.Driver = i + 1
			series, names = append(series, held), append(names, OnDriver+driver.Name)
		}
	}
	add := func(own model.Member) {
		member := Recipe{Model: s.inherit(settings.OwnMember(own), r), Label: own.Label, Schedule: whole}
		if own.Window > 0 && (whole.Expanding || own.Window < whole.Window) {
			member.Schedule.Window, member.Schedule.Expanding = own.Window, false
		}
		vol, cell := forecast.Compose(own.Cell, member.Options)
		if vol.Mean, vol.Floored = own.Mean, true; own.Likelihood != nil {
			vol.Likelihood = own.Likelihood.Name
		}
		if b.FiltersFactors() {
			vol.Mean = volatility.Mean{Zero: true}
		}
		for i, held := range series {
			member.Label = own.Label + names[i]
			b.Members, b.Parts = append(b.Members, member), append(b.Parts, s.join(forecast.Group{Volatility: vol, Schedule: member.Schedule, ResidualsAtRefit: true}, held, cell))
		}
	}
	shortest := 0
	for _, member := range method.Members {
		add(member)
		shortest = max(shortest, settings.OwnMember(member).MinWindow())
	}
	if whole.FitRows(whole.First) < shortest {
		b.Average.Shortest, b.reserve = shortest, method.Reserve.Label
		add(method.Reserve)
		s.noteOn(r, notice.Notef("short-window", "%s", b.WhyReserve(s)))
	}
}

// WhyReserve says why the blend falls back on its reserve, in a sentence that follows its label.
func (c *Cells) WhyReserve(s *Study) string {
	return fmt.Sprintf("GARCH needs %s, so wherever it has fewer the forecast falls back on %s.",
		s.counted(c.Average.Shortest), c.reserve)
}

// AveragingStep returns the step that reads a blend's figures off its members' records.
func (p *Plan) AveragingStep(c *Cells) Step {
	if step, known := p.averaging[c]; known {
		return step
	}
	first := c.Parts[0].Group
	request := p.RequestOf(first)
	request.Horizon = c.Horizon
	task := Task{Stage: BlendStage, Position: &c.Whole, Blend: c.Average, Request: &request}
	for _, member := range c.Parts {
		steps := p.StepsOf(member.Group)
		task.Members = append(task.Members, Estimates{steps.Fit.Key, steps.Prediction.Key})
	}
	cost, size := c.Average.Cost(c.Whole.Of(p.UnitBook), request)
	p.averaging[c] = p.blocked(task, first.Schedule, cost, size)
	return p.averaging[c]
}

// Makeup says in a sentence what a blend's next forecast is made of; "" for any other model.
func (s *Study) Makeup(index int) string {
	b := s.CellsOf(index)
	if !b.Blends() {
		return ""
	}
	label, last := s.Models[index].Label, s.Schedule.Last
	var names, spans []string
	from, to := b.Places(s, last)
	for _, member := range b.Members[from:to] {
		names, spans = append(names, member.Label), append(spans, notice.Grouped(last-member.Schedule.Start(last)))
	}
	switch {
	case !b.Own:
		return fmt.Sprintf("%s is the average of %s.", label, notice.And(names))
	case from > 0:
		return fmt.Sprintf("%s has too few %ss for GARCH, and falls back on %s: a fat-tailed forecast from recent volatility.", label, s.Noun(), b.reserve)
	case b.FiltersFactors():
		return fmt.Sprintf("%s reprices the positions under the moves of the last %s %ss, each scaled to the present volatility by the average of %d forecasts.",
			label, spans[0], s.Noun(), len(names)/b.Average.Drivers)
	}
	source := "returns"
	if s.Book.HasRanges() {
		source = "highs and lows"
	}
	return fmt.Sprintf("%s is the average of %d fat-tailed forecasts that follow the volatility in the %s of the last %s %ss.",
		label, len(names), source, notice.And(slices.Compact(spans)), s.Noun())
}
