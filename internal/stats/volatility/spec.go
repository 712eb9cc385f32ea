package volatility

import (
	"cmp"
	"fmt"

	"varlab/internal/stats/shock"
)

// MaxOrder is the largest number of lags of any kind.
const MaxOrder = 5

// Mean is the model of the mean: ARMA about a constant, or about zero.
type Mean struct {
	Zero bool `json:"zero,omitempty"`
	// Clear takes the window's average, times its Clarity. It has no ARMA terms.
	Clear bool `json:"clear,omitempty"`
	AR    int  `json:"ar,omitempty"`
	MA    int  `json:"ma,omitempty"`
}

// A Spec composes a model, and is comparable. The caller checks its ranges.
type Spec struct {
	Variance Variance
	Mean     Mean
	Shock    *shock.Family // of the likelihood; nil is normal
	Tail     float64       // the Shock's tail parameter, such as ν; 0 is fitted
}

// MarshalText gives each Spec a different text, for use in the key of a cache.
func (s Spec) MarshalText() ([]byte, error) {
	return fmt.Append(nil, s.Variance, " ", s.Mean, " ", s.family(), " ", s.Tail), nil
}

// Names lists the estimated parameters. It is empty if none needs an optimiser.
func (s Spec) Names() []string {
	var names []string
	for _, p := range newParameterization(s).parameters {
		names = append(names, p.name)
	}
	return names
}

// MinWindow is the fewest returns to which the model may be fitted.
func (s Spec) MinWindow() int {
	count := len(s.Names())
	switch {
	case count == 0:
		return 2
	case s.Variance.traits().ownLevel:
		return max(100, 10*count)
	}
	return max(30, 10*count)
}

// ShockParams returns all the parameters of the Shock, given or among params.
func (s Spec) ShockParams(params []float64) []float64 {
	count := len(s.family().Parameters)
	if s.givesTail() {
		return append([]float64{s.Tail}, params[len(params)-count+1:]...)
	}
	return params[len(params)-count:]
}

// Distribution returns that of sign × shock in the likelihood at params.
func (s Spec) Distribution(params []float64, sign float64) shock.Parametric {
	return s.family().Distribution(s.ShockParams(params), sign)
}

func (s Spec) family() *shock.Family { return cmp.Or(s.Shock, shock.NormalFamily) }

// averagesMean reports whether μ comes from the window's average, and not from the likelihood.
func (s Spec) averagesMean() bool {
	return s.Mean.Clear || !s.Variance.traits().ownLevel && !s.Mean.Zero && !s.Mean.isARMA()
}

func (s Spec) hasShape() bool { return len(s.family().Parameters) > 0 }

func (s Spec) givesTail() bool { return s.hasShape() && s.Tail != 0 }
