package doubt

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"varlab/internal/base/list"
	"varlab/internal/base/notice"
	"varlab/internal/input/market/behaviour"
	"varlab/internal/input/market/heading"
	"varlab/internal/input/market/request"
	"varlab/internal/input/market/series"
	"varlab/internal/input/market/source"
	"varlab/internal/input/sheet"
)

// doubtsOrder doubts the order of a file that seems to have dates, though none could be read.
func (r examiner) doubtsOrder() bool {
	s := r.Source
	if s.Dates != nil || s.Input.NewestFirst || !r.standsForFile() {
		return false
	}
	seeming := s.PossibleDates()
	if len(seeming) == 0 || slices.ContainsFunc(seeming, s.EndsHigher) {
		return false
	}
	answers := append([]notice.Answer{
		{Label: "The first row", Setting: s.Setting("dateColumn"), Value: ""},
		{Label: "The last row", Setting: s.Setting("newestFirst"), Value: true},
	}, answersAt(s.Setting("dateColumn"), s.DateChoices())...)
	what := fmt.Sprintf("has no dates that can be read, though %s may hold them (%s)",
		seeming[0].Header, sheet.Shorten(s.Cell(0, seeming[0])))
	return r.ask("doubtful-dates", what, "Which row is the oldest?", offering(answers...))
}

// standsForFile reports whether the series is the first that is held from its file.
func (r examiner) standsForFile() bool {
	return r.Series == source.First(r.Held, func(x *series.Series) bool { return x.Source == r.Source })
}

func answersAt(setting string, choices []notice.Choice) []notice.Answer {
	return list.Mapped(choices, func(c notice.Choice) notice.Answer {
		return notice.Answer{Label: c.Label, Setting: setting, Value: c.Value}
	})
}

// doubtsKind doubts a kind that was detected, where the series does not behave like it.
func (r examiner) doubtsKind() bool {
	const (
		fewest, fewestToWander = 30, 100     // values
		wildestMove, calmMove  = 0.25, 0.005 // the typical move of any daily price, and of a calm one, in logs
	)
	what, kinds := "", answersAt("input.kind", request.Choices(request.Kinds))
	switch p := r.Profile(); {
	case r.Request.Input.Kind != "" || r.Use != series.AsAsset || p.Count < fewest:
	case r.Kind == request.Prices:
		// A pegged exchange rate has no trend either, but its moves are small.
		typical := r.TypicalMove()
		wild := typical > wildestMove*math.Sqrt(max(1, r.Group.DaysARow()))
		if r.Measure == series.ByRatio && (wild || typical > calmMove && p.Count >= fewestToWander && p.Memoryless) {
			what = "does not move like a price"
		}
	case p.Persistent && p.Size > 1:
		what = "moves like a price or a running total, and not like " + series.KindNames[r.Kind]
	case p.Negatives == 0 && r.Kind == request.Returns && p.Size > 0.5*r.Source.Divisor(r.Column, r.Kind):
		what = "is never negative, though a return of 1% is written 0.01 and not 1.01"
	}
	return what != "" && r.ask("doubtful-kind", what, "What are the values?", offering(kinds...))
}

// doubtsPercent doubts the unit of a file whose returns could be fractions or percent.
func (r examiner) doubtsPercent() bool {
	if r.KindOf(r.Series) != request.Returns || !r.Source.UnitIsOpen || !r.standsForFile() {
		return false
	}
	size, setting := r.Profile().Size, r.Source.Setting("percent")
	what := fmt.Sprintf("has a typical return of %.2g, which could mean %.2g%% or %.2[1]g%%", size, 100*size)
	return r.ask("percent", what, "Are the returns fractions, or in percent?", offering(
		notice.Answer{Label: "Fractions: 0.01 is 1%", Setting: setting, Value: false},
		notice.Answer{Label: "Percent: 1 is 1%", Setting: setting, Value: true}))
}

// doubtsPrice doubts a price that may be a yield.
func (r examiner) doubtsPrice() bool {
	const question = "A yield is no price: a bond loses when its yield rises, and by another amount. " +
		"What is to be measured?"
	if r.Kind != request.Prices || r.Request.Changes || r.Use != series.AsAsset {
		return false
	}
	what := r.signOfYield(r.Series)
	return what != "" && r.ask(request.DoubtYield, what, question, r.yieldAnswers)
}

// signOfYield says why a series may be a yield: it is low enough, and is named or moves as one. Of a series
// whose values were not needed, only the name is known.
func (r *Doubts) signOfYield(x *series.Series) string {
	known := len(x.Values) > 0
	if slices.ContainsFunc(r.Request.Input.Confirmed[request.DoubtYield], x.IsCalled) || known && behaviour.Share(x.Values, func(v float64) bool { return v > behaviour.HighestYield }) > 0.5 {
		return ""
	}
	named := func(name string) bool { return heading.NamesYield(name, false) }
	byFile := len(x.Source.Series) == 1 && (!known || slices.Max(x.Values) < behaviour.HighestYield) && heading.IsFileOfYields(x.Source.Stem(), x.Column.Label)
	switch {
	case x.Column.HasPercentSign && r.Kind == request.Prices || byFile || slices.ContainsFunc([]string{x.Column.Label, x.Column.Ticker, x.Group.Ticker}, named):
		return "looks like a yield or an interest rate"
	case known && r.Kind == request.Prices && behaviour.MovesAsYield(x.Values):
		return "moves like a yield or an interest rate: its steps keep their size as its level changes"
	}
	return ""
}

// Yields returns the names of the series that look like yields.
func (r *Doubts) Yields(all []*series.Series) []string {
	return series.NamesOf(slices.DeleteFunc(all, func(x *series.Series) bool { return r.signOfYield(x) == "" }))
}

func (r *Doubts) yieldAnswers(all []*series.Series) (answers []notice.Answer) {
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

// settleUnit takes out the changes of unit, and brings a price to the unit that the holdings count in: pounds, unless
// they say pence.
func (r examiner) settleUnit(switches []jump) {
	for _, j := range switches {
		r.note("unit", "A change of unit by 100, as between pence and pounds, was taken out: %s.",
			r.NameOn(r.Days[j.row])+" "+j.what)
	}
	takeOutOfQuotes(r.Series, switches)
	if r.KindOf(r.Series) != request.Prices {
		return
	}
	for _, name := range []string{r.Name, r.Column.Header, r.Source.Stem()} {
		if factor, given := r.Request.Input.Scale[name]; given && r.IsCalled(name) {
			r.rescale(factor, "is in another unit by your settings")
			return
		}
	}
	if r.Use == series.AsAsset {
		r.settleSubunit(switches)
	}
}

// settleSubunit goes by the currency of the holdings, the unit that the file writes, and its changes of unit.
func (r examiner) settleSubunit(switches []jump) {
	written, counted, listed := r.WrittenUnit(), r.Request.Currencies[r.Name], series.ListedIn(r.Name)
	if len(r.Request.Assets) == 0 { // all are held, and only a holding that is not can have named a currency
		counted = ""
	}
	last, lowest, commonest := r.unitsInUse(switches)
	toUnit := func(power int) float64 { return math.Pow(subunitsInUnit, float64(power-last)) }
	hasSubunit := func(currency string) bool {
		return slices.Contains([]string{"GBP", "ZAR", "ILS"}, series.CurrencyCode(currency))
	}
	switch {
	case series.Subunits[counted] != "" && len(switches) > 0:
		r.rescale(toUnit(lowest+1), "is held in "+counted)
	case series.Subunits[counted] != "":
	case len(switches) > 0 && (hasSubunit(written) || hasSubunit(counted) || hasSubunit(listed)):
		r.rescale(toUnit(lowest), "ends in hundredths of its currency")
	case len(switches) > 1:
		r.rescale(toUnit(commonest), "ends in another unit than most of its rows have")
	case series.Subunits[written] != "":
		r.rescale(1.0/subunitsInUnit, "is quoted in "+written+", which are hundredths of "+series.Subunits[written])
	case written == "" && hasSubunit(counted) && listed == counted:
		what := "is held in " + counted + ", but its exchange quotes most shares in hundredths of that, such as pence"
		r.ask("pence", what, "Which unit are the prices in?", func(all []*series.Series) []notice.Answer {
			in, names := r.Request.Input, series.NamesOf(all)
			pence := in.Rescale("In hundredths, such as pence", 1.0/subunitsInUnit, names...)
			return []notice.Answer{pence, in.Rescale("In "+counted, 1, names...)}
		})
	}
}

func (r examiner) rescale(factor float64, why string) {
	if factor == 1 {
		return
	}
	for _, column := range r.Lists() {
		floats.Scale(factor, *column)
	}
	r.note("pence", "The unit was changed: %s.",
		fmt.Sprintf("%s %s, so its values were multiplied by %g", r.Name, why, factor))
}

// unitsInUse follows the changes of unit in a series. It returns the last unit, the lowest and the commonest, each as
// the power of 100 by which its values exceed those in the first unit.
func (r examiner) unitsInUse(switches []jump) (last, lowest, commonest int) {
	rows, from := map[int]int{}, 0
	for _, j := range append(switches, jump{step: step{row: len(r.Values)}}) {
		if rows[last] += j.row - from; rows[last] > rows[commonest] {
			commonest = last
		}
		last, from = last+int(math.Round(j.size/math.Log(subunitsInUnit))), j.row
		lowest = min(lowest, last)
	}
	return last, lowest, commonest
}
