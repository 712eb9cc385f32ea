package holdings

import (
	"cmp"
	"fmt"
	"math"
	"reflect"
	"slices"

	"varlab/internal/base/figure"
	"varlab/internal/base/list"
	"varlab/internal/base/notice"
	"varlab/internal/render/chart"
	"varlab/internal/render/export"
	"varlab/internal/render/section"
	"varlab/internal/study/plan"
	"varlab/internal/study/report"
	"varlab/internal/study/settings"
	"varlab/internal/view/present"
)

func tradesView() present.View {
	view := ofHeadline(trades, "What if I trade?", func(st *plan.Study, q section.Question) []plan.Companion {
		companions := compared(new(section.Section), q, st, slices.Concat(hedgesOf(st)))
		for _, c := range companions {
			if twin, ok := repriced(st, c); ok {
				companions = append(companions, twin)
			}
		}
		return companions
	})
	view.Topics = []present.Topic{tells("Other holdings are forecast by the same model, which is fitted to them afresh.")}
	view.Method = func(st *plan.Study, q section.Question) string {
		if exhibit := q.Value("exhibit"); exhibit == "alternatives" || exhibit == "alternative-risk" {
			return ""
		}
		return "A best hedge is the trade in one holding that leaves the least variance, by the sample covariance of the last " + lastWindow(st) + "."
	}
	return view
}

// compared offers the hedges. It returns the user's alternatives, and last the hedge on trial if that is new.
func compared(s *section.Section, q section.Question, st *plan.Study, hedges []hedge) []plan.Companion {
	options := append([]section.Option{{Label: "None"}}, section.NamedOptions(labelsOf(hedges))...)
	companions, chosen := report.Alternatives(st), s.Choose(q, hedgeKey, "Hedge to try", options, 0)
	if chosen == 0 {
		return companions
	}
	tried := hedges[chosen-1]
	trial := plan.Companion{Others: settings.Others{Holdings: tried.holdings(), Label: tried.label}}
	if slices.ContainsFunc(companions, func(c plan.Companion) bool { return reflect.DeepEqual(c.Holdings, trial.Holdings) }) {
		return companions
	}
	return append(companions, trial)
}

// trades sets other holdings beside the user's own, and offers the hedges to try.
func trades(h headline, q section.Question) {
	currencies, best := hedgesOf(h.Study)
	companions := compared(h.s, q, h.Study, slices.Concat(currencies, best))
	if len(companions) > 0 {
		compare(h, companions)
	}
	showHedges(h, currencies, best, len(companions) == 0)
}

func compare(h headline, companions []plan.Companion) {
	s, own := h.s, h.Unit()
	outcomes := []outcome{{"Your holdings", report.AlternativeLevel{Risk: h.level.Next.Risk(), Warnings: h.level.Next.Warnings}, own, math.NaN()}}
	var sentence string
	for _, c := range companions {
		before, after, rows := beforeAndAfter(h, outcomes[0], c)
		if len(rows) > 1 && slices.ContainsFunc(outcomes, func(o outcome) bool { return o.label == rows[0].label && o.VaR == rows[0].VaR }) {
			rows = rows[1:]
		}
		outcomes, sentence = append(outcomes, rows...), after.sentence(before, measures[0].titleAt(h.level))
	}
	s.Headline("%s", sentence)
	if last := companions[len(companions)-1]; last.Setting == "" {
		kept := append(slices.Clip(h.Settings.Alternatives), settings.Alternative{Label: last.Label, Portfolio: last.Holdings})
		s.Notice(notice.Notef("trial", "This hedge is only being tried, and your holdings are as they were.").
			At("alternatives", notice.Choice{Label: "Keep it as a copy", Value: kept}))
	}
	table := export.NewTable("alternatives", "At "+present.LevelAndSide(h.level)+": "+h.basis(), "Holdings", "VaR", "ES", "Change in the VaR")
	for _, o := range outcomes {
		var change export.Cell
		if !math.IsNaN(o.change) {
			change = section.PercentCell(o.change, 1)
		}
		table.Add(section.TextCell(o.label), section.AmountCell(o.unit, o.VaR), section.AmountCell(o.unit, o.ES), change)
		for _, warning := range o.Warnings {
			s.Note(export.Warn, "%s: %s", o.label, warning.Message)
		}
		if o.Reason != "" {
			s.Note(export.Plain, "%s: %s", o.label, o.Reason)
		}
	}
	drawn := slices.DeleteFunc(outcomes, func(o outcome) bool { return o.unit.Format != own.Format })
	about := chart.About{ID: "alternative-risk", Title: "VaR and ES at " + present.LevelAndSide(h.level) + ", as you hold and as you might", Description: "A bar for the VaR and one for the ES of each."}
	s.Chart(chart.Categories(about, "Holdings", list.Mapped(drawn, func(o outcome) string { return o.label }), own.Axis(present.Capitalised(h.level.Side))).
		Bars("VaR", list.Mapped(drawn, func(o outcome) float64 { return float64(o.VaR) }), chart.Accent).
		Bars("ES", list.Mapped(drawn, func(o outcome) float64 { return float64(o.ES) }), chart.Muted))
	s.Table(table)
}

// unchanged is the largest change in a VaR that is not worth a word.
const unchanged = 0.0005

// An outcome is the forecast for some holdings.
type outcome struct {
	label string
	report.AlternativeLevel
	unit section.Unit
	// change is the share by which the VaR differs from that of the present holdings.
	change float64
}

// outcomeOf forecasts other holdings.
func outcomeOf(h headline, c plan.Companion) outcome {
	forecast := h.Alternative(c, h.everyLevel())
	o := outcome{c.Label, forecast.Levels[h.index], h.Unit(), math.NaN()}
	if forecast.Unit != h.Report.Data.Unit {
		if o.unit.Format = chart.Money; h.Book.Money {
			o.unit = section.Unit{Format: chart.Percent}
		}
	}
	return o
}

// repriced is for a trade that brings the first option or bond, or sells the last, and so changes the method too.
// It returns the side that has neither, with the other side's positions added at size zero to give it the same method.
func repriced(st *plan.Study, c plan.Companion) (twin plan.Companion, ok bool) {
	own := st.Settings.Portfolio
	if c.Matures() == own.Matures() {
		return twin, false
	}
	other, err := st.BookOf(c.Holdings)
	if err != nil || !st.Book.Money || !other.Money {
		return twin, false
	}
	if own.Matures() {
		twin.Holdings, ok = other.Less(c.Holdings, 0, st.Book, own)
	} else {
		twin.Holdings, ok = st.Book.Less(own, 0, other, c.Holdings)
	}
	return twin, ok
}

func (o outcome) differsFrom(other outcome) bool {
	return math.Abs(fractionOf(float64(o.VaR-other.VaR), float64(other.VaR))) >= unchanged
}

// standingFor names the outcome of repriced holdings after the plain ones.
func (o outcome) standingFor(plain outcome) outcome {
	o.label, o.Warnings = plain.label+", repriced", nil
	o.Reason = "holdings with options or bonds are forecast by another method. " +
		"The change is measured with that method on both sides."
	return o
}

// beforeAndAfter returns two forecasts by one method, and the rows that show them.
func beforeAndAfter(h headline, now outcome, c plan.Companion) (before, after outcome, rows []outcome) {
	before, after = now, outcomeOf(h, c)
	if twin, ok := repriced(h.Study, c); ok {
		switch like := outcomeOf(h, twin); {
		case c.Matures() && like.differsFrom(before):
			before = like.standingFor(before)
			rows = append(rows, before)
		case !c.Matures() && like.differsFrom(after):
			rows = append(rows, after)
			after = like.standingFor(after)
		}
	}
	if after.unit == before.unit {
		after.change = fractionOf(float64(after.VaR-before.VaR), float64(before.VaR))
	}
	return before, after, append(rows, after)
}

func (o outcome) sentence(now outcome, title string) string {
	before, after := section.Amount(now.unit, now.VaR), section.Amount(o.unit, o.VaR)
	switch verb := map[int]string{-1: "falls", 1: "rises"}[cmp.Compare(o.change, 0)]; {
	case !o.VaR.Defined():
		return fmt.Sprintf("There is no forecast for “%s”.", o.label)
	case math.IsNaN(o.change):
		return fmt.Sprintf("With “%s” the %s is %s, where it is now %s.", o.label, title, after, before)
	case math.Abs(o.change) < unchanged:
		return fmt.Sprintf("With “%s” the %s stays at %s.", o.label, title, after)
	default:
		return fmt.Sprintf("With “%s” the %s %s by %s, from %s to %s.",
			o.label, title, verb, figure.Percent(math.Abs(o.change), 1), before, after)
	}
}
