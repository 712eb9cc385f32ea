package forecast

import (
	"varlab/internal/shock"
)

// A Cell is a column of the grid with its options.
type Cell struct {
	Shock     string
	Nu        float64    `json:",omitempty"` // given degrees of freedom
	FitNu     bool       `json:",omitempty"`
	Rule      string     `json:",omitempty"`
	Decay     float64    `json:",omitempty"`
	Resamples int        `json:",omitempty"`
	Tail      shock.Tail `json:",omitzero"` // a fixed threshold is an outcome on the constant row, and standardised elsewhere
	Paths     int        `json:",omitempty"`
}

// A law ties a distribution of package shock to the rolling window of one side.
type law struct {
	// shockNames are the parameters of the distribution; a law without any has no estimate.
	shockNames []string
	// estimate overwrites params, which hold the day before's estimates, or zeros on a cold start.
	estimate func(s *side, params []float64) Flags
	at       func(s *side, params []float64) shock.Distribution
	// stdErrors, if set, returns those of the leading parameters.
	stdErrors func(s *side, params []float64) (plain, robust []float64)
	// heldBetweenRefits is set when estimate runs on refit days only.
	heldBetweenRefits bool
	// ofSample is set for a distribution that is read off a sample, in whatever unit.
	ofSample func(s *side, sample shock.Sample) shock.Distribution
}

var laws = map[string]func(Row, Cell) law{
	"normal":         normalLaw,
	"t":              studentLaw,
	"skewt":          skewTLaw,
	"cornish-fisher": cornishFisherLaw,
	"empirical":      empiricalLaw,
	"age":            ageLaw,
	"bootstrap":      bootstrapLaw,
	"gpd":            paretoLaw,
	"montecarlo":     monteCarloLaw,
}

func (c Cell) law(row Row) law { return laws[c.Shock](row, c) }

func fixedLaw(d shock.Distribution) law {
	return law{at: func(*side, []float64) shock.Distribution { return d }}
}

func normalLaw(Row, Cell) law { return fixedLaw(shock.Normal{}) }

func studentLaw(row Row, cell Cell) law {
	switch {
	case !cell.FitNu:
		return fixedLaw(shock.Student{Nu: cell.Nu})
	case row.Volatility.Shock == "t":
		return law{at: func(s *side, _ []float64) shock.Distribution { return shock.Student{Nu: s.param("nu")} }}
	}
	return law{
		shockNames: []string{"nu"},
		estimate: onRefitDays(func(s *side, params []float64) bool {
			fitted, ok := shock.FitStudent(s.outcomes(), shock.Student{Nu: params[0]})
			params[0] = fitted.Nu
			return ok
		}),
		at: func(_ *side, params []float64) shock.Distribution { return shock.Student{Nu: params[0]} },
		stdErrors: func(s *side, params []float64) (plain, robust []float64) {
			return densityErrors(s.standardised(), params, true)
		},
		heldBetweenRefits: true,
	}
}

// skewTLaw keeps the skew as that of the returns, whichever side it serves.
func skewTLaw(row Row, cell Cell) law {
	if row.Volatility.Shock == "skewt" {
		return law{at: func(s *side, _ []float64) shock.Distribution {
			nu := cell.Nu
			if cell.FitNu {
				nu = s.param("nu")
			}
			return shock.SkewT{Nu: nu, Skew: s.sign * s.param("skew")}
		}}
	}
	return law{
		shockNames: []string{"nu", "skew"},
		estimate: onRefitDays(func(s *side, params []float64) bool {
			if !cell.FitNu {
				params[0] = cell.Nu
			}
			fitted, ok := shock.FitSkewT(s.outcomes(), shock.SkewT{Nu: params[0], Skew: s.sign * params[1]}, !cell.FitNu)
			params[0], params[1] = fitted.Nu, s.sign*fitted.Skew
			return ok
		}),
		at: func(s *side, params []float64) shock.Distribution {
			return shock.SkewT{Nu: params[0], Skew: s.sign * params[1]}
		},
		stdErrors: func(s *side, params []float64) (plain, robust []float64) {
			return densityErrors(s.standardised(), params, cell.FitNu)
		},
		heldBetweenRefits: true,
	}
}

// onRefitDays holds the parameters, and the mark of a failure, between refits.
func onRefitDays(fit func(s *side, params []float64) bool) func(*side, []float64) Flags {
	var flags Flags
	return func(s *side, params []float64) Flags {
		if s.refits() {
			flags = flagIf(!fit(s, params), ShockFailed)
		}
		return flags
	}
}

func cornishFisherLaw(Row, Cell) law {
	return law{
		shockNames: []string{"skewness", "excessKurtosis"},
		estimate: func(s *side, params []float64) Flags {
			fitted := shock.FitCornishFisher(s.outcomes())
			params[0], params[1] = s.sign*fitted.Skew, fitted.ExcessKurtosis
			return flagIf(!fitted.Valid(), Shrunk)
		},
		at: func(s *side, params []float64) shock.Distribution {
			return shock.NewCornishFisher(s.sign*params[0], params[1])
		},
	}
}

func sampleLaw(ofSample func(*side, shock.Sample) shock.Distribution) law {
	return law{ofSample: ofSample, at: func(s *side, _ []float64) shock.Distribution { return ofSample(s, s.sample()) }}
}

func empiricalLaw(_ Row, cell Cell) law {
	return sampleLaw(func(_ *side, sample shock.Sample) shock.Distribution {
		return shock.Empirical{Sorted: sample.Sorted, Rule: cell.Rule}
	})
}

func ageLaw(_ Row, cell Cell) law {
	age := shock.NewAge(cell.Decay)
	age.Rule = cell.Rule
	return sampleLaw(func(_ *side, sample shock.Sample) shock.Distribution { return age.On(sample) })
}

func bootstrapLaw(_ Row, cell Cell) law {
	bootstrap := shock.NewBootstrap(cell.Resamples)
	return sampleLaw(func(s *side, sample shock.Sample) shock.Distribution {
		return bootstrap.On(sample.Sorted, s.random(drawShocks))
	})
}

func paretoLaw(row Row, cell Cell) law {
	unpack := func(params []float64) shock.GPD {
		return shock.GPD{Xi: params[0], Scale: params[1], Threshold: params[2], Share: params[3]}
	}
	return law{
		shockNames: []string{"xi", "tailScale", "threshold", "tailShare"},
		estimate: func(s *side, params []float64) Flags {
			tail := cell.Tail
			if tail.Fixed && row.Volatility.Model == "constant" && s.sigma > 0 {
				tail.Threshold = (tail.Threshold/s.book.Scale(s.day) - s.sign*s.mean) / s.sigma
				// An outcome equal to the threshold must not become an excess by rounding.
				tail.Threshold += 1e-13 * (1 + max(tail.Threshold, -tail.Threshold))
			}
			fitted, ok := shock.FitGPD(s.sorted(), tail, unpack(params))
			params[0], params[1], params[2], params[3] = fitted.Xi, fitted.Scale, fitted.Threshold, fitted.Share
			return flagIf(!ok, ShockFailed)
		},
		at: func(s *side, params []float64) shock.Distribution { return unpack(params).Over(s.sorted) },
		stdErrors: func(s *side, params []float64) ([]float64, []float64) {
			plain, robust := unpack(params).StdErrors(s.sorted())
			return []float64{plain.Xi, plain.Scale}, []float64{robust.Xi, robust.Scale}
		},
	}
}

// monteCarloLaw is the distribution that the paths are drawn from.
func monteCarloLaw(row Row, cell Cell) law {
	if cell.Nu == 0 && !cell.FitNu {
		return normalLaw(row, cell)
	}
	return studentLaw(row, cell)
}
