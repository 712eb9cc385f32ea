package forecasts

import (
	"fmt"
	"slices"

	"gonum.org/v1/gonum/floats"

	"varlab/internal/base/figure"
	"varlab/internal/model/forecast"
	"varlab/internal/render/chart"
	"varlab/internal/render/section"
	"varlab/internal/study/report"
	"varlab/internal/view/present"
)

// ahead draws the volatility's path back to its long-run level, and beside it the VaR by horizon.
func ahead(b *section.Blocks, r *report.Result, model *report.ModelReport, level int) {
	t := r.TermStructure(model, level, min(forecast.DaysAhead, max(int(2*r.Period().PerYear()), 10)))
	if t == nil {
		return
	}
	noun, u, color := r.Noun(), r.Unit(), chart.Model(model.Index)
	if slices.Max(t.Sigmas)-slices.Min(t.Sigmas) <= 1e-9*t.Sigmas[0] {
		b.Text("The model expects the volatility to stay at %s, on every %s ahead.", u.Print(t.Sigmas[0]), noun)
		return
	}
	days := floats.Span(make([]float64, len(t.Sigmas)), 1, float64(len(t.Sigmas)))
	b.SideBySide(func(b *section.Blocks) {
		about := chart.About{
			ID: "volatility-ahead", Title: "The volatility ahead",
			Description: "What the model expects of each " + noun + " to come.",
		}
		x := chart.Axis{Name: present.Capitalised(noun) + "s ahead", Format: chart.Integer}
		b.Chart(chart.XY(about, x, days, u.Axis("Volatility")).Tight().
			Line("Expected", t.Sigmas, color).Level("Long-run level", t.LongRun, chart.Muted, chart.Dashed))
		if t.Horizons == nil {
			return
		}
		name, how := "With the volatility ahead", "The one-%s VaR, times the root of the summed variances ahead over the first volatility."
		if t.ByRule {
			name, how = "The blend's rule", "The one-%s VaR, taken to each horizon as the blend does."
		}
		about = chart.About{
			ID: "var-by-horizon", Title: figure.LevelText(model.Levels[level].Level) + " VaR by horizon",
			Description: fmt.Sprintf(how, noun),
		}
		x.Name = "Horizon in " + noun + "s"
		b.Chart(chart.XY(about, x, t.Horizons, u.Axis("VaR")).
			Line(name, t.Ahead, color, chart.Dotted).Line("Square root of time", t.ByRoot, chart.Muted, chart.Dashed))
	})
}

func returnLevels(b *section.Blocks, r *report.Result, fit *report.Fit, side string) {
	if fit.ReturnLevels == nil {
		return
	}
	table := b.NewTable("return-levels", "Return levels", "Once in so many years", "A "+r.Noun()+"'s "+side+" above")
	for _, level := range fit.ReturnLevels {
		table.Add(section.CountCell(level.Years), section.AmountCell(r.Unit(), level.Loss))
	}
	b.Text("On average, one block in that time has a larger %s. Levels far beyond the length of the window rest on the shape ξ alone.", side)
}
