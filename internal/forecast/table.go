package forecast

import "varlab/internal/shock"

// A quantileTable holds a shock's figures at the levels of one Request. A normal shock
// is the same on every day, and a t between refits, so theirs are worked out once.
type quantileTable struct {
	of     shock.Distribution // nil unless it is parametric: the others change in place
	levels []tableRow
	deep   []float64
}

type tableRow struct{ quantile, tailMean float64 }

func (t *quantileTable) read(d shock.Distribution, request Request) {
	if d == t.of {
		return
	}
	t.of, t.levels, t.deep = nil, t.levels[:0], t.deep[:0]
	for _, level := range request.Levels {
		quantile, tailMean := d.Risk(level)
		t.levels = append(t.levels, tableRow{quantile, tailMean})
	}
	for _, level := range request.Deep {
		t.deep = append(t.deep, quantileOf(d, level))
	}
	if _, parametric := d.(shock.Parametric); parametric {
		t.of = d
	}
}

// quantileOf spares the mean beyond the quantile where the shock can.
func quantileOf(d shock.Distribution, level float64) float64 {
	if quick, ok := d.(interface{ Quantile(p float64) float64 }); ok {
		return quick.Quantile(level)
	}
	quantile, _ := d.Risk(level)
	return quantile
}
