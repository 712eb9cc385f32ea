package backtest

import (
	"cmp"
	"slices"

	"gonum.org/v1/gonum/stat"

	"varlab/internal/figure"
)

// A Comparison ranks models at one level and on one side.
type Comparison struct {
	// Models are in the order given.
	Models []Standing `json:"models"`
	// Summary is the ranking in plain sentences.
	Summary []string `json:"summary"`
}

// A Standing is one model's place in a Comparison.
type Standing struct {
	Label string `json:"label"`
	// Rank counts from 1: first the models that pass, by their mean VaR, then the
	// others by their quantile loss.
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

// Compare ranks models whose series cover the same days at the same level. The
// results may come from Quick or from Full.
func Compare(labels []string, series []Series, results []Result, o Options) Comparison {
	quantile := scoreAll(series, o, func(s Series) ([]float64, string) { return QuantileLoss(s), "" })
	fisslerZiegel := scoreAll(series, o, fisslerZiegelLoss)
	models, order := make([]Standing, len(series)), make([]int, len(series))
	for i := range models {
		models[i], order[i] = Standing{Label: labels[i], Quantile: quantile[i], FisslerZiegel: fisslerZiegel[i]}, i
	}
	key := func(i int) (group int, value figure.Number) {
		if results[i].Verdict == Pass {
			return 0, results[i].MeanVaR
		}
		return 1, quantile[i].Mean
	}
	slices.SortStableFunc(order, func(i, j int) int {
		groupI, valueI := key(i)
		groupJ, valueJ := key(j)
		return cmp.Or(cmp.Compare(groupI, groupJ), cmp.Compare(valueI, valueJ))
	})
	ranked := make(ranking, len(order))
	for place, i := range order {
		models[i].Rank = place + 1
		ranked[place] = entry{&models[i], &results[i]}
	}
	return Comparison{Models: models, Summary: ranked.summary(o.Size)}
}

// scoreAll scores every model by one loss function and tests the differences.
func scoreAll(series []Series, o Options, loss func(Series) (daily []float64, reason string)) []Score {
	scores := make([]Score, len(series))
	var scored []*Score
	var daily [][]float64
	for i, s := range series {
		values, reason := loss(s)
		if len(s.Loss) == 0 {
			reason = noDays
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
	best := slices.Index(scored, slices.MinFunc(scored, func(a, b *Score) int { return cmp.Compare(a.Mean, b.Mean) }))
	scored[best].Best = true
	if reason := incomparable(daily, series[0].Overlapping); reason != "" {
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
func incomparable(daily [][]float64, overlap bool) string {
	switch {
	case len(daily) < 2:
		return "There is no other model to compare it with."
	case slices.ContainsFunc(daily, func(scores []float64) bool { return len(scores) != len(daily[0]) }):
		return "The models do not cover the same days."
	case len(daily[0]) < fewestCompared:
		return tooFewCompared
	case overlap:
		return overlapping
	}
	return ""
}
