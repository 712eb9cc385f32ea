package backtest

import (
	"slices"

	"gonum.org/v1/gonum/stat"

	"varlab/internal/base/figure"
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
	for place, e := range ranked {
		c.Models[e.index] = Standing{e.Label, place + 1, quantile[e.index], fisslerZiegel[e.index]}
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
