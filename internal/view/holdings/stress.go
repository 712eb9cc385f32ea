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
func stress(result *report.Result, q section.Question) (*section.Section, error) {
	r := result.Study
	asked, rule := r.Settings, result.Asked.Settings.QuantileRule()
	tested, err := attribution.StressTest(r.Book, asked.Levels, rule, asked.Stress)
	if err != nil {
		return nil, err
	}
	s, u := section.New("Stress"), report.UnitOf(r.Book)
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
		showShock(&s.Blocks, r, tested.Shock)
	}
	s.Chart(replayChart(r, losses, period))
	s.Table(stressedTable(r, tested.Levels, recent, rule))
	s.Table(worstDaysTable(r, tested.WorstDays))
	return s, nil
}

func replayChart(r *plan.Study, losses []float64, period attribution.Stressed) *chart.Chart {
	stressed := make([]bool, len(losses))
	for day := range period.Days {
		stressed[period.First+day] = true
	}
	about := chart.About{
		ID: "replay", Title: "What today's holdings would have lost in each " + r.Noun(),
		Description: fmt.Sprintf("The stressed period, %s to %s, is shaded.", period.From, period.To),
	}
	return chart.Days(about, present.EveryDay(r), report.UnitOf(r.Book).Axis("Loss")).
		Line("Loss", losses, chart.Muted, chart.Thin).Shade("Stressed period", stressed, chart.Warn).
		Level("Stressed "+figure.LevelText(period.Level)+" VaR", float64(period.VaR), chart.Bad, chart.Dashed)
}

func stressedTable(r *plan.Study, periods []attribution.Stressed, recent []float64, rule string) *export.Table {
	u, title := report.UnitOf(r.Book), "Stressed figures, against those of the last "+notice.Counted(len(recent), r.Noun())
	table := export.NewTable("stressed", title, "Level", "From", "To", "Stressed VaR", "Stressed ES", "Recent VaR", "Recent ES", "Stressed ÷ recent VaR")
	for _, period := range periods {
		now := attribution.RiskOf(recent, period.Level, rule)
		table.Add(section.TextCell(figure.LevelText(period.Level)), section.TextCell(period.From), section.TextCell(period.To), section.AmountCell(u, period.VaR), section.AmountCell(u, period.ES),
			section.AmountCell(u, now.VaR), section.AmountCell(u, now.ES), section.FixedCell(fractionOf(float64(period.VaR), float64(now.VaR)), 2))
	}
	return table
}

func worstDaysTable(r *plan.Study, days []attribution.Replay) *export.Table {
	u, columns := report.UnitOf(r.Book), []string{present.Capitalised(r.Noun()), "Loss", "Worst holding", "Its loss"}
	if len(r.Book.Parts()) == 1 {
		columns = columns[:2]
	}
	table := export.NewTable("worst-days", "The worst "+r.Noun()+"s, replayed on today's holdings", columns...)
	for _, day := range days {
		row := []export.Cell{section.TextCell(day.Date), section.AmountCell(u, day.Loss), section.TextCell(day.Asset), section.AmountCell(u, day.AssetLoss)}
		table.Add(row[:len(columns)]...)
	}
	return table
}

func showShock(b *section.Blocks, r *plan.Study, shock *attribution.Shock) {
	u, verb := report.UnitOf(r.Book), "lose"
	if u.Clean(shock.Loss) < 0 {
		verb = "gain"
	}
	b.Headline("Under your shocks the holdings would %s %s.", verb, section.Amount(u, math.Abs(shock.Loss)))
	if shock.Positions != nil {
		shockedPositions(b, r, shock)
		return
	}
	table := export.NewTable("shocks", "Your shocks", "Asset", "Exposure", "Move", "Loss")
	for _, asset := range shock.Assets {
		table.Add(section.TextCell(asset.Asset), exposureCell(r.Book, asset.Exposure), returnCell(r.Book, asset.Move), section.AmountCell(u, asset.Loss))
	}
	table.Add(section.TextCell("Total"), export.Cell{}, export.Cell{}, section.AmountCell(u, shock.Loss))
	b.Table(table)
	if len(shock.Assets) < len(r.Book.Names) {
		b.Text("The assets that you did not shock stand still, whatever their correlations.")
	}
}

func shockedPositions(b *section.Blocks, r *plan.Study, shock *attribution.Shock) {
	u := report.UnitOf(r.Book)
	table := export.NewTable("shocked-positions", "What each position loses, repriced in full", "Position", "Loss")
	for _, position := range shock.Positions {
		table.Add(section.TextCell(position.Name), section.AmountCell(u, position.Loss))
	}
	table.Add(section.TextCell("Total"), section.AmountCell(u, shock.Loss))
	b.Table(table)

	factors, levels := r.Book.Factors(), r.Book.Levels(r.Book.Days())
	table = export.NewTable("shocks", "Your shocks, one at a time", "Risk factor", "Move", "From", "To", "Loss by itself")
	for _, moved := range shock.Assets {
		i := slices.Index(r.Book.Names, moved.Asset)
		table.Add(section.TextCell(moved.Asset), section.PercentCell(moved.Move, 2),
			present.FactorCell(r.Book, i, levels[i]), present.FactorCell(r.Book, i, factors[i].Moved(levels[i], moved.Move)), section.AmountCell(u, moved.Loss))
	}
	if shock.VolatilityLoss != nil {
		table.Add(section.TextCell("The volatility of every option"), section.PercentCell(r.Settings.Stress.Volatility, 2), export.Cell{}, export.Cell{}, section.AmountCell(u, *shock.VolatilityLoss))
	}
	b.Table(table)
	b.Text("What you did not shock stands still, whatever its correlations. Yields and the options' volatility move by percentage points, and the rest in proportion.")
}
