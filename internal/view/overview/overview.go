// Package overview is the first screen, and the verdicts in the section Models.
package overview

import (
	"slices"

	"varlab/internal/base/notice"
	"varlab/internal/render/export"
	"varlab/internal/render/section"
	"varlab/internal/study/plan"
	"varlab/internal/study/report"
	"varlab/internal/view/present"
)

// Views are by the name that a question gives.
var Views = map[string]present.View{
	"overview":     {Needs: overviewNeeds, Build: overview, Progressive: true, Topics: []present.Topic{present.Verdicts}},
	inFull:         {Needs: overviewNeeds, Build: overview},
	"distribution": present.Progressive(present.Simple(plan.Recommendation, distribution)),
	"summary":      present.WithAskedIntervals(present.Simple(plan.Recommendation, summary)),
	"chosen":       present.Progressive(present.OfOneLevel(plan.Recommendation, chosen)),
	"grid":         {Needs: gridNeeds, Build: grid, Progressive: true},
}

// A focus is one model's forecast at one level.
type focus struct {
	*report.Result
	model *report.ModelReport
	level *report.LevelReport
	index int // of the level
	unit  section.Unit
	// The intervals are on their way, or wait for the user to ask.
	intervalsAwaited, intervalsOffered bool
}

func chooseFocus(s *section.Section, q section.Question, r *report.Result) focus {
	s.Pending = r.Pending
	r.AddChances()
	return focusOn(r, present.FollowModel(s, q, r), present.ChooseLevel(s, q, r.Settings))
}

func focusOn(r *report.Result, model *report.ModelReport, index int) focus {
	return focus{Result: r, model: model, level: model.Levels[index], index: index, unit: r.Unit()}
}

func (f focus) tested() bool { return len(f.Periods) > 1 }

// notes splits the Report's notes into those on the data or on this model, and those on other models.
func (f focus) notes() (own, others []notice.Note) {
	for _, note := range f.Report.Data.Notes {
		if note.Model == nil || *note.Model == f.model.Index {
			own = append(own, note)
		} else {
			others = append(others, note)
		}
	}
	return own, others
}

// overview is the first screen. It answers three questions, and then compares the models.
func overview(results []*report.Result, q section.Question) (any, error) {
	r, s := results[0], section.New("Overview")
	f := chooseFocus(s, q, r)
	f.seekIntervals(s, q)
	own, others := f.notes()
	s.Warnings(own)
	s.SideBySide(func(b *section.Blocks) {
		b.Pane("How much could I "+verbOf(f.level.Side)+"?", nil, f.amount)
		if f.level.Next.VaR.Defined() {
			b.Pane("What does that mean?", nil, f.meaning)
		}
	})
	f.trust(&s.Blocks, f.chooseCompanion(s, q, results))

	s.Heading("All the models")
	if !f.tested() && len(r.Report.Models) > 1 {
		s.Chart(nextChart(r, f.index))
	}
	nextTable(&s.Blocks, r, f.index)
	if len(r.Settings.LossAbove) > 0 {
		table, reasons := f.chanceTable()
		s.Table(table)
		s.FoldedNotes("Why some of these chances are missing, zero or rough", reasons)
	}
	if r.Settings.Interval != nil && !f.intervalsAwaited {
		table, reasons := intervalTable(r, f.index)
		s.Table(table)
		s.Notice(reasons...)
	}
	if f.tested() {
		s.Table(present.VerdictTable(r, f.index))
	}
	s.FoldedNotes(notice.Counted(len(others), "note")+" on the other models", others)
	s.RoutineNotes(slices.DeleteFunc(own, qualifiesHeadline))
	return s, nil
}

// distribution is the second question of the overview, alone.
func distribution(r *report.Result, q section.Question) *section.Section {
	s := section.New("The forecast distribution")
	f := chooseFocus(s, q, r)
	own, _ := f.notes()
	s.Warnings(slices.Concat(own, f.level.Next.Warnings))
	if f.level.Next.VaR.Defined() {
		f.meaning(&s.Blocks)
		s.Text("%s The figures are those of %s.", f.holdings(), f.model.Label)
	} else {
		s.Note(export.Plain, "%s", f.level.Next.Reason)
	}
	s.ChoosersHere()
	return s
}
