package overview

import (
	"fmt"
	"math"

	"varlab/internal/base/figure"
	"varlab/internal/base/notice"
	"varlab/internal/input/market"
	"varlab/internal/render/section"
	"varlab/internal/study/report"
	"varlab/internal/study/settings"
	"varlab/internal/view/present"
)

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
