package overview

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"varlab/internal/base/figure"
	"varlab/internal/base/list"
	"varlab/internal/base/notice"
	"varlab/internal/input/market"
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
	f.distribution(b)
	for _, chance := range f.chancesOf(f.model) {
		b.Text("%s", f.chanceSentence(chance))
	}
}

func (f focus) distribution(b *section.Blocks) {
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
	if past := strings.ToLower(present.Plural(f.level.Side)); !own {
		about.Title = "Past " + past
		about.Description = f.model.Label + " forecasts no whole distribution, so its VaR and ES are set against past " +
			past + "."
	} else if f.Settings.Horizon > 1 {
		about.Title = "The " + f.level.Side + " over " + present.Span(f.Study)
	}
	b.Chart(f.tailChart(about, curve))
	if !own {
		b.Text("%s", about.Description)
	}
}

// tailChart shades the tail over the whole height too, since at 99% it is only a few pixels high.
func (f focus) tailChart(about chart.About, curve diagnose.Curve) *chart.Chart {
	const height = 170
	level, extreme, axis := f.level, "worst ", "← gains · losses →"
	if level.Side == settings.Gain {
		extreme, axis = "best ", "← losses · gains →"
	}
	body, tail, beyond := slices.Clone(curve.Density), list.NaNs(len(curve.X)), make([]bool, len(curve.X))
	for i := curve.Tail; i < len(curve.X); i++ {
		body[i], tail[i], beyond[i] = math.NaN(), curve.Density[i], true
	}
	c := chart.XY(about, f.unit.Axis(axis), curve.X, chart.Axis{Format: chart.Number}).Sketch().Height(height).
		Area("Density within the VaR", body, chart.Model(f.model.Index), 0.3).
		Area("Density beyond it", tail, chart.Bad, 0.9).
		Shade(extreme+figure.LevelText(1-level.Level), beyond, chart.Bad).
		Upright("VaR", float64(level.Next.VaR), chart.Ink, chart.LabelLeft).
		Upright("ES", float64(level.Next.ES), chart.Bad, chart.Dashed, chart.LabelRight)
	for _, loss := range f.Settings.LossAbove {
		if loss >= curve.X[0] && loss <= curve.X[len(curve.X)-1] {
			c.Upright("Asked about", loss, chart.Accent)
		}
	}
	return c.Asks("Chance of a " + level.Side + " above")
}

// riskSentence says what the next period's VaR and ES mean, without naming them.
// The odds are those of the next period, and need not hold on calmer or wilder ones.
func riskSentence(u section.Unit, noun string, horizon int, level *report.LevelReport) string {
	within, outOf := odds(level.Level)
	preposition, periods := "in", noun+"s"
	if horizon > 1 {
		periods = "periods of " + notice.Counted(horizon, noun)
	} else if noun == market.Day {
		preposition = "on"
	}
	opening := fmt.Sprintf("If the model is right, %s %s of %s %s like the next", preposition, notice.Grouped(within), notice.Grouped(outOf), periods)
	others := preposition + " the other one"
	if outOf-within > 1 {
		others = preposition + " the other " + notice.Grouped(outOf-within)
	}

	// A negative VaR is a bound on the opposite outcome.
	verb, opposite := verbOf(level.Side), verbOf(present.OtherSide(level.Side))
	valueAtRisk, shortfall := level.Next.VaR, level.Next.ES
	size := func(x figure.Number) string { return section.Amount(u, math.Abs(float64(x))) }
	bound := verb + " no more than"
	if valueAtRisk < 0 {
		bound = opposite + " at least"
	}
	first := fmt.Sprintf("%s you %s %s", opening, bound, size(valueAtRisk))
	switch {
	case !shortfall.Defined():
		return fmt.Sprintf("%s. There is no figure for the average %s %s.", first, level.Side, others)
	case valueAtRisk >= 0 && outOf-within == 1: // after a numeral, the amount would read as one number with it
		return fmt.Sprintf("%s; %s, %s on average.", first, others, size(shortfall))
	case shortfall < 0:
		verb = opposite
	}
	return fmt.Sprintf("%s; %s you %s %s on average.", first, others, verb, size(shortfall))
}

func verbOf(side string) string {
	if side == settings.Gain {
		return "gain"
	}
	return "lose"
}

// odds writes a level as so many in 100, or in the least power of ten that makes them whole.
func odds(level float64) (within, outOf int) {
	for outOf = 100; ; outOf *= 10 {
		exact := level * float64(outOf)
		if whole := math.Round(exact); math.Abs(exact-whole) < 1e-6 || outOf == 1e8 {
			return int(whole), outOf
		}
	}
}
