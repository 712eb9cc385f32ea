package view

import (
	"fmt"
	"math"

	"varlab/internal/attribution"
	"varlab/internal/chart"
	"varlab/internal/export"
	"varlab/internal/study"
)

// stress puts today's holdings through bad periods, bad days and the user's shocks.
func stress(r *study.Study, q Question) (*Section, error) {
	settings := r.Settings
	tested, err := attribution.StressTest(r.Book, settings.Levels, settings.Stress)
	if err != nil {
		return nil, err
	}
	s, u := newSection("Stress"), unitOf(r.Book)
	settings.Side = study.Loss // stress is about losses, so there is no side to choose
	period, losses := tested.Levels[s.chooseLevel(q, settings)], attribution.Replayed(r.Book)
	recent := losses[r.WindowStart():]

	when := "the worst " + counted(period.Days, "day") + " in the data"
	if tested.Chosen {
		when = "the " + counted(period.Days, "day") + " you chose"
	}
	s.headline("In %s, %s to %s, today's holdings would have had a %s VaR of %s and an ES of %s.",
		when, period.From, period.To, levelText(period.Level), amount(u, period.VaR), amount(u, period.ES))
	s.text("These are one-day figures by historical simulation: each past day's returns, applied to the holdings after %s. The worst period is the one with the highest VaR.", r.Book.DayName(r.Book.Days()-1))
	s.notes(tested.Notes)
	if tested.Shock != nil {
		s.shock(r, tested.Shock)
	}
	s.chart(replayChart(r, losses, period))
	s.table(stressedTable(u, tested.Levels, recent))
	s.table(worstDaysTable(r, tested.WorstDays))
	return s, nil
}

func replayChart(r *study.Study, losses []float64, period attribution.Stressed) *chart.Chart {
	stressed := make([]bool, len(losses))
	for day := range period.Days {
		stressed[period.First+day] = true
	}
	about := chart.About{
		ID: "replay", Title: "What today's holdings would have lost on each day",
		Description: fmt.Sprintf("The stressed period, %s to %s, is shaded.", period.From, period.To),
	}
	return chart.Days(about, everyDay(r), unitOf(r.Book).axis("Loss")).
		Line("Loss", losses, chart.Muted, chart.Thin).Shade("Stressed period", stressed, chart.Warn).
		Level("Stressed "+levelText(period.Level)+" VaR", float64(period.VaR), chart.Bad, chart.Dashed)
}

func stressedTable(u unit, periods []attribution.Stressed, recent []float64) *export.Table {
	title := fmt.Sprintf("Stressed figures, against those of the last %s", counted(len(recent), "day"))
	table := export.NewTable("stressed", title, "Level", "From", "To", "Stressed VaR", "Stressed ES", "Recent VaR", "Recent ES", "Stressed ÷ recent VaR")
	for _, period := range periods {
		now := attribution.RiskOf(recent, period.Level)
		table.Add(textCell(levelText(period.Level)), textCell(period.From), textCell(period.To), amountCell(u, period.VaR), amountCell(u, period.ES),
			amountCell(u, now.VaR), amountCell(u, now.ES), fixedCell(fractionOf(float64(period.VaR), float64(now.VaR)), 2))
	}
	return table
}

func worstDaysTable(r *study.Study, days []attribution.Replay) *export.Table {
	u, columns := unitOf(r.Book), []string{"Day", "Loss", "Worst holding", "Its loss"}
	if len(r.Book.Names) == 1 {
		columns = columns[:2]
	}
	table := export.NewTable("worst-days", "The worst days, replayed on today's holdings", columns...)
	for _, day := range days {
		row := []export.Cell{textCell(day.Date), amountCell(u, day.Loss), textCell(day.Asset), amountCell(u, day.AssetLoss)}
		table.Add(row[:len(columns)]...)
	}
	return table
}

func (b *Blocks) shock(r *study.Study, shock *attribution.Shock) {
	u, verb := unitOf(r.Book), "lose"
	if shock.Loss < 0 {
		verb = "gain"
	}
	b.headline("Under your shocks the holdings would %s %s.", verb, amount(u, math.Abs(shock.Loss)))
	table := export.NewTable("shocks", "Your shocks", "Asset", "Exposure", "Move", "Loss")
	for _, asset := range shock.Assets {
		table.Add(textCell(asset.Asset), exposureCell(r.Book, asset.Exposure), returnCell(r.Book, asset.Move), amountCell(u, asset.Loss))
	}
	table.Add(textCell("Total"), export.Cell{}, export.Cell{}, amountCell(u, shock.Loss))
	b.table(table)
	if len(shock.Assets) < len(r.Book.Names) {
		b.text("The assets that you did not shock stand still, whatever their correlations.")
	}
}
