package market

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"varlab/internal/base/notice"
	"varlab/internal/input/market/behaviour"
	"varlab/internal/input/market/heading"
	"varlab/internal/input/sheet"
)

var unitNames = map[bool]string{true: "percent", false: "fractions"}

// A unitGuess says whether returns are in percent, and whether they could as well not be.
type unitGuess struct{ percent, open bool }

// guessUnit judges the returns of one file. A typical move of 10% a day, or
// repeated losses of more than everything, are not believable as fractions.
func (r *reader) guessUnit(own []*series) unitGuess {
	// Median sizes of a day's return. Between the first two it could be a wild coin's as a fraction, or a calm fund's in percent.
	const mostFraction, leastPercent, leastWithTotalLosses = 0.04, 0.1, 0.02
	// Without dates, a row may be a month or a year.
	const mostUndatedFraction, leastUndatedPercent = 0.05, 0.3
	if proven := own[0].column.inPercent; proven != nil {
		return unitGuess{percent: *proven}
	}
	var sizes []float64
	for _, x := range own[:min(len(own), mostVoters)] {
		p, label := x.profile(), sheet.Fold(x.column.label)
		if strings.Contains(label, "%") || strings.Contains(label, "percent") || p.BelowMinusOne > 1 && p.Size > leastWithTotalLosses && !r.isLog(x) {
			return unitGuess{percent: true}
		}
		sizes = append(sizes, p.Size)
	}
	size, low, high := behaviour.Median(sizes), mostUndatedFraction, leastUndatedPercent
	if g := own[0].group; g.dates != nil {
		root := math.Sqrt(max(1, g.daysARow()*5/7))
		low, high = mostFraction*root, leastPercent*root
	}
	return unitGuess{percent: size > high, open: size > low && size <= high}
}

// leavesPercent reports whether returns in percent are left as they stand, at the user's wish. The figures are then in percent too.
func (r *reader) leavesPercent(x *series) bool {
	if r.kindOf(x) != Returns || x.source.divisor(x.column, r.kind) != 1 {
		return false
	}
	return r.guessUnit([]*series{x}).percent
}

func (r *reader) findOpenUnit(x *series) []spot {
	if r.kindOf(x) != Returns || !x.source.unitIsOpen || x != r.firstOf(x.source) {
		return nil
	}
	size := x.profile().Size
	return []spot{{whole: true, what: fmt.Sprintf("has a typical return of %.2g, which could mean %.2g%% or %.2[1]g%%", size, 100*size)}}
}

func (r *reader) unitAnswers(all []*series) []notice.Answer {
	setting := all[0].source.setting("percent")
	return []notice.Answer{{Label: "Fractions: 0.01 is 1%", Setting: setting, Value: false}, {Label: "Percent: 1 is 1%", Setting: setting, Value: true}}
}

// settleUnits decides for each file whether its returns are in percent, and
// returns what input.percent would have to be to give the same result.
func (r *reader) settleUnits() *notice.Problem {
	var decided *source
	bare := slices.ContainsFunc(r.held, func(x *series) bool { return !x.column.percent })
	r.percent = !bare
	for _, own := range bySource(r.held) {
		s := own[0].source
		own = slices.DeleteFunc(slices.Clone(own), func(x *series) bool { return x.column.percent })
		switch {
		case s.input.Percent != nil:
			s.percent = *s.input.Percent
		case len(own) == 0:
			s.percent = true
		default:
			guess := r.guessUnit(own)
			s.percent, s.unitIsOpen = guess.percent, guess.open
		}
		// Beside bare numbers, input.percent is about those, and 1.5% is 0.015 regardless.
		s.signsCount = bare && r.request.Input.Files[s.name].Percent == nil
		if r.request.Input.Files[s.name].Percent != nil || len(own) == 0 && bare {
			continue
		}
		if decided != nil && decided.percent != s.percent {
			return s.own(notice.Problemf("percent", "Its returns look like %s, but those of %s like %s. Say which they are.",
				unitNames[s.percent], decided.name, unitNames[decided.percent]).
				At("input.percent", notice.Choice{Label: s.name + " is in percent", Value: true}, notice.Choice{Label: s.name + " is in fractions", Value: false}))
		}
		decided, r.percent = s, s.percent
	}
	if given := r.request.Input.Percent; given != nil {
		r.percent = *given
	}
	return nil
}

// divisor returns what the values of a column are divided by.
func (s *source) divisor(c *column, kind string) float64 {
	if kind == Returns && (s.percent || c.percent && s.signsCount) {
		return 100
	}
	return 1
}

// hasLosses reports whether a column of returns or P&L has losses positive.
func (s *source) hasLosses(c *column, kind string) bool {
	if kind == Prices {
		return false
	}
	if s.input.Losses != nil {
		return *s.input.Losses
	}
	return c.Role == heading.Loss && c.Exact
}

func unitChoice(percent bool) notice.Choice {
	return notice.Choice{Label: "They are in " + unitNames[percent], Value: percent}
}
