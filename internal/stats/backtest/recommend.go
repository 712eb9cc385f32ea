package backtest

import (
	"cmp"
	"slices"
	"sort"

	"varlab/internal/base/figure"
	"varlab/internal/base/list"
	"varlab/internal/base/notice"
)

// A Recommendation is the model whose figures to quote.
type Recommendation struct {
	// Model is an index into the models compared.
	Model int           `json:"model"`
	VaR   figure.Number `json:"var"`
	ES    figure.Number `json:"es"`
	// Reason says in whole sentences why this model, and what speaks against it.
	Reason string `json:"reason"`
	// Others is absent unless another model has figures without a warning.
	Others *Spread `json:"others,omitempty"`
}

// A Spread is how far the figures of several models lie apart.
type Spread struct {
	Models int   `json:"models"`
	VaR    Range `json:"var"`
	ES     Range `json:"es"`
}

// A Range runs from the lowest figure to the highest.
type Range struct {
	Low  figure.Number `json:"low"`
	High figure.Number `json:"high"`
}

// Recommend gives the figures of the chosen model at the candidates' level, and tells its record there as it is.
func Recommend(candidates []Candidate, choice Choice) Recommendation {
	chosen := candidates[choice.Model]
	r := Recommendation{choice.Model, chosen.VaR, chosen.ES, sentences(choice.Why, chosen.drawbacks()), nil}
	for i, c := range candidates {
		if i != choice.Model && c.VaR.Defined() && !c.warned() {
			s := cmp.Or(r.Others, &Spread{0, Range{c.VaR, c.VaR}, Range{c.ES, c.ES}})
			r.Others = &Spread{s.Models + 1, s.VaR.including(c.VaR), s.ES.including(c.ES)}
		}
	}
	return r
}

// warned takes a VaR without a finite ES to be a warning in itself.
func (c Candidate) warned() bool { return c.Warned || c.VaR.Defined() && !c.ES.Defined() }

// drawbacks says what speaks against a model at this level.
func (c Candidate) drawbacks() string {
	var lines []string
	if c.warned() {
		lines = append(lines, "Its figures carry a warning.")
	} else if !c.VaR.Defined() {
		lines = append(lines, "It has no forecast for the next period.")
	}
	switch doubts, _ := c.Result.doubts(); {
	case c.Result.Verdict == Reject:
		lines = append(lines, "It fails its backtest at this level.")
	case c.Series.Overlapping:
		lines = append(lines, "The periods overlap, so its backtest has no verdict.")
	case c.Result.Verdict == Pass && len(doubts) > 0:
		lines = append(lines, "Its VaR is doubted by the "+testsNamed(doubts)+".")
	}
	if c.Result.ESVerdict == Reject {
		lines = append(lines, "Its ES is rejected.")
	}
	return sentences(lines...)
}

func (r Range) including(x figure.Number) Range { return Range{min(r.Low, x), max(r.High, x)} }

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

	index int
	loss  float64 // its quantile loss over the least of any model, summed over the levels
}

func (c Contender) rejected() bool {
	return slices.ContainsFunc(c.Trials, func(r *Result) bool { return r.Verdict == Reject || r.ESVerdict == Reject })
}

// A model with one of these flaws is set aside, unless all the remaining models have it. The most serious comes first.
var flaws = []struct {
	has                     func(Contender) bool
	ofOne, ofSeveral, ofAll string
}{
	{func(c Contender) bool { return !c.VaR.Defined() },
		"has no forecast for the next period", "have no forecast for the next period", ""},
	{func(c Contender) bool { return c.Warned }, "is set aside for a warning", "are set aside for their warnings",
		"No model is free of warnings at every level."},
	{Contender.rejected, "is set aside for failing a backtest", "are set aside for failing a backtest",
		"Every model with figures fit to quote has its VaR or its ES rejected at some level."},
}

// Choose takes the most accurate model over all the levels, among those that are neither warned of nor rejected on VaR or ES.
// Failing that it takes the best without a warning, and failing that the best that is not rejected. A model with no
// figure for the next period is taken only if none has one. The noun is what one loss of the trials spans.
func Choose(contenders []Contender, noun string) Choice {
	if len(contenders) == 1 {
		return Choice{Why: contenders[0].Label + " is the only model."}
	}
	field, ranked := rankContenders(contenders)
	eligible, setAside, shortcomings := field, make([][]Contender, len(flaws)), ""
	for i, flaw := range flaws {
		if kept := slices.DeleteFunc(slices.Clone(eligible), flaw.has); len(kept) > 0 {
			setAside[i], eligible = list.Where(eligible, flaw.has), kept
		} else {
			shortcomings = sentences(shortcomings, flaw.ofAll)
		}
	}
	chosen, why := middle(eligible, noun)
	if ranked {
		chosen, why = best(field, eligible, noun)
	}
	why = sentences(why, shortcomings)
	for i, flaw := range flaws {
		// Those that rank below the chosen model would have lost anyway.
		ahead := func(c Contender) bool { return !ranked || compareLosses(c.loss, chosen.loss) <= 0 }
		why = sentences(why, say(labelsOf(setAside[i], ahead), flaw.ofOne, flaw.ofSeveral))
	}
	return Choice{chosen.index, why}
}

func labelsOf(field []Contender, keep func(Contender) bool) []string {
	return list.Mapped(list.Where(field, keep), func(c Contender) string { return c.Label })
}

// rankContenders orders by quantile loss, and reports whether any level has the days for that.
// Each level counts alike: the loss at 95% is three times that at 99%, and would drown it in a plain sum.
func rankContenders(contenders []Contender) (field []Contender, ranked bool) {
	field = slices.Clone(contenders)
	for i := range field {
		field[i].index = i
	}
	for level, trial := range contenders[0].Trials {
		if tooFewDays(trial.Expected) {
			continue
		}
		losses := list.Mapped(field, func(c Contender) float64 { return float64(c.Trials[level].QuantileLoss) })
		for i, loss := range losses {
			field[i].loss += loss / cmp.Or(slices.Min(losses), 1)
		}
		ranked = true
	}
	sort.SliceStable(field, func(i, j int) bool { return compareLosses(field[i].loss, field[j].loss) < 0 })
	return field, ranked
}

func best(field, eligible []Contender, noun string) (Contender, string) {
	chosen, among := eligible[0], "of the "+notice.Counted(len(field), "model")
	if chosen.index != field[0].index {
		among = "of the models that are not set aside"
	}
	why := chosen.Label + " is the most accurate " + among + " (lowest quantile loss over all levels, one " + noun + " ahead)."
	if !slices.ContainsFunc(chosen.Trials, func(r *Result) bool { return r.Violations > 0 }) {
		why += " It was never violated, so that says only that its VaR was low and has held so far."
	}
	tied := labelsOf(eligible[1:], func(c Contender) bool { return compareLosses(chosen.loss, c.loss) == 0 })
	return chosen, sentences(why, say(tied, "ties with it", "tie with it"))
}

// middle takes the model with the median VaR, or the higher of the two in the middle. It is used when the days are too
// few, since quantile loss would then just favour the lowest VaR.
func middle(eligible []Contender, noun string) (Contender, string) {
	byVaR := slices.Clone(eligible)
	sort.Slice(byVaR, func(i, j int) bool {
		return cmp.Or(cmp.Compare(byVaR[i].VaR, byVaR[j].VaR), byVaR[j].index-byVaR[i].index) < 0
	})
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
