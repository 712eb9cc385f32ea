package backtest

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"

	"varlab/internal/base/figure"
	"varlab/internal/base/list"
	"varlab/internal/base/notice"
)

// A Candidate is one model at the level and on the side that are compared.
type Candidate struct {
	Label  string
	Series Series
	// Result may come from Quick or from Full.
	Result *Result
	// VaR and ES are for the period after the data, and undefined if the model has none.
	VaR, ES figure.Number
	// Warned says that there is a reason to distrust those two figures.
	Warned bool
}

type entry struct {
	*Candidate
	index int     // among the candidates
	loss  float64 // mean quantile loss
}

// A ranking lists models from the first to the last, and puts that into words.
type ranking []entry

// rank orders by mean quantile loss alone. The true VaR has the lowest expected
// loss, so no forecast gains by understating the risk or by steering its count.
func rank(candidates []Candidate) ranking {
	r := make(ranking, len(candidates))
	for i := range candidates {
		r[i] = entry{&candidates[i], i, stat.Mean(QuantileLoss(candidates[i].Series), nil)}
	}
	slices.SortStableFunc(r, func(a, b entry) int { return compareLosses(a.loss, b.loss) })
	return r
}

// compareLosses takes mean losses that differ by rounding to be equal.
func compareLosses(a, b float64) int {
	if math.Abs(a-b) <= negligible*math.Abs(a) {
		return 0
	}
	return cmp.Compare(a, b)
}

// unreliable says why the order means little, if so.
func (r ranking) unreliable() string {
	switch s := r[0].Series; {
	case len(s.Loss) == 0:
		return s.noDays()
	case s.TooShort():
		return "There are too few " + s.noun() + "s to rank the models: until a large loss comes, the lowest VaR always looks best."
	}
	return ""
}

// where returns the items that pass a test, in their order.
func where[S ~[]E, E any](items S, keep func(E) bool) S {
	return slices.DeleteFunc(slices.Clone(items), func(item E) bool { return !keep(item) })
}

func (r ranking) labels() []string { return list.Mapped(r, func(e entry) string { return e.Label }) }

func (r ranking) say(singular, plural string) string { return say(r.labels(), singular, plural) }

// say makes a sentence of the names and the singular or plural predicate. It returns "" if there are no names.
func say(names []string, singular, plural string) string {
	switch len(names) {
	case 0:
		return ""
	case 1:
		return names[0] + " " + singular + "."
	}
	return notice.Some(names) + " " + plural + "."
}

// summary takes the quantile scores in the order of the candidates.
func (r ranking) summary(scores []Score, size float64) []string {
	if len(r[0].Series.Loss) == 0 {
		return []string{r.unreliable()}
	}
	lines := slices.Concat([]string{r.accuracy(scores, size), r.verdicts()}, r.objections())
	return slices.DeleteFunc(lines, func(line string) bool { return line == "" })
}

// accuracy tells what the quantile loss and its confidence set say.
func (r ranking) accuracy(scores []Score, size float64) string {
	if len(r) < 2 {
		return ""
	}
	if reason := r.unreliable(); reason != "" {
		return reason
	}
	best, peers := scores[r[0].index], where(r[1:], func(e entry) bool { return scores[e.index].InSet })
	line := "By quantile loss " + r[0].Label + " is the most accurate"
	set := fmt.Sprintf(" (the %.4g%% model confidence set).", 100*(1-size))
	switch {
	case !best.SetP.Defined():
		return line + ", but the difference is not tested. " + best.Reason
	case len(peers) == 0:
		return line + ", and by more than chance" + set
	case len(peers) == len(r)-1:
		return line + ", but the data cannot tell any of the models apart" + set
	}
	return line + ", but the data cannot tell it from " + notice.Some(peers.labels()) + set
}

func (r ranking) verdicts() string {
	passing := where(r, func(e entry) bool { return e.Result.Verdict == Pass })
	switch s := r[0].Series; {
	case s.Overlapping:
		return "No model can be passed or rejected. " + overlapping
	case s.TooShort():
		return "No model can be passed. " + s.shortage()
	case len(passing) == 0:
		return "No model passes the backtest of its VaR."
	case len(passing) == len(r) && len(r) > 1:
		return "Every model passes the backtest of its VaR."
	}
	return passing.say("passes the backtest of its VaR", "pass the backtest of their VaR")
}

// objections tells of each fault of a VaR or an ES, and of the doubts on a pass.
func (r ranking) objections() (lines []string) {
	for _, fault := range []Fault{TooMany, TooFew, Clustered, TooEven, RateAndTiming} {
		words := faultWords[fault].label
		failed := where(r, func(e entry) bool { return e.Result.Fault == fault })
		lines = append(lines, failed.say("has "+words, "have "+words))
	}
	doubted := where(r, func(e entry) bool { return e.Result.Verdict == Pass && len(e.Result.Doubts) > 0 })
	lines = append(lines, doubted.say("is doubted by a further test", "are doubted by further tests"))
	for _, fault := range []Fault{TooLow, TooHigh, TailClustered} {
		words := faultWords[fault].finding
		failed := where(r, func(e entry) bool { return e.Result.ESFault == fault })
		if len(failed) == len(r) && len(r) > 1 {
			lines = append(lines, "Every model has its ES rejected: "+words+".")
		} else {
			lines = append(lines, failed.say("has its ES rejected: "+words, "each have their ES rejected: "+words))
		}
	}
	return lines
}
