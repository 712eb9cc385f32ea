package holdings

import (
	"fmt"
	"math"
	"slices"

	"varlab/internal/base/figure"
	"varlab/internal/base/notice"
	"varlab/internal/book/attribution"
	"varlab/internal/render/chart"
	"varlab/internal/render/export"
	"varlab/internal/render/section"
	"varlab/internal/study/plan"
	"varlab/internal/study/report"
	"varlab/internal/study/settings"
	"varlab/internal/view/present"
)

// stress puts today's holdings through bad periods, bad days and the user's shocks.
func stress(r *report.Result, q section.Question) (*section.Section, error) {
	asked, rule := r.Settings, r.Asked.Settings.QuantileRule()
	tested, err := attribution.StressTest(r.Book, asked.Levels, rule, asked.Stress)
	if err != nil {
		return nil, err
	}
	s, u := section.New("Stress"), r.Unit()
	asked.Side = settings.Loss // stress is about losses, so there is no side to choose
	period, losses := tested.Levels[present.ChooseLevel(s, q, asked)], attribution.Replayed(r.Book)
	recent := losses[r.WindowStart():]

	when := "the worst " + notice.Counted(period.Days, r.Noun()) + " in the data"
	if tested.Chosen {
		when = "the " + notice.Counted(period.Days, r.Noun()) + " you chose"
	}
	s.Headline("In %s, %s to %s, today's holdings would have had a %s VaR of %s and an ES of %s.",
		when, period.From, period.To, figure.LevelText(period.Level), section.Amount(u, period.VaR), section.Amount(u, period.ES))
	s.Text("These are one-%s figures by historical simulation: each past %[1]s's moves, applied to the holdings after %s. The worst period is the one with the highest VaR.", r.Noun(), r.Book.DayName(r.Book.Days()-1))
	s.Notes(tested.Notes)
	if tested.Shock != nil {
		showShock(&s.Blocks, r.Study, tested.Shock)
	}
	s.Chart(replayChart(r.Study, losses, period))
	s.Table(stressedTable(r.Study, tested.Levels, recent, rule))
	s.Table(worstDaysTable(r.Study, tested.WorstDays))
	return s, nil
}

func replayChart(st *plan.Study, losses []float64, period attribution.Stressed) *chart.Chart {
	stressed := make([]bool, len(losses))
	for day := range period.Days {
		stressed[period.First+day] = true
	}
	about := chart.About{
		ID: "replay", Title: "What today's holdings would have lost in each " + st.Noun(),
		Description: fmt.Sprintf("The stressed period, %s to %s, is shaded.", period.From, period.To),
	}
	return chart.Days(about, present.EveryDay(st), report.UnitOf(st.Book).Axis("Loss")).
		Line("Loss", losses, chart.Muted, chart.Thin).Shade("Stressed period", stressed, chart.Warn).
		Level("Stressed "+figure.LevelText(period.Level)+" VaR", float64(period.VaR), chart.Bad, chart.Dashed)
}

func stressedTable(st *plan.Study, periods []attribution.Stressed, recent []float64, rule string) *export.Table {
	u, title := report.UnitOf(st.Book), "Stressed figures, against those of the last "+notice.Counted(len(recent), st.Noun())
	table := export.NewTable("stressed", title, "Level", "From", "To", "Stressed VaR", "Stressed ES", "Recent VaR", "Recent ES", "Stressed ÷ recent VaR")
	for _, period := range periods {
		now := attribution.RiskOf(recent, period.Level, rule)
		table.Add(section.TextCell(figure.LevelText(period.Level)), section.TextCell(period.From), section.TextCell(period.To), section.AmountCell(u, period.VaR), section.AmountCell(u, period.ES),
			section.AmountCell(u, now.VaR), section.AmountCell(u, now.ES), section.FixedCell(fractionOf(float64(period.VaR), float64(now.VaR)), 2))
	}
	return table
}

func worstDaysTable(st *plan.Study, days []attribution.Replay) *export.Table {
	u, columns := report.UnitOf(st.Book), []string{present.Capitalised(st.Noun()), "Loss", "Worst holding", "Its loss"}
	if len(st.Book.Parts()) == 1 {
		columns = columns[:2]
	}
	table := export.NewTable("worst-days", "The worst "+st.Noun()+"s, replayed on today's holdings", columns...)
	for _, day := range days {
		row := []export.Cell{section.TextCell(day.Date), section.AmountCell(u, day.Loss), section.TextCell(day.Asset), section.AmountCell(u, day.AssetLoss)}
		table.Add(row[:len(columns)]...)
	}
	return table
}

func showShock(b *section.Blocks, st *plan.Study, shock *attribution.Shock) {
	u, verb := report.UnitOf(st.Book), "lose"
	if u.Clean(shock.Loss) < 0 {
		verb = "gain"
	}
	b.Headline("Under your shocks the holdings would %s %s.", verb, section.Amount(u, math.Abs(shock.Loss)))
	if shock.Positions != nil {
		shockedPositions(b, st, shock)
		return
	}
	table := export.NewTable("shocks", "Your shocks", "Asset", "Exposure", "Move", "Loss")
	for _, asset := range shock.Assets {
		table.Add(section.TextCell(asset.Asset), exposureCell(st.Book, asset.Exposure), returnCell(st.Book, asset.Move), section.AmountCell(u, asset.Loss))
	}
	table.Add(section.TextCell("Total"), export.Cell{}, export.Cell{}, section.AmountCell(u, shock.Loss))
	b.Table(table)
	if len(shock.Assets) < len(st.Book.Names) {
		b.Text("The assets that you did not shock stand still, whatever their correlations.")
	}
}

func shockedPositions(b *section.Blocks, st *plan.Study, shock *attribution.Shock) {
	u := report.UnitOf(st.Book)
	table := export.NewTable("shocked-positions", "What each position loses, repriced in full", "Position", "Loss")
	for _, position := range shock.Positions {
		table.Add(section.TextCell(position.Name), section.AmountCell(u, position.Loss))
	}
	table.Add(section.TextCell("Total"), section.AmountCell(u, shock.Loss))
	b.Table(table)

	factors, levels := st.Book.Factors(), st.Book.Levels(st.Book.Days())
	table = export.NewTable("shocks", "Your shocks, one at a time", "Risk factor", "Move", "From", "To", "Loss by itself")
	for _, moved := range shock.Assets {
		i := slices.Index(st.Book.Names, moved.Asset)
		table.Add(section.TextCell(moved.Asset), section.PercentCell(moved.Move, 2),
			present.FactorCell(st.Book, i, levels[i]), present.FactorCell(st.Book, i, factors[i].Moved(levels[i], moved.Move)), section.AmountCell(u, moved.Loss))
	}
	if shock.VolatilityLoss != nil {
		table.Add(section.TextCell("The volatility of every option"), section.PercentCell(st.Settings.Stress.Volatility, 2), export.Cell{}, export.Cell{}, section.AmountCell(u, *shock.VolatilityLoss))
	}
	b.Table(table)
	b.Text("What you did not shock stands still, whatever its correlations. Yields and the options' volatility move by percentage points, and the rest in proportion.")
}
