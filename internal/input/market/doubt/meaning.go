package doubt

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"varlab/internal/base/notice"
	"varlab/internal/input/market/behaviour"
	"varlab/internal/input/market/heading"
	"varlab/internal/input/market/request"
	"varlab/internal/input/market/series"
	"varlab/internal/input/market/source"
	"varlab/internal/input/sheet"
)

// findOtherKind doubts a kind that was detected, where the series does not behave like it.
func (r *examiner) findOtherKind(x *series.Series) []finding {
	const (
		fewest, fewestToWander = 30, 100     // values
		wildestMove, calmMove  = 0.25, 0.005 // the typical move of any daily price, and of a calm one, in logs
	)
	switch p := x.Profile(); {
	case r.Request.Input.Kind != "" || x.Use != series.AsAsset || p.Count < fewest:
	case r.Kind == request.Prices:
		// A pegged exchange rate has no trend either, but its moves are small.
		typical := x.TypicalMove()
		wild := typical > wildestMove*math.Sqrt(max(1, x.Group.DaysARow()))
		if x.Measure == series.ByRatio && (wild || typical > calmMove && p.Count >= fewestToWander && p.Memoryless) {
			return about("does not move like a price")
		}
	case p.Persistent && p.Size > 1:
		return about("moves like a price or a running total, and not like %s", series.KindNames[r.Kind])
	case p.Negatives == 0 && r.Kind == request.Returns && p.Size > 0.5*x.Source.Divisor(x.Column, r.Kind):
		return about("is never negative, though a return of 1%% is written 0.01 and not 1.01")
	}
	return nil
}

func (r *examiner) kindAnswers([]*series.Series) (answers []notice.Answer) {
	for _, kind := range request.Kinds {
		answers = append(answers, notice.Answer{Label: request.Labels[kind], Setting: "input.kind", Value: kind})
	}
	return answers
}

func (r *examiner) findOpenUnit(x *series.Series) []finding {
	if r.KindOf(x) != request.Returns || !x.Source.UnitIsOpen || !r.standsForFile(x) {
		return nil
	}
	size := x.Profile().Size
	return about("has a typical return of %.2g, which could mean %.2g%% or %.2[1]g%%", size, 100*size)
}

func (r *examiner) unitAnswers(all []*series.Series) []notice.Answer {
	setting := all[0].Source.Setting("percent")
	return []notice.Answer{{Label: "Fractions: 0.01 is 1%", Setting: setting, Value: false}, {Label: "Percent: 1 is 1%", Setting: setting, Value: true}}
}

// findYield doubts a price that may be a yield.
func (r *examiner) findYield(x *series.Series) []finding {
	if r.Kind != request.Prices || r.Request.Changes || x.Use != series.AsAsset {
		return nil
	}
	return r.signOfYield(x)
}

// signOfYield says why a series may be a yield: it is low enough, and is named or moves as one. Of a series
// whose values were not needed, only the name is known.
func (r *examiner) signOfYield(x *series.Series) []finding {
	known := len(x.Values) > 0
	if slices.ContainsFunc(r.Request.Input.Confirmed[request.DoubtYield], x.IsCalled) || known && behaviour.Share(x.Values, func(v float64) bool { return v > behaviour.HighestYield }) > 0.5 {
		return nil
	}
	named := func(name string) bool { return heading.NamesYield(name, false) }
	byFile := len(x.Source.Series) == 1 && (!known || slices.Max(x.Values) < behaviour.HighestYield) && heading.IsFileOfYields(x.Source.Stem(), x.Column.Label)
	switch {
	case x.Column.HasPercentSign && r.Kind == request.Prices || byFile || slices.ContainsFunc([]string{x.Column.Label, x.Column.Ticker, x.Group.Ticker}, named):
		return about("looks like a yield or an interest rate")
	case known && r.Kind == request.Prices && behaviour.MovesAsYield(x.Values):
		return about("moves like a yield or an interest rate: its steps keep their size as its level changes")
	}
	return nil
}

func (r *examiner) Yields(all []*series.Series) []string {
	return series.NamesOf(slices.DeleteFunc(all, func(x *series.Series) bool { return r.signOfYield(x) == nil }))
}

func (r *examiner) yieldAnswers(all []*series.Series) (answers []notice.Answer) {
	const face, usualYears = 1_000_000, 10
	if len(r.Request.Assets) == 0 { // so there are no holdings to lose
		x := all[len(all)-1]
		years, coupon := cmp.Or(heading.Maturity(x.Column.Label), heading.Maturity(x.Name), usualYears), max(0, math.Round(100*x.Values[len(x.Values)-1])/1e4)
		bond := map[string]any{"type": "bond", "series": x.Name, "face": face, "years": years, "coupon": coupon}
		label := fmt.Sprintf("A %.3g-year bond on %s", years, x.Name)
		answers = append(answers, notice.Answer{Label: label, Setting: "portfolio", Value: map[string]any{"positions": []any{bond}}})
	}
	return append(answers,
		notice.Answer{Label: "Changes in the yield itself", Setting: "returns", Value: "change"},
		r.Request.Input.Confirm("It is a price", request.DoubtYield, series.NamesOf(all)...))
}

const subunitsInUnit = 100

// findSubunit brings a price to the unit that the holdings count in: pounds, unless they say pence.
func (r *examiner) findSubunit(x *series.Series) []finding {
	change := func(factor float64, why string) []finding {
		if factor == 1 {
			return nil
		}
		return []finding{{whole: true, settled: true, factor: factor, what: fmt.Sprintf("%s, so its values were multiplied by %g", why, factor)}}
	}
	if r.KindOf(x) != request.Prices {
		return nil
	}
	for _, name := range []string{x.Name, x.Column.Header, x.Source.Stem()} {
		if factor, given := r.Request.Input.Scale[name]; given && x.IsCalled(name) {
			return change(factor, "is in another unit by your settings")
		}
	}
	if x.Use != series.AsAsset {
		return nil
	}
	written, counted := x.WrittenUnit(), r.Request.Currencies[x.Name]
	if len(r.Request.Assets) == 0 { // all are held, and only a holding that is not can have named a currency
		counted = ""
	}
	switched := len(r.jumps[unitSwitch]) > 0
	last, lowest, commonest := r.unitsInUse(x)
	toUnit := func(power int) float64 { return math.Pow(subunitsInUnit, float64(power-last)) }
	hasSubunit := func(currency string) bool {
		return slices.Contains([]string{"GBP", "ZAR", "ILS"}, series.CurrencyCode(currency))
	}
	switch {
	case series.Subunits[counted] != "" && switched:
		return change(toUnit(lowest+1), "is held in "+counted)
	case series.Subunits[counted] != "":
	case switched && (hasSubunit(written) || hasSubunit(counted) || hasSubunit(series.ListedIn(x.Name))):
		return change(toUnit(lowest), "ends in hundredths of its currency")
	case len(r.jumps[unitSwitch]) > 1:
		return change(toUnit(commonest), "ends in another unit than most of its rows have")
	case series.Subunits[written] != "":
		return change(1.0/subunitsInUnit, "is quoted in "+written+", which are hundredths of "+series.Subunits[written])
	case written == "" && hasSubunit(counted) && series.ListedIn(x.Name) == counted:
		return about("is held in %s, but its exchange quotes most shares in hundredths of that, such as pence", counted)
	}
	return nil
}

// unitsInUse follows the changes of unit in a series. It returns the last unit, the lowest and the commonest, each as
// the power of 100 by which its values exceed those in the first unit.
func (r *examiner) unitsInUse(x *series.Series) (last, lowest, commonest int) {
	rows, from := map[int]int{}, 0
	for _, s := range append(stepsOf(r.jumps[unitSwitch]), step{row: len(x.Values)}) {
		if rows[last] += s.row - from; rows[last] > rows[commonest] {
			commonest = last
		}
		last, from = last+int(math.Round(s.size/math.Log(subunitsInUnit))), s.row
		lowest = min(lowest, last)
	}
	return last, lowest, commonest
}

func (r *examiner) subunitAnswers(all []*series.Series) []notice.Answer {
	in, names := r.Request.Input, series.NamesOf(all)
	return []notice.Answer{in.Rescale("In hundredths, such as pence", 1.0/subunitsInUnit, names...), in.Rescale("In "+r.Request.Currencies[names[0]], 1, names...)}
}

// findUnreadDates doubts the order of a file that seems to have dates, though none could be read.
func (r *examiner) findUnreadDates(x *series.Series) []finding {
	s := x.Source
	if s.Dates != nil || s.Input.NewestFirst || !r.standsForFile(x) {
		return nil
	}
	seeming := s.PossibleDates()
	if len(seeming) == 0 || slices.ContainsFunc(seeming, s.EndsHigher) {
		return nil
	}
	c := seeming[0]
	return about("has no dates that can be read, though %s may hold them (%s)", c.Header, sheet.Shorten(s.Cell(0, c)))
}

// standsForFile reports whether a series is the first that is held from its file.
func (r *examiner) standsForFile(x *series.Series) bool {
	return x == source.First(r.Held, func(y *series.Series) bool { return y.Source == x.Source })
}

func (r *examiner) orderAnswers(all []*series.Series) []notice.Answer {
	s := all[0].Source
	answers := []notice.Answer{
		{Label: "The first row", Setting: s.Setting("dateColumn"), Value: ""},
		{Label: "The last row", Setting: s.Setting("newestFirst"), Value: true},
	}
	for _, choice := range s.DateChoices() {
		answers = append(answers, notice.Answer{Label: choice.Label, Setting: s.Setting("dateColumn"), Value: choice.Value})
	}
	return answers
}
