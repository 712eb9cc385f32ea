package backtest

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"sort"

	"gonum.org/v1/gonum/stat"

	"varlab/internal/base/figure"
	"varlab/internal/base/list"
	"varlab/internal/base/notice"
)

// A Comparison ranks models at one level and on one side.
type Comparison struct {
	// Models are in the order given.
	Models []Standing `json:"models"`
	// Reason says why the ranks should not be relied on, if so.
	Reason string `json:"reason,omitempty"`
	// Summary is the ranking in plain sentences.
	Summary     []string       `json:"summary"`
	Recommended Recommendation `json:"recommended"`
}

// A Standing is one model's place in a Comparison.
type Standing struct {
	Label string `json:"label"`
	// Rank counts from 1, by mean quantile loss. Of models that tie, the one given first ranks first.
	Rank          int   `json:"rank"`
	Quantile      Score `json:"quantileLoss"`
	FisslerZiegel Score `json:"fisslerZiegelLoss"`
}

// A Score is a model's result under one loss function; lower is better.
type Score struct {
	Mean figure.Number `json:"mean"`
	// Best marks the model with the lowest Mean.
	Best bool `json:"best"`
	// DieboldMariano tests the model against the best.
	DieboldMariano Test `json:"dieboldMariano"`
	// SetP is the p-value in the model confidence set, and InSet says that it
	// exceeds the test size.
	SetP  figure.Number `json:"confidenceSetP"`
	InSet bool          `json:"inConfidenceSet"`
	// Reason says why Mean or SetP is undefined.
	Reason string `json:"reason,omitempty"`
}

// Compare ranks models whose series cover the same days at the same level, and
// tests their differences.
func Compare(candidates []Candidate, choice Choice, o Options) Comparison {
	ranked := rank(candidates)
	quantile := scoreAll(candidates, o, func(s Series) ([]float64, string) { return QuantileLoss(s), "" })
	fisslerZiegel := scoreAll(candidates, o, fisslerZiegelLoss)
	c := Comparison{Models: make([]Standing, len(candidates)), Reason: ranked.unreliable(), Recommended: Recommend(candidates, choice)}
	for place, m := range ranked {
		c.Models[m.index] = Standing{m.Label, place + 1, quantile[m.index], fisslerZiegel[m.index]}
	}
	c.Summary = ranked.summary(quantile, o.Size)
	return c
}

// scoreAll scores every model by one loss function and tests the differences.
func scoreAll(candidates []Candidate, o Options, loss func(Series) (daily []float64, reason string)) []Score {
	scores := make([]Score, len(candidates))
	var scored []*Score
	var daily [][]float64
	for i, candidate := range candidates {
		s := candidate.Series
		values, reason := loss(s)
		if len(s.Loss) == 0 {
			reason = s.noDays()
		}
		scores[i] = Score{Mean: figure.Undefined(), SetP: figure.Undefined(), DieboldMariano: untested(reason), Reason: reason}
		if reason == "" {
			scores[i].Mean = figure.Number(stat.Mean(values, nil))
			scored, daily = append(scored, &scores[i]), append(daily, values)
		}
	}
	if len(scored) == 0 {
		return scores
	}
	best := slices.Index(scored, slices.MinFunc(scored, func(a, b *Score) int { return compareLosses(float64(a.Mean), float64(b.Mean)) }))
	scored[best].Best = true
	if reason := incomparable(daily, candidates); reason != "" {
		for _, score := range scored {
			score.DieboldMariano, score.Reason = untested(reason), reason
		}
		return scores
	}
	for i, p := range confidenceSet(daily, o) {
		scored[i].SetP, scored[i].InSet = figure.Number(p), p > o.Size
		scored[i].DieboldMariano = DieboldMariano(daily[i], daily[best], o)
	}
	scored[best].DieboldMariano = untested("This model has the lowest loss; the others are tested against it.")
	return scores
}

// incomparable says why differences between daily scores cannot be tested, if so.
func incomparable(daily [][]float64, candidates []Candidate) string {
	switch s := candidates[0].Series; {
	case len(daily) < 2:
		return "There is no other model to compare it with."
	case slices.ContainsFunc(daily, func(scores []float64) bool { return len(scores) != len(daily[0]) }):
		return "The models do not cover the same days."
	case len(daily[0]) < fewestCompared:
		return tooFewCompared
	case s.Overlapping:
		return "The losses of overlapping periods depend on each other more than the tests allow for."
	case s.TooShort():
		return s.shortage()
	case !slices.ContainsFunc(candidates, func(c Candidate) bool { return c.Result.Violations > 0 }):
		return "No model was ever violated, so the scores show only whose forecasts were lowest."
	}
	return ""
}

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

	index int // among the candidates, once they are ranked
}

// A ranking lists models from the first to the last, and puts that into words.
type ranking []Candidate

// rank orders by mean quantile loss alone. The true VaR has the lowest expected
// loss, so no forecast gains by understating the risk or by steering its count.
func rank(candidates []Candidate) ranking {
	r, losses := slices.Clone(candidates), make([]float64, len(candidates))
	for i, c := range r {
		r[i].index, losses[i] = i, stat.Mean(QuantileLoss(c.Series), nil)
	}
	sort.SliceStable(r, func(i, j int) bool { return compareLosses(losses[r[i].index], losses[r[j].index]) < 0 })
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

// labels returns those of the models that pass a test.
func (r ranking) labels(keep func(Candidate) bool) []string {
	return list.Mapped(list.Where(r, keep), func(c Candidate) string { return c.Label })
}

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
	best, peers := scores[r[0].index], r[1:].labels(func(c Candidate) bool { return scores[c.index].InSet })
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
	return line + ", but the data cannot tell it from " + notice.Some(peers) + set
}

func (r ranking) verdicts() string {
	passing := r.labels(func(c Candidate) bool { return c.Result.Verdict == Pass })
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
	return say(passing, "passes the backtest of its VaR", "pass the backtest of their VaR")
}

// objections tells of each fault of a VaR or an ES, and of the doubts on a pass.
func (r ranking) objections() (lines []string) {
	for _, fault := range []Fault{TooMany, TooFew, Clustered, TooEven, RateAndTiming} {
		words := faultWords[fault].label
		failed := r.labels(func(c Candidate) bool { return c.Result.Fault == fault })
		lines = append(lines, say(failed, "has "+words, "have "+words))
	}
	doubted := r.labels(func(c Candidate) bool { return c.Result.Verdict == Pass && len(c.Result.Doubts) > 0 })
	lines = append(lines, say(doubted, "is doubted by a further test", "are doubted by further tests"))
	for _, fault := range []Fault{TooLow, TooHigh, TailClustered} {
		words := faultWords[fault].finding
		failed := r.labels(func(c Candidate) bool { return c.Result.ESFault == fault })
		if len(failed) == len(r) && len(r) > 1 {
			lines = append(lines, "Every model has its ES rejected: "+words+".")
		} else {
			lines = append(lines, say(failed, "has its ES rejected: "+words, "each have their ES rejected: "+words))
		}
	}
	return lines
}
