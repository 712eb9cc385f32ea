package backtests

import (
	"varlab/internal/base/figure"
	"varlab/internal/render/chart"
	"varlab/internal/render/export"
	"varlab/internal/render/section"
	"varlab/internal/stats/backtest"
	"varlab/internal/study/report"
	"varlab/internal/view/present"
)

func capital(b *section.Blocks, models []supervised, u section.Unit) {
	b.Heading("Capital under the rules of 1996")
	t := export.NewTable("capital", "Capital charge", "Model", "Last charge", "Mean charge", "Largest charge",
		"Worst 10-day loss / charge", "10-day losses above the charge")
	var remarks section.Remarks
	for _, m := range models {
		c := backtest.Basel(m.series)
		breaches := section.TextCell(figure.Missing)
		if c.Breaches > 0 {
			breaches = section.CountCell(c.Breaches).Toned(export.Bad)
		} else if c.Periods > 0 {
			breaches = section.FigureCell(0.0, "none").Toned(export.Good)
		}
		t.Add(present.ModelCell(m.ModelReport), section.AmountCell(u, c.Last), section.AmountCell(u, c.Mean), section.AmountCell(u, c.Max),
			section.PercentCell(c.WorstUse, 0), breaches)
		remarks.Add(m.Label, c.Reason)
	}
	b.Table(t)
	b.Remarks(remarks)
	b.Details("How the charge is set", func(b *section.Blocks) {
		b.Formula(`C_t = \sqrt{10}\,\max\left(\mathrm{VaR}_t,\; \frac{k_t}{60}\sum_{i=0}^{59}\mathrm{VaR}_{t-i}\right)`)
		b.Text("The VaR is the one-day forecast known on the eve of the day. The multiplier k follows the violations in the " +
			"250 days before, or in as many as there are. The 10-day loss adds that day's loss to the next nine; these " +
			"periods overlap, so one crash can exceed the charge in up to ten of them.")
	})
}

func capitalChart(b *section.Blocks, run *report.Result, m supervised, u section.Unit) {
	path := backtest.DailyCapital(m.series)
	if !figure.Defined(path.Charge[len(path.Charge)-1]) {
		return
	}
	breached := make([]bool, len(path.Charge))
	for t, charge := range path.Charge {
		breached[t] = path.TenDayLoss[t] > charge
	}
	b.Chart(chart.Days(chart.About{
		ID: "daily-capital", Title: "Capital charge and 10-day losses: " + m.Label,
		Description: "The daily capital charge, above the loss over the ten days that began on each day.",
	}, present.PeriodLabels(run.Study), u.Axis("Loss")).
		Line("10-day loss", path.TenDayLoss, chart.Muted, chart.Thin).
		Line("Capital charge", path.Charge, chart.Model(m.Index)).
		Marks("Above the charge", path.TenDayLoss, breached, chart.Bad).
		Listed("Multiplier", path.Multiplier, chart.Number))
}
