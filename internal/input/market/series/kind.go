package series

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"varlab/internal/base/list"
	"varlab/internal/base/notice"
	"varlab/internal/input/market/behaviour"
	"varlab/internal/input/market/heading"
	"varlab/internal/input/market/notes"
	"varlab/internal/input/market/request"
	"varlab/internal/input/market/source"
	"varlab/internal/input/sheet"
)

func likelyKind(x *Series) string {
	const lowestReturn = -100 // in percent
	c, p := x.Column, x.Profile()
	switch {
	case c.Role.IsPnL() && !c.HasPercentSign:
		return request.PnL
	case c.Role.IsReturn() && (p.Negatives > 0 || p.Size <= 2 && !p.Persistent):
		return request.Returns
	case c.HasPercentSign && !p.Persistent:
		return request.Returns
	case p.IsPositive(), p.Persistent, c.Role.IsClose() && c.Exact && p.Negatives*4 <= p.Count:
		return request.Prices
	case c.HasCurrencySign || p.Size > behaviour.LargestTypicalReturn || p.Lowest < lowestReturn:
		return request.PnL
	}
	return request.Returns
}

// mostVoters is how many series of a file decide its kind and unit.
const mostVoters = 50

// detectKind lets the series of each file vote, and requires the files to agree.
func detectKind(all []*Series) (string, *notice.Problem) {
	kind := ""
	var first *Source
	for _, own := range bySource(all) {
		votes := map[string]int{}
		for _, x := range own[:min(len(own), mostVoters)] {
			votes[likelyKind(x)]++
		}
		winner := slices.MaxFunc(request.Kinds, func(a, b string) int { return votes[a] - votes[b] })
		if kind != "" && winner != kind {
			return "", notice.Problemf("kind", "%s looks like %s but %s like %s, and the files must be of one kind. Replace one of them, or say which kind both are.",
				first.Name, KindNames[kind], own[0].Source.Name, KindNames[winner]).At("input.kind", request.Choices(request.Kinds)...)
		}
		kind, first = winner, own[0].Source
	}
	return kind, nil
}

var KindNames = map[string]string{request.Prices: "prices", request.Returns: "returns", request.PnL: "profit and loss"}

// noteKind says how the values were taken. It is the same whether the kind was
// detected or given, so that resolved settings reproduce a report.
func (r *Set) noteKind() {
	assets := list.Where(r.Held, (*Series).isAsset)
	if len(assets) == 0 {
		return
	}
	r.Notes.Note(notice.Notef("kind", "Read %s as %s.", notice.Listed(NamesOf(assets), notes.FewNames), KindNames[r.Kind]).
		At("input.kind", request.ChoicesBut(request.Kinds, r.Kind)...))
	if r.Kind != request.Returns {
		return
	}
	x := assets[0]
	divisor := x.Source.Divisor(x.Column, r.Kind)
	mixed := ""
	if slices.ContainsFunc(assets, func(y *Series) bool { return y.Source.Divisor(y.Column, r.Kind) != divisor }) {
		mixed = fmt.Sprintf(" Not all series have that unit: some are in %s.", unitNames[divisor == 1])
	}
	how := map[bool]string{true: "in percent and divided by 100", false: "as they stand"}[divisor == 100]
	r.Notes.Note(notice.Notef("percent", "Returns were taken %s, so a typical move of %s is %.3g%%.%s", how, x.Name, x.Profile().Size/divisor*100, mixed).
		At("input.percent", notice.Choice{Label: "They are in " + unitNames[!r.Percent], Value: !r.Percent}))
}

var unitNames = map[bool]string{true: "percent", false: "fractions"}

// guessUnit says whether the returns of one file are in percent, and whether that is open to doubt. A typical move of
// 10% a day, or repeated losses of more than everything, are not believable as fractions.
func (r *Set) guessUnit(own ...*Series) (percent, open bool) {
	// These are median sizes of a day's return. A size between the first two is ambiguous: it fits a volatile
	// cryptocurrency in fractions, and a calm fund in percent.
	const mostFraction, leastPercent, leastWithTotalLosses = 0.04, 0.1, 0.02
	// Without dates, a row may be a month or a year.
	const mostUndatedFraction, leastUndatedPercent = 0.05, 0.3
	if proven := own[0].Column.ProvenPercent; proven != nil {
		return *proven, false
	}
	var sizes []float64
	for _, x := range own[:min(len(own), mostVoters)] {
		p, label := x.Profile(), sheet.Fold(x.Column.Label)
		if strings.Contains(label, "%") || strings.Contains(label, "percent") || p.BelowMinusOne > 1 && p.Size > leastWithTotalLosses && !r.isLog(x) {
			return true, false
		}
		sizes = append(sizes, p.Size)
	}
	size, low, high := behaviour.Median(sizes), mostUndatedFraction, leastUndatedPercent
	if g := own[0].Group; g.Dates != nil {
		root := math.Sqrt(max(1, g.DaysARow()*5/7))
		low, high = mostFraction*root, leastPercent*root
	}
	return size > high, size > low && size <= high
}

// LeavesPercent reports whether returns in percent are left as they stand, at the user's wish. The figures are then in percent too.
func (r *Set) LeavesPercent(x *Series) bool {
	percent, _ := r.guessUnit(x)
	return percent && r.KindOf(x) == request.Returns && x.Source.Divisor(x.Column, r.Kind) == 1
}

// settleUnits decides for each file whether its returns are in percent, and
// sets r.Percent to the value of input.percent that would give the same result.
func (r *Set) settleUnits() *notice.Problem {
	var decided *Source
	bare := slices.ContainsFunc(r.Held, func(x *Series) bool { return !x.Column.HasPercentSign })
	r.Percent = !bare
	for _, own := range bySource(r.Held) {
		s := own[0].Source
		own = slices.DeleteFunc(slices.Clone(own), func(x *Series) bool { return x.Column.HasPercentSign })
		switch {
		case s.Input.Percent != nil:
			s.Percent = *s.Input.Percent
		case len(own) == 0:
			s.Percent = true
		default:
			s.Percent, s.UnitIsOpen = r.guessUnit(own...)
		}
		// If some columns have no % sign, input.percent applies only to those, and 1.5% is always 0.015.
		s.signsCount = bare && r.Request.Input.Files[s.Name].Percent == nil
		if r.Request.Input.Files[s.Name].Percent != nil || len(own) == 0 && bare {
			continue
		}
		if decided != nil && decided.Percent != s.Percent {
			return s.Locate(notice.Problemf("percent", "Its returns look like %s, but those of %s like %s. Say which they are.",
				unitNames[s.Percent], decided.Name, unitNames[decided.Percent]).
				At("input.percent", notice.Choice{Label: s.Name + " is in percent", Value: true}, notice.Choice{Label: s.Name + " is in fractions", Value: false}))
		}
		decided, r.Percent = s, s.Percent
	}
	if given := r.Request.Input.Percent; given != nil {
		r.Percent = *given
	}
	return nil
}

// Divisor returns what the values of a column are divided by.
func (s *Source) Divisor(c *source.Column, kind string) float64 {
	if kind == request.Returns && (s.Percent || c.HasPercentSign && s.signsCount) {
		return 100
	}
	return 1
}

// HasLosses reports whether a column of returns or P&L has losses positive.
func (s *Source) HasLosses(c *source.Column, kind string) bool {
	if kind == request.Prices {
		return false
	}
	if s.Input.Losses != nil {
		return *s.Input.Losses
	}
	return c.Role == heading.Loss && c.Exact
}
