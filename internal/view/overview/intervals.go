package overview

import (
	"cmp"
	"fmt"
	"strconv"

	"varlab/internal/base/figure"
	"varlab/internal/base/notice"
	"varlab/internal/render/export"
	"varlab/internal/render/section"
	"varlab/internal/study/plan"
	"varlab/internal/study/report"
	"varlab/internal/view/present"
)

// The overview first answers without intervals, since the model on show is known only once all have run.
// It then names that model in Section.Fuller, and the page asks again. The second question
// has a view of its own, because its answer must never be a partial one.
const (
	inFull       = "overview-in-full"
	intervalsKey = "intervals"
)

const (
	usualCoverage = 0.9
	// longestUnasked is the most milliseconds of work that an interval may cost unless the user asks for it.
	longestUnasked = 4000
)

func coverageOf(s *plan.Study) float64 { return *cmp.Or(s.Settings.Interval, new(usualCoverage)) }

func overviewNeeds(base *plan.Study, q section.Question) ([]plan.Need, error) {
	need := plan.Need{Settings: base.Settings, Detail: plan.Recommendation}
	if q.Value(companionKey) == "" {
		need = present.AtLevel(base.Settings, plan.Recommendation, q)
	}
	if index := present.ModelAsked(q, intervalsKey, base.Settings, -1); index >= 0 {
		need.Analyses = base.IntervalSteps(index, usualCoverage)
		if base.Settings.Interval != nil {
			need.Analyses = base.AskedIntervals()
		}
	}
	return append([]plan.Need{need}, otherTailNeeds(base, q)...), nil
}

// seekIntervals adds the intervals if they have been computed. Otherwise it asks for them, or offers them if slow.
// Those that the settings ask for are found for every model.
func (f *focus) seekIntervals(s *section.Section, q section.Question) {
	cost, own := 0.0, strconv.Itoa(f.model.Index)
	steps := f.IntervalSteps(f.model.Index, coverageOf(f.Study))
	for _, step := range steps {
		cost += step.Cost
	}
	switch asked, arrived := f.Settings.Interval != nil, q.Value(intervalsKey) == own; {
	case asked && arrived:
		f.AddAskedIntervals()
	case !asked && (arrived || len(steps) == 0):
		f.AddIntervals(f.model, usualCoverage)
	case !asked && cost > longestUnasked:
		f.intervalsOffered = true
	default:
		f.intervalsAwaited = true
		if len(f.Pending) == 0 {
			s.Fuller = map[string]string{"view": inFull, intervalsKey: own}
		}
	}
}

// intervalLine is what stands under the VaR or the ES; "" for nothing.
func (f focus) intervalLine(i *report.Interval) string {
	name := figure.LevelText(coverageOf(f.Study)) + " interval: "
	switch {
	case f.intervalsAwaited:
		return name + "to come"
	case i == nil || !i.Low.Defined() && !i.High.Defined():
		return ""
	case !i.High.Defined():
		return name + section.Amount(f.unit, i.Low) + " or more"
	case !i.Low.Defined():
		return name + section.Amount(f.unit, i.High) + " or less"
	}
	return name + section.Amount(f.unit, i.Low) + " to " + section.Amount(f.unit, i.High)
}

// intervalRemark says why an interval is open or missing.
func (f focus) intervalRemark(b *section.Blocks) {
	if f.intervalsOffered {
		b.Notice(notice.Notef("interval", "How far these figures could be off takes a while to work out for this model.").
			At("interval", notice.Choice{Label: "Work it out", Value: usualCoverage}))
	} else if found := f.level.Next.Intervals; found != nil && found.IntervalReason != "" {
		b.Text("%s", found.IntervalReason)
	}
}

// intervalTable lists each model's intervals at one level, and says why any limit is missing.
func intervalTable(r *report.Result, index int) (table *export.Table, reasons []notice.Note) {
	first := r.Report.Models[0].Levels[index]
	title := fmt.Sprintf("%s at %s: %s intervals for the error of estimation",
		present.Plural(first.Side), figure.LevelText(first.Level), figure.LevelText(*r.Settings.Interval))
	table = export.NewTable("intervals", title, "Model", "VaR from", "VaR to", "ES from", "ES to")
	for _, model := range r.Report.Models {
		row, found := []export.Cell{present.ModelCell(model)}, model.Levels[index].Next.Intervals
		for _, limit := range found.Limits() {
			row = append(row, section.AmountCell(r.Unit(), limit))
		}
		table.Add(row...)
		if found.IntervalReason != "" {
			reasons = append(reasons, notice.Notef("undefined", "%s: %s", model.Label, found.IntervalReason))
		}
	}
	return table, reasons
}
