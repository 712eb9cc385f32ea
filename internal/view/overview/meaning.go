package overview

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"varlab/internal/base/figure"
	"varlab/internal/render/chart"
	"varlab/internal/render/section"
	"varlab/internal/stats/diagnose"
	"varlab/internal/study/report"
	"varlab/internal/study/settings"
	"varlab/internal/view/present"
)

// meaning answers "What does that mean?".
func (f focus) meaning(b *section.Blocks) {
	b.Headline("%s", riskSentence(f.unit, f.Noun(), f.Settings.Horizon, f.level))
	outcome, own := f.NextOutcome(f.model.Index, f.index)
	curve, drawable := diagnose.Outline(outcome, float64(f.level.Next.VaR), float64(f.level.Next.ES))
	if !drawable {
		return
	}
	about := chart.About{
		ID: "next-distribution", Title: "The next " + f.Noun() + "'s " + f.level.Side,
		Description: fmt.Sprintf("The curve is high where the %s is likely. The shaded tail beyond the VaR holds %s of the probability, and the ES is its average.",
			f.level.Side, figure.LevelText(1-f.level.Level)),
	}
	if f.Settings.Horizon > 1 {
		about.Title = "The " + f.level.Side + " over " + present.Span(f.Study)
	}
	if !own {
		about.Title = "Past " + strings.ToLower(present.Plural(f.level.Side))
		about.Description = f.model.Label + " forecasts no whole distribution, so its VaR and ES are set against past " + strings.ToLower(present.Plural(f.level.Side)) + "."
	}
	b.Chart(tailChart(about, f.unit.Axis(axisName(f.level.Side)), curve, f.level, chart.Model(f.model.Index)))
	if !own {
		b.Text("%s", about.Description)
	}
}

func axisName(side string) string {
	if side == settings.Gain {
		return "← losses · gains →"
	}
	return "← gains · losses →"
}

// tailChart shades the tail over the whole height too, since at 99% it is only a few pixels high.
func tailChart(about chart.About, x chart.Axis, curve diagnose.Curve, level *report.LevelReport, color chart.Color) *chart.Chart {
	const height = 170
	extreme := "worst "
	if level.Side == settings.Gain {
		extreme = "best "
	}
	body, tail, beyond := slices.Clone(curve.Density), slices.Clone(curve.Density), make([]bool, len(curve.X))
	for i := range curve.X {
		if beyond[i] = i >= curve.Tail; beyond[i] {
			body[i] = math.NaN()
		} else {
			tail[i] = math.NaN()
		}
	}
	return chart.XY(about, x, curve.X, chart.Axis{Format: chart.Number}).Sketch().Height(height).
		Area("Density within the VaR", body, color, 0.3).
		Area("Density beyond it", tail, chart.Bad, 0.9).
		Shade(extreme+figure.LevelText(1-level.Level), beyond, chart.Bad).
		Upright("VaR", float64(level.Next.VaR), chart.Ink, chart.LabelLeft).
		Upright("ES", float64(level.Next.ES), chart.Bad, chart.Dashed, chart.LabelRight)
}
