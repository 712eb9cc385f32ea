package holdings

import (
	"fmt"
	"math"
	"slices"

	"varlab/internal/base/figure"
	"varlab/internal/base/notice"
	"varlab/internal/book/attribution"
	"varlab/internal/book/portfolio"
	"varlab/internal/render/chart"
	"varlab/internal/render/export"
	"varlab/internal/render/section"
	"varlab/internal/study/plan"
	"varlab/internal/study/report"
	"varlab/internal/study/settings"
	"varlab/internal/view/present"
)

// stress tells how bad it has been, and puts today's holdings through crises, bad days and the user's shocks.
func stress(r *report.Result, q section.Question) (*section.Section, error) {
	asked, rule := r.Settings, r.Asked.Settings.QuantileRule()
	tested, err := attribution.StressTest(r.Book, r.Past(), asked.Levels, rule, asked.Stress)
	if err != nil {
		return nil, err
	}
	s, u := section.New("Stress"), r.Unit()
	asked.Side = settings.Loss // stress is about losses, so there is no side to choose
	period, losses := tested.Levels[present.ChooseLevel(s, q, asked)], attribution.Replayed(r.Book)
	recent := losses[r.WindowStart():]

	showDrawdown(&s.Blocks, r.Study)
	s.Notice(slices.DeleteFunc(slices.Clone(r.Notes), func(n notice.Note) bool { return n.Code != portfolio.BackfillCode })...)
	if tested.Shock != nil {
		showShock(&s.Blocks, r.Study, tested.Shock)
	}
	showEpisodes(&s.Blocks, r.Study, tested)

	s.Heading("Stressed VaR, and the worst %ss", r.Noun())
	when := "the worst " + notice.Counted(period.Days, r.Noun()) + " in the data"
	if tested.Chosen {
		when = "the " + notice.Counted(period.Days, r.Noun()) + " you chose"
	}
	s.Headline("In %s, %s to %s, today's holdings would have had a %s VaR of %s and an ES of %s.",
		when, period.From, period.To, figure.LevelText(period.Level), section.Amount(u, period.VaR), section.Amount(u, period.ES))
	s.ChoosersHere()
	s.Text("These are one-%s figures by historical simulation: each past %[1]s's moves, applied to the holdings after %s. The worst period is the one with the highest VaR.", r.Noun(), r.Book.DayName(r.Book.Days()-1))
	s.Notes(tested.Notes)
	s.Chart(replayChart(r.Study, losses, period))
	s.Table(stressedTable(r.Study, tested.Levels, recent, rule))
	worst := s.NewTable("worst-days", "The worst "+r.Noun()+"s, replayed on today's holdings",
		present.Capitalised(r.Noun()), "Loss")
	worst.AddColumnsIf(len(r.Book.Parts()) > 1, "Worst holding", "Its loss")
	for _, day := range tested.WorstDays {
		worst.Add(section.TextCell(day.Date), section.AmountCell(u, day.Loss),
			section.TextCell(day.Asset), section.AmountCell(u, day.AssetLoss))
	}
	return s, nil
}

func stressMethod(s *plan.Study, q section.Question) string {
	switch q.Value("exhibit") {
	case "drawdown":
		return "The drawdown follows the holdings through all the data, with their returns compounded where they have a value."
	case "episodes", "episode-losses":
		return fmt.Sprintf("The holdings after %s are bought at the first close of an episode, and held without a trade to its last.", s.Book.DayName(s.Book.Days()-1))
	}
	said := fmt.Sprintf("These are one-%s figures: each past %[1]s's moves, and any stated shock, are applied to the holdings after %s. VaR and ES use the quantile rule “%s”.",
		s.Noun(), s.Book.DayName(s.Book.Days()-1), s.Settings.QuantileRule())
	if s.Settings.Stress.Spread {
		said += " " + othersUnderShock(s)
	}
	return said
}

func othersUnderShock(st *plan.Study) string {
	if st.Settings.Stress.Spread {
		return "What you did not shock moves as much as is to be expected with your shocks, by the covariances of the last " + lastWindow(st) + "."
	}
	return "What you did not shock stands still, whatever its correlations."
}

// shockedName marks a move that is not the user's own.
func shockedName(asset attribution.ShockedAsset) export.Cell {
	if asset.Spread {
		return section.TextCell(asset.Asset + " (expected)")
	}
	return section.TextCell(asset.Asset)
}

func replayChart(st *plan.Study, losses []float64, period attribution.Stressed) *chart.Chart {
	stressed := make([]bool, len(losses))
	for day := range period.Days {
		stressed[period.First+day] = true
	}
	about := chart.About{
		ID: "replay", Title: "What today's holdings would have lost in each " + st.Noun(),
		Description: fmt.Sprintf("The stressed period runs from %s to %s.", period.From, period.To),
	}
	c := chart.Days(about, present.EveryDay(st), report.UnitOf(st.Book).Axis("Loss")).Line("Loss", losses, chart.Muted, chart.Thin)
	if period.Days < len(losses) {
		c.Shade("Stressed period", stressed, chart.Warn)
	}
	return c.Level("Stressed "+figure.LevelText(period.Level)+" VaR", float64(period.VaR), chart.Bad, chart.Dashed)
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
	table := b.NewTable("shocks", "Your shocks", "Asset", "Exposure", "Move", "Loss")
	for _, asset := range shock.Assets {
		table.Add(shockedName(asset), exposureCell(st.Book, asset.Exposure), returnCell(st.Book, asset.Move), section.AmountCell(u, asset.Loss))
	}
	table.Add(section.TextCell("Total"), export.Cell{}, export.Cell{}, section.AmountCell(u, shock.Loss))
	if len(shock.Assets) < len(st.Book.Names) || st.Settings.Stress.Spread {
		b.Text("%s", othersUnderShock(st))
	}
}

func shockedPositions(b *section.Blocks, st *plan.Study, shock *attribution.Shock) {
	u := report.UnitOf(st.Book)
	table := b.NewTable("shocked-positions", "What each position loses, repriced in full", "Position", "Loss")
	for _, position := range shock.Positions {
		table.Add(section.TextCell(position.Name), section.AmountCell(u, position.Loss))
	}
	table.Add(section.TextCell("Total"), section.AmountCell(u, shock.Loss))

	factors, levels := st.Book.Factors(), st.Book.Levels(st.Book.Days())
	table = b.NewTable("shocks", "Your shocks, one at a time", "Risk factor", "Move", "From", "To", "Loss by itself")
	for _, moved := range shock.Assets {
		var from, to export.Cell
		if i := slices.Index(st.Book.Names, moved.Asset); i >= 0 { // a series that is not held has no level here
			from, to = present.FactorCell(st.Book, i, levels[i]), present.FactorCell(st.Book, i, factors[i].Moved(levels[i], moved.Move))
		}
		table.Add(shockedName(moved), section.PercentCell(moved.Move, 2), from, to, section.AmountCell(u, moved.Loss))
	}
	if shock.VolatilityLoss != nil {
		table.Add(section.TextCell("The volatility of every option"), section.PercentCell(st.Settings.Stress.Volatility, 2), export.Cell{}, export.Cell{}, section.AmountCell(u, *shock.VolatilityLoss))
	}
	b.Text("%s Yields and the options' volatility move by percentage points, and the rest in proportion.", othersUnderShock(st))
}
