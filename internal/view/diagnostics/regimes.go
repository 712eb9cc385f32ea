package diagnostics

import (
	"varlab/internal/base/figure"
	"varlab/internal/base/notice"
	"varlab/internal/render/chart"
	"varlab/internal/render/export"
	"varlab/internal/render/section"
	"varlab/internal/stats/backtest"
	"varlab/internal/stats/diagnose"
	"varlab/internal/study/plan"
	"varlab/internal/study/report"
	"varlab/internal/study/settings"
	"varlab/internal/view/present"
)

// allRegimes has all days, even when the settings keep only one regime's.
func allRegimes(asked settings.Settings, _ section.Question) settings.Settings {
	asked.Regime = "all"
	return asked
}

func regimesNeeds(base *plan.Study, q section.Question) ([]plan.Need, error) {
	return []plan.Need{present.AtLevel(allRegimes(base.Settings, q), plan.Tails, q)}, nil
}

func regimes(results []*report.Result, q section.Question) (any, error) {
	r, s := results[0], section.New("Regimes")
	returns := r.Book.Series()
	if least := diagnose.RegimeHistory + diagnose.RegimeBlock; len(returns) < least {
		s.Note(export.Warn, "Telling normal markets from extreme ones takes at least %d returns, and the data has %d.", least, len(returns))
		return s, nil
	}
	s.Pending = r.Pending
	extreme, axis := diagnose.Regimes(returns), present.ReturnsAxis(r.Book)
	byRegime := map[bool][]float64{}
	for t, value := range returns {
		byRegime[extreme[t]] = append(byRegime[extreme[t]], value)
	}
	s.Headline("Markets were extreme on %s of the %s (%s).", notice.Grouped(len(byRegime[true])), notice.Counted(len(returns), r.Noun()),
		figure.Percent(float64(len(byRegime[true]))/float64(len(returns)), 1))
	if len(byRegime[true]) > 0 {
		s.Chart(chart.Days(chart.About{
			ID: "regimes", Title: "Normal and extreme markets",
			Description: "The returns, with the blocks of extreme markets shaded.",
		}, present.EveryDay(r.Study), axis).
			Shade("Extreme market", extreme, chart.Bad).Line(axis.Name, returns, chart.Accent, chart.Thin))
	}
	s.Text("A block of ten returns is extreme when three or more of them lie over 1.96 standard deviations from the " +
		"mean of the 252 before each. The first 252 have no such history and count as normal.")
	t := momentsTable(&s.Blocks, r, "regime-moments", "Moments in each regime", "Market")
	t.Add(momentCells(section.TextCell("Normal"), diagnose.Describe(byRegime[false]), axis)...)
	t.Add(momentCells(section.TextCell("Extreme"), diagnose.Describe(byRegime[true]), axis)...)
	t.Add(momentCells(section.TextCell("All"), diagnose.Describe(returns), axis)...)
	if present.LacksBacktest(s, r) {
		return s, nil
	}

	level := present.ChooseLevel(s, q, r.Settings)
	s.Heading("Backtests at %s, with hindsight", present.LevelAndSide(r.Report.Models[0].Levels[level]))
	s.Note(export.Warn, "These labels use hindsight: a block is extreme because of its own large returns. Even a true "+
		"model has too many violations in such blocks and too few in the rest, so compare the models rather than reject them.")
	regimeBacktest(&s.Blocks, "normal", "Normal markets", r, level, extreme, false)
	regimeBacktest(&s.Blocks, "extreme", "Extreme markets", r, level, extreme, true)

	s.Heading("Backtests without hindsight")
	s.Text("Here a forecast is labelled by the ten returns before it, which were known at the time, so a true model should pass in both. " +
		"Regime switching uses this label: Conditional POT after an extreme block, and t-GARCH otherwise.")
	turbulent := diagnose.Turbulent(returns)
	regimeBacktest(&s.Blocks, "after-normal", "After ten normal "+r.Noun()+"s", r, level, turbulent, false)
	regimeBacktest(&s.Blocks, "after-extreme", "After ten extreme "+r.Noun()+"s", r, level, turbulent, true)
	s.Text("These tables split the forecasts made from all the data, and join each regime's blocks end to end. " +
		"To fit and test the models on one regime alone, choose it under “Dates and returns”.")
	return s, nil
}

// regimeBacktest tests each model on the periods whose first day has the wanted label.
func regimeBacktest(b *section.Blocks, id, title string, r *report.Result, level int, labels []bool, wanted bool) {
	var kept []int
	for period, day := range r.Periods[:len(r.Periods)-1] {
		if labels[day] == wanted {
			kept = append(kept, period)
		}
	}
	if kept == nil {
		b.Note(export.Plain, "%s: the backtest has no such %s.", title, r.Noun())
		return
	}
	t := present.CoverageTable(r, "backtest-"+id, title, "Model")
	for _, m := range r.Report.Models {
		result := backtest.Coverage(r.Series(m.Index, level).Select(kept), r.Settings.TestOptions())
		t.Add(present.CoverageCells(present.ModelCell(m), result)...)
	}
	b.Table(t)
}
