package study

import (
	"slices"

	"varlab/internal/book/portfolio"
	"varlab/internal/model/forecast"
)

// Later rows never change an earlier forecast, so of runs that differ only in
// their end date the longest is fitted, and the others cut their records from its.

// longestRuns returns, for each plan that is the start of a longer one, the longest such.
func longestRuns(plans []*Plan) map[*Plan]*Plan {
	alike := map[string][]*Plan{}
	for _, p := range plans {
		if p != nil {
			settings := p.Settings
			settings.To = ""
			alike[Hash(settings)] = append(alike[Hash(settings)], p)
		}
	}
	longest := map[*Plan]*Plan{}
	for _, runs := range alike {
		whole := slices.MaxFunc(runs, func(a, b *Plan) int { return a.Book.Days() - b.Book.Days() })
		for _, p := range runs {
			if begins(p.unit, whole.unit) {
				longest[p] = whole
			}
		}
	}
	return longest
}

// begins reports whether a book has the windows of a longer one's first days. That can
// fail where the reader judges a shorter file otherwise, or a contract is set by the last day.
func begins(short, long *portfolio.Book) bool {
	days := short.Days()
	samePrefix := func(a, b []float64) bool { return slices.Equal(a, b[:days]) }
	return days < long.Days() && !long.Nonlinear() && slices.Equal(short.Mix(days), long.Mix(days)) &&
		samePrefix(short.Series(), long.Series()) && slices.EqualFunc(short.Returns, long.Returns, samePrefix)
}

// stepsWithin returns the steps of all models, quickest first, cutting what they can from a longer run if there is one.
func (p *Plan) stepsWithin(longer *Plan) (steps []Step) {
	if p == nil {
		return nil
	}
	for _, model := range p.RunningOrder() {
		for i, step := range p.Steps(model) {
			if longer != nil {
				if whole := longer.Steps(model); i < len(whole) && step.isStartOf(whole[i]) {
					steps, step = append(steps, whole[i]), step.cutFrom(whole[i])
				}
			}
			steps = append(steps, step)
		}
	}
	return steps
}

// A Cut says which of a longer run's records to keep: those on the days of Schedule, of which there is one every so many.
type Cut struct {
	From     string // the key of the longer run's step
	Schedule forecast.Schedule
	Every    int
}

// cut returns how the records of a stage that estimates lie on the days, and all else that they depend on.
func (t Task) cut() (cut Cut, rest string) {
	switch t.Stage {
	case FitStage, PredictStage:
		group := *t.Group
		if cut = (Cut{Schedule: group.Schedule, Every: 1}); t.Stage == FitStage {
			cut.Every = group.Schedule.Refit
		}
		group.Schedule.Last = 0
		return cut, Hash(t.Stage, t.Position, group)
	case QuantileStage:
		quantile := *t.Quantile
		quantile.Schedule.Last = 0
		return Cut{Schedule: t.Quantile.Schedule, Every: 1}, Hash(t.Position, quantile)
	}
	return Cut{}, ""
}

func (s Step) isStartOf(whole Step) bool {
	_, own := s.Task.cut()
	_, other := whole.Task.cut()
	return own != "" && own == other
}

// cutFrom returns a step with the same key and result, which takes that from a longer run's.
func (s Step) cutFrom(whole Step) Step {
	cut, _ := s.Task.cut()
	cut.From = whole.Key
	s.Task, s.Inputs, s.Cost = Task{Stage: CutStage, Cut: &cut}, []string{whole.Key}, 1
	return s
}
