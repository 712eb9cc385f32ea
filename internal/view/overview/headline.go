package overview

import (
	"fmt"
	"math"

	"varlab/internal/figure"
	"varlab/internal/section"
	"varlab/internal/study"
)

// riskSentence says what the next period's VaR and ES mean, without naming them.
func riskSentence(u section.Unit, horizon int, level *study.LevelReport) string {
	within, outOf := odds(level.Level)
	opening := fmt.Sprintf("On %s days in %s", section.Count(within), section.Count(outOf))
	span, others := " in a day", "on the other day"
	if outOf-within > 1 {
		others = "on the other " + section.Counted(outOf-within, "day")
	}
	if horizon > 1 {
		opening = fmt.Sprintf("In %s out of %s periods of %d days", section.Count(within), section.Count(outOf), horizon)
		span, others = "", "in the other one"
		if outOf-within > 1 {
			others = "in the other " + section.Count(outOf-within)
		}
	}

	// A negative VaR is a bound on the opposite outcome.
	verb, opposite := "lose", "gain"
	if level.Side == study.Gain {
		verb, opposite = opposite, verb
	}
	valueAtRisk, shortfall := level.Next.VaR, level.Next.ES
	size := func(x figure.Number) string { return section.Amount(u, math.Abs(float64(x))) }
	bound := verb + " no more than"
	if valueAtRisk < 0 {
		bound = opposite + " at least"
	}
	first := fmt.Sprintf("%s you should %s %s%s", opening, bound, size(valueAtRisk), span)
	switch {
	case !shortfall.Defined():
		return fmt.Sprintf("%s; %s the %s has no finite average.", first, others, level.Side)
	case valueAtRisk >= 0:
		return fmt.Sprintf("%s; %s, %s on average.", first, others, size(shortfall))
	case shortfall < 0:
		verb = opposite
	}
	return fmt.Sprintf("%s; %s you should %s %s on average.", first, others, verb, size(shortfall))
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
