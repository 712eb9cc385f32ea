package market

import (
	"math"
	"slices"
	"strings"

	"varlab/internal/market/behaviour"
	"varlab/internal/market/heading"
	"varlab/internal/notice"
	"varlab/internal/sheet"
)

var unitNames = map[bool]string{true: "percent", false: "fractions"}

// looksLikePercent judges the returns of one file. A typical move of 5% a day, or
// repeated losses of more than everything, are not believable as fractions.
func (r *reader) looksLikePercent(own []*series) bool {
	const leastDailyPercent, leastWithTotalLosses = 0.05, 0.02 // median sizes
	if proven := own[0].column.inPercent; proven != nil {
		return *proven
	}
	var sizes []float64
	for _, x := range own[:min(len(own), mostVoters)] {
		p, label := x.profile(), sheet.Fold(x.column.label)
		if strings.Contains(label, "%") || strings.Contains(label, "percent") || p.BelowMinusOne > 1 && p.Size > leastWithTotalLosses && !r.isLog(x) {
			return true
		}
		sizes = append(sizes, p.Size)
	}
	days := 1.0
	if g := own[0].group; g.dates != nil && len(g.rows) > 1 {
		days = max(1, float64(g.day(len(g.rows)-1)-g.day(0))/float64(len(g.rows)-1)*5/7)
	}
	return behaviour.Median(sizes) > leastDailyPercent*math.Sqrt(days)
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
		if s.input.Percent != nil {
			s.percent = *s.input.Percent
		} else {
			s.percent = len(own) == 0 || r.looksLikePercent(own)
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
