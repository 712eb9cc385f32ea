package forecast

import (
	"math"

	"varlab/internal/model"
	"varlab/internal/stats/shock"
)

// A quantileTable holds a shock's figures at the levels of one Request. A normal shock
// is the same on every day, and a t between refits, so theirs are worked out once.
type quantileTable struct {
	of     shock.Distribution // nil unless it is parametric: the others change in place
	levels []tableEntry
	deep   []float64
}

type tableEntry struct{ quantile, tailMean float64 }

func (t *quantileTable) read(d shock.Distribution, request Request) {
	if d == t.of {
		return
	}
	t.of, t.levels, t.deep = nil, t.levels[:0], t.deep[:0]
	for _, level := range request.Levels {
		quantile, tailMean := d.Risk(level)
		t.levels = append(t.levels, tableEntry{quantile, tailMean})
	}
	for _, level := range request.Deep {
		t.deep = append(t.deep, shock.Quantile(d, level))
	}
	if _, parametric := d.(shock.Parametric); parametric {
		t.of = d
	}
}

// risk returns the VaR and ES of an outcome at one of the request's levels, or after those the VaR at a deep one.
func (t *quantileTable) risk(o model.Outcome, level int) (valueAtRisk, shortfall float64) {
	if level >= len(t.levels) {
		return o.Unstandardise(t.deep[level-len(t.levels)], math.NaN())
	}
	return o.Unstandardise(t.levels[level].quantile, t.levels[level].tailMean)
}
