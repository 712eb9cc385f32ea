package market

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"varlab/internal/base/notice"
	"varlab/internal/input/market/behaviour"
	"varlab/internal/input/market/heading"
)

// findYield doubts a price that may be a yield.
func (r *reader) findYield(x *series) []spot {
	if r.kind != Prices || r.request.Changes || x.use != asAsset {
		return nil
	}
	if sign := r.signOfYield(x); sign != "" {
		return []spot{{whole: true, what: sign}}
	}
	return nil
}

// signOfYield says why a series may be a yield: it is low enough, and is named or moves as one. Of a series
// whose values were not needed, only the name is known.
func (r *reader) signOfYield(x *series) string {
	known := len(x.values) > 0
	if slices.ContainsFunc(r.request.Input.Confirmed[DoubtYield], x.isCalled) || known && behaviour.Share(x.values, func(v float64) bool { return v > highestYield }) > 0.5 {
		return ""
	}
	named := func(name string) bool { return heading.NamesYield(name, false) }
	byFile := len(x.source.series) == 1 && (!known || slices.Max(x.values) < highestYield) && heading.IsFileOfYields(x.source.stem(), x.column.label)
	switch {
	case x.column.percent && r.kind == Prices || byFile || slices.ContainsFunc([]string{x.column.label, x.column.ticker, x.group.ticker}, named):
		return "looks like a yield or an interest rate"
	case known && r.kind == Prices && behaviour.MovesAsYield(x.values):
		return "moves like a yield or an interest rate: its steps keep their size as its level changes"
	}
	return ""
}

func (r *reader) yieldsAmong(all []*series) []string {
	return namesOf(slices.DeleteFunc(all, func(x *series) bool { return r.signOfYield(x) == "" }))
}

func (r *reader) yieldAnswers(all []*series) (answers []notice.Answer) {
	const face, usualYears = 1_000_000, 10
	if len(r.request.Assets) == 0 { // so there are no holdings to lose
		x := all[len(all)-1]
		years, coupon := cmp.Or(heading.Maturity(x.column.label), heading.Maturity(x.name), usualYears), max(0, math.Round(100*x.values[len(x.values)-1])/1e4)
		bond := map[string]any{"type": "bond", "series": x.name, "face": face, "years": years, "coupon": coupon}
		label := fmt.Sprintf("A %.3g-year bond on %s", years, x.name)
		answers = append(answers, notice.Answer{Label: label, Setting: "portfolio", Value: map[string]any{"positions": []any{bond}}})
	}
	return append(answers,
		notice.Answer{Label: "Changes in the yield itself", Setting: "returns", Value: "change"},
		r.request.Input.Confirm("It is a price", DoubtYield, namesOf(all)...))
}
