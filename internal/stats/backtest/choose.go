package backtest

import (
	"cmp"
	"slices"

	"varlab/internal/base/figure"
	"varlab/internal/base/list"
	"varlab/internal/base/notice"
)

// A Choice is the one model to quote at every level of a side.
type Choice struct {
	Model int
	// Why says so in whole sentences.
	Why string
}

// A Contender is a model with its backtests at every level of a side.
type Contender struct {
	Label  string
	Trials []*Result
	// VaR is the next one at the highest level, and undefined if the model has none.
	VaR figure.Number
	// Warned says that there is a reason to distrust its next figures at some level.
	Warned bool
}

type contender struct {
	*Contender
	index int
	loss  float64 // its quantile loss over the least of any model, summed over the levels
}

func (c contender) rejected() bool {
	return slices.ContainsFunc(c.Trials, func(r *Result) bool { return r.Verdict == Reject || r.ESVerdict == Reject })
}

// A model with one of these flaws is set aside, unless all the remaining models have it. The most serious comes first.
var flaws = []struct {
	has                     func(contender) bool
	ofOne, ofSeveral, ofAll string
}{
	{func(c contender) bool { return !c.VaR.Defined() }, "has no forecast for the next period", "have no forecast for the next period", ""},
	{func(c contender) bool { return c.Warned }, "is set aside for a warning", "are set aside for their warnings", "No model is free of warnings at every level."},
	{
		contender.rejected, "is set aside for failing a backtest", "are set aside for failing a backtest",
		"Every model with figures fit to quote has its VaR or its ES rejected at some level.",
	},
}

// Choose takes the most accurate model over all the levels, among those that are neither warned of nor rejected on VaR or ES.
// Failing that it takes the best without a warning, and failing that the best that is not rejected. A model with no
// figure for the next period is taken only if none has one. The noun is what one loss of the trials spans.
func Choose(contenders []Contender, noun string) Choice {
	if len(contenders) == 1 {
		return Choice{Why: contenders[0].Label + " is the only model."}
	}
	field, ranked := rankContenders(contenders)
	eligible, setAside, shortcomings := field, make([][]contender, len(flaws)), ""
	for i, flaw := range flaws {
		kept := slices.DeleteFunc(slices.Clone(eligible), flaw.has)
		if len(kept) == 0 {
			shortcomings = sentences(shortcomings, flaw.ofAll)
			continue
		}
		setAside[i] = where(eligible, flaw.has)
		eligible = kept
	}
	chosen, why := middle(eligible, noun)
	if ranked {
		chosen, why = best(field, eligible, noun)
	}
	why = sentences(why, shortcomings)
	for i, flaw := range flaws {
		// Those that rank below the chosen model would have lost anyway.
		ahead := labelsOf(setAside[i], func(c contender) bool { return !ranked || compareLosses(c.loss, chosen.loss) <= 0 })
		why = sentences(why, say(ahead, flaw.ofOne, flaw.ofSeveral))
	}
	return Choice{chosen.index, why}
}

func labelsOf(field []contender, keep func(contender) bool) []string {
	return list.Mapped(where(field, keep), func(c contender) string { return c.Label })
}

// rankContenders orders by quantile loss, and reports whether any level has the days for that.
// Each level counts alike: the loss at 95% is three times that at 99%, and would drown it in a plain sum.
func rankContenders(contenders []Contender) (field []contender, ranked bool) {
	for i := range contenders {
		field = append(field, contender{Contender: &contenders[i], index: i})
	}
	for level, trial := range contenders[0].Trials {
		if tooFewDays(trial.Expected) {
			continue
		}
		lossOf := func(c contender) float64 { return float64(c.Trials[level].QuantileLoss) }
		least := lossOf(slices.MinFunc(field, func(a, b contender) int { return cmp.Compare(lossOf(a), lossOf(b)) }))
		for i, c := range field {
			field[i].loss += lossOf(c) / cmp.Or(least, 1)
		}
		ranked = true
	}
	slices.SortStableFunc(field, func(a, b contender) int { return compareLosses(a.loss, b.loss) })
	return field, ranked
}

func best(field, eligible []contender, noun string) (contender, string) {
	chosen, among := eligible[0], "of the "+notice.Counted(len(field), "model")
	if chosen.index != field[0].index {
		among = "of the models that are not set aside"
	}
	why := chosen.Label + " is the most accurate " + among + " (lowest quantile loss over all levels, one " + noun + " ahead)."
	if !slices.ContainsFunc(chosen.Trials, func(r *Result) bool { return r.Violations > 0 }) {
		why += " It was never violated, so that says only that its VaR was low and has held so far."
	}
	tied := labelsOf(eligible[1:], func(c contender) bool { return compareLosses(chosen.loss, c.loss) == 0 })
	return chosen, sentences(why, say(tied, "ties with it", "tie with it"))
}

// middle takes the model with the median VaR, or the higher of the two in the middle. It is used when the days are too
// few, since quantile loss would then just favour the lowest VaR.
func middle(eligible []contender, noun string) (contender, string) {
	byVaR := slices.SortedFunc(slices.Values(eligible), func(a, b contender) int { return cmp.Or(cmp.Compare(a.VaR, b.VaR), b.index-a.index) })
	chosen, place := byVaR[len(byVaR)/2], "whose VaR lies in the middle"
	switch {
	case len(eligible) == 1:
		place = "the only one left"
	case !chosen.VaR.Defined():
		place = "on no evidence"
	case len(eligible) == 2:
		place = "the more careful of two"
	}
	return chosen, "There are too few " + noun + "s to rank the models, so the choice is " + chosen.Label + ", " + place + "."
}
