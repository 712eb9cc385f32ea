package holdings

import (
	"math"
	"reflect"
	"slices"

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
		companions := compared(st, chooseHedge(new(section.Section), q, hedgesOf(st)))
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

// compared returns the user's alternatives, and last the hedge on trial unless that is one of them.
func compared(st *plan.Study, tried *hedge) []plan.Companion {
	companions := report.Alternatives(st)
	if tried == nil {
		return companions
	}
	trial := plan.Companion{Others: settings.Others{Holdings: tried.holdings(), Label: tried.label}}
	if slices.ContainsFunc(companions, func(c plan.Companion) bool { return reflect.DeepEqual(c.Holdings, trial.Holdings) }) {
		return companions
	}
	return append(companions, trial)
}

// trades sets other holdings beside the user's own, and offers the hedges to try.
func trades(h headline, q section.Question) {
	hedges := hedgesOf(h.Study)
	companions := compared(h.Study, chooseHedge(h.s, q, hedges))
	if len(companions) > 0 {
		compare(h, companions)
	}
	showHedges(h, hedges, len(companions) == 0)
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
